/** `npm run accuracy [-- DIGITS]`: our answers and mpmath's against the reference values in cases.jsonl. */
import Decimal from 'decimal.js';
import { InversionError, invert } from '../../src/index';
import { table } from '../papers/section';
import { type Case, askMpmath, cases } from '../peer/ask';

/** A value for each case; null where there was a refusal or an exception. */
type Answers = (string | null)[];

const VERDICTS = ['all digits', 'some digits', 'off by over 0.1%', 'no answer'] as const;
const Wide = Decimal.clone({ precision: 130 });

const digits = Number(process.argv[2] ?? 15);

function ourAnswer({ F, t }: Case): string | null {
  try {
    return invert(F, t, { digits }).value.toString();
  } catch (error) {
    if (error instanceof InversionError) return null;
    throw error;
  }
}

/** An index into VERDICTS. The error is relative, or absolute where f is zero. */
function verdict(answer: string | null, { f }: Case): number {
  if (answer === null) return 3;
  const miss = /nan|inf/.test(answer)
    ? new Wide(Infinity)
    : Wide.sub(answer, f)
        .div(f === '0' ? 1 : f)
        .abs();
  return miss.lte(`1e${1 - digits}`) ? 0 : miss.lte(1e-3) ? 1 : 2;
}

const judged = (answers: Answers): number[] => answers.map((answer, k) => verdict(answer, cases[k]));
const count = (verdicts: readonly number[], wanted: number): string =>
  String(verdicts.filter((v) => v === wanted).length);

const { version, values } = askMpmath<{ version: string; values: Record<string, Answers> }>('values.py', cases, digits);
const ours = judged(cases.map(ourAnswer));
const theirs = Object.entries(values).map(([method, answers]) => [`mpmath, ${method}`, judged(answers)] as const);
const best = cases.map((_, k) => Math.min(...theirs.map(([, verdicts]) => verdicts[k])));
const systems = [['bromwich', ours] as const, ...theirs, ['mpmath, the best of the four afterwards', best] as const];

const familyRows = [...new Set(cases.map(({ family }) => family))].map((name) => {
  const within = (verdicts: readonly number[]): number[] => verdicts.filter((_, k) => cases[k].family === name);
  return [
    name,
    String(within(ours).length),
    ...[ours, theirs[0][1], best].map((verdicts) => count(within(verdicts), 0)),
  ];
});

console.log(`${cases.length} cases at ${digits} digits, with mpmath ${version}.\n`);
console.log(
  table(
    ['', ...VERDICTS],
    systems.map(([name, verdicts]) => [name, ...VERDICTS.map((_, v) => count(verdicts, v))]),
  ),
);
console.log('\nCases with all digits, by kind:\n');
console.log(table(['kind', 'cases', 'bromwich', theirs[0][0], 'mpmath, the best'], familyRows));
