import fc from 'fast-check';
import { expect, it } from 'vitest';
import { linearAxis, logAxis } from '../../src/plot/axis';
import { toSvg } from '../../src/plot/svg';
import { toTerminal } from '../../src/plot/terminal';

const chart = (points, logX = false) => ({
  title: '<b>',
  xLabel: 't',
  yLabel: 'f',
  series: [{ label: 'f', points }],
  logX,
});

it('ticks are round numbers', () => {
  expect(linearAxis([0.03, 0.31], 3).ticks).toEqual([0.1, 0.2, 0.3]);
  expect(logAxis([1e-5, 1e3], 4).ticks).toEqual([1e-4, 1e-2, 1, 100]);
});

it('a missing value breaks the line', () => {
  const svg = toSvg(
    chart([
      [0, 0],
      [1, 1],
      [2, NaN],
      [3, 1],
      [4, 0],
    ]),
  );
  expect(svg).toMatch(/d="M[^LM"]+L[^LM"]+M[^LM"]+L[^LM"]+"/);
});

it('labels stay text', () => expect(toSvg(chart([[0, 0]]))).toContain('&#60;b&#62;'));

it('any doubles can be drawn, on either kind of axis', () => {
  const points = fc.array(fc.tuple(fc.double(), fc.double()), { maxLength: 4 });
  const drawn = (figure) => toSvg(figure) + toTerminal(figure, 60, false);
  fc.assert(
    fc.property(points, fc.boolean(), (all, logX) => !/NaN|Infinity|undefined/.test(drawn(chart(all, logX)))),
    { seed: 8, numRuns: 500 },
  );
});
