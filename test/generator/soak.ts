/**
 * `npm run soak -- COUNT SEED [SECONDS]` inverts COUNT generated cases, giving each SECONDS. It prints every case that
 * is not right, shortest first, and then the counts. It fails if a case is wrong or crashes.
 */
import { createContext, Script } from 'node:vm';
import { type Case, generate } from './cases';
import { callOf, judge, type Verdict } from './judge';

const OUTCOMES = ['right', 'refused', 'slow', 'crashed', 'wrong'] as const;
const PROGRESS_EVERY = 500;

interface Outcome {
  readonly problem: Case;
  readonly verdict: Verdict | 'slow';
  readonly detail: string;
}

/** Only a script can be interrupted in the middle of a computation, so each case is judged from inside one. */
const script = new Script('task()');
const context = createContext();

function judgeWithin(problem: Case, seconds: number): Outcome {
  context.task = () => judge(problem);
  try {
    return { problem, ...script.runInContext(context, { timeout: Math.ceil(1000 * seconds) }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return { problem, verdict: 'slow', detail: `no answer in ${seconds} s` };
  }
}

const countsOf = (outcomes: readonly Outcome[]): string =>
  OUTCOMES.map((name) => `${outcomes.filter(({ verdict }) => verdict === name).length} ${name}`).join(', ');

function report(outcomes: readonly Outcome[]): void {
  const shortestFirst = outcomes.toSorted((x, y) => x.problem.formula.length - y.problem.formula.length);
  for (const name of OUTCOMES.slice(1)) {
    for (const { problem, detail } of shortestFirst.filter(({ verdict }) => verdict === name)) {
      console.log(`${name}  ${callOf(problem)}  [${problem.kind}]  ${detail}`);
    }
  }
  console.log(`${outcomes.length} cases: ${countsOf(outcomes)}`);
}

const [count = 1000, seed = 1, seconds = 10] = process.argv.slice(2).map(Number);
if (!(Number.isInteger(count) && count > 0 && Number.isInteger(seed) && seconds > 0 && seconds < 1e6)) {
  console.error('Usage: npm run soak -- COUNT SEED [SECONDS]');
  process.exit(2);
}

const outcomes: Outcome[] = [];
for (const problem of generate(count, seed)) {
  outcomes.push(judgeWithin(problem, seconds));
  if (outcomes.length % PROGRESS_EVERY === 0) console.error(`${outcomes.length} so far: ${countsOf(outcomes)}`);
}
report(outcomes);
process.exitCode = outcomes.some(({ verdict }) => verdict === 'wrong' || verdict === 'crashed') ? 1 : 0;
