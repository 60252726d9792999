/** What each method takes on the same three transforms. */
import { InversionError, invert, type Method, METHODS } from '../../src/index';
import { type Section, table } from './section';

const CASES = [
  ['1/((s+1)*(s+2))', 1.5],
  ['exp(-sqrt(s))/s', 1],
  ['1/sqrt(s^2+1)', 30],
] as const;
const DIGITS = [15, 50];

function cost(formula: string, t: number, digits: number, method: Method): string {
  try {
    const { evaluations, parameters } = invert(formula, t, { digits, method });
    return `${evaluations} at ${parameters.bits}`;
  } catch (error) {
    if (error instanceof InversionError) return 'refused';
    throw error;
  }
}

export const comparison: Section = {
  title: 'The methods side by side',
  blocks: () => [
    'Each cell is the number of values of F, the check included, and the working bits. `weeks-real` takes one ' +
      'Taylor series a run.',
    table(
      [
        'method',
        ...CASES.flatMap(([formula, t]) => DIGITS.map((digits) => `\`${formula}\`, t = ${t}, ${digits} digits`)),
      ],
      METHODS.map((method) => [
        `\`${method}\``,
        ...CASES.flatMap(([formula, t]) => DIGITS.map((digits) => cost(formula, t, digits, method))),
      ]),
    ),
  ],
};
