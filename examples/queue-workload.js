// The chance that the workload of an M/G/1 queue at time t1 exceeds t2, when it starts with one customer: Tables 2 to 4
// of Abate, Choudhury and Whitt (1996), who print eight digits and choose four scaling parameters for each table.
import { invert2d } from 'bromwich';

/** Their (41) to (43), for a service time whose transform is a formula in z. */
const workload = (service) => `
  service(z) = ${service}
  busy = fixedpoint(x, service(s1 + lambda - lambda*x))
  empty = busy/(s1 + lambda - lambda*busy)
  (1/s1 - (service(s2) - s2*empty)/(s1 - s2 + lambda - lambda*service(s2)))/s2`;

const exponential = '1/(1 + z)';
const gamma = '1/sqrt(1 + 2*z)';

const tables = [
  { title: 'M/M/1, load 0.7', service: exponential, lambda: 0.7, times: [0, 5, 10], levels: [0, 5, 10] },
  { title: 'M/M/1, load 2', service: exponential, lambda: 2, times: [0, 10, 20], levels: [0, 20, 40] },
  { title: 'M/G/1 with gamma service, load 0.7', service: gamma, lambda: 0.7, times: [0, 5, 10], levels: [0, 5, 10] },
];

for (const { title, service, lambda, times, levels } of tables) {
  const grid = invert2d(workload(service), times, levels, { parameters: { lambda }, digits: 12 });
  console.log(`${title}\n${'t1'.padStart(3)}${levels.map((level) => `t2 = ${level}`.padStart(19)).join('')}`);
  grid.forEach((row, k) => {
    console.log(
      `${String(times[k]).padStart(3)}${row.map(({ value }) => value.toExponential(11).padStart(19)).join('')}`,
    );
  });
}
