// The step response of a PI loop around a plant with dead time. The delay is kept exact, with no Padé approximation.
import { analyze, inverse } from 'bromwich';

const response = `
  controller = K*(1 + 1/(T*s))
  plant = exp(-L*s)/(10*s + 1)
  feedback(controller*plant, 1)/s`;
const parameters = { K: 1, T: 10, L: 5 };

const y = inverse(response, { parameters, digits: 10 });
console.log(' t  y(t)');
for (const t of [4, 5, 7.5, 10, 15, 20, 25, 30, 60]) console.log(String(t).padStart(4), y(t).value.toFixed(8));
console.log(analyze(response, { parameters }).notes.join('\n'));
