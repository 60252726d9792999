/** Inverts a black box: by two unlike methods, or by a named one that is held against them. */
import { InversionError } from '../../errors';
import type { Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { errorAgainst } from '../../refinement/sizes';
import type { Estimate, Goal, Time } from '../estimate';
import { type MethodName, NAMED_METHODS } from '../named';
import { type PreparedSum } from '../named/run';
import { windowFinder } from '../named/windows';
import { brief } from '../notes';
import { type Agreed, agreed, bestAgreed, bitsOf, isAtNoise, onAxis, onLine, TRUSTED_BITS } from './agreement';
import { type Box, disagreement, sumOn, problemOn } from './box';
import { scanner, searchedHeight } from './scan';
import { startOf } from './start';

/** Derived: an error of e^−33 is the level of rounding in a sum of doubles. */
const FULL_DECAY = 33;
/** Tuned: with fewer digits asked for, a run aims this many bits past them. */
const SPARE_BITS = 12;
/** Tuned: a method that amplifies rounding does best at a lower aim, so these shares of the full one are tried in turn. */
const AIMS = [1, 0.75, 0.55, 0.42, 0.32];

const decayFor = ({ bits }: Goal): number => Math.min(FULL_DECAY, (bits + SPARE_BITS) * Math.LN2);

function checkApplies(box: Box, name: MethodName): void {
  const { domain } = NAMED_METHODS[name];
  const refuse = (why: string): InversionError => new InversionError('argument', `The method "${name}" ${why}.`);
  if (domain === 'derivatives') {
    throw refuse('needs the derivatives of F. Give a formula or a callback that can be traced');
  }
  if (box.onAxis && domain !== 'axis') {
    throw refuse('needs F off the real axis. With evaluateReal, name "stehfest" or "gaver-wynn"');
  }
  if (domain === 'plane' && !box.singularities) {
    throw refuse('must enclose the singularities of F. List them in `singularities`');
  }
}

function assumptions(box: Box, t: number): string[] {
  const hidden = box.onAxis
    ? 'f is smooth and does not oscillate. The real axis cannot show ringing: if f rings, the value may be wrong by far more than its error'
    : `f has no oscillation that a search of F misses, or one faster than ${searchedHeight(t).toPrecision(1)}`;
  return [
    `assumed: F is analytic right of Re s = ${brief(box.abscissa)}, and its values are accurate and smooth`,
    `assumed: ${box.singularities ? 'the singularities listed are all that F has' : hidden}`,
    'the error is estimated from the agreement of two methods',
  ];
}

/** The named method's best run, with the error that the two unlike methods show it to have. */
function heldAgainst(
  reference: Agreed,
  box: Box,
  found: readonly Complex[],
  name: MethodName,
  time: Time,
  goal: Goal,
): Agreed {
  const best = bestAgreed(goal.bits, AIMS.length, (level, soFar) => {
    if (soFar && soFar.error < reference.error + 1) return undefined;
    const decay = AIMS[level] * decayFor(goal);
    const plan = NAMED_METHODS[name].plan(problemOn(box, found, time.value, decay), decay);
    const sample = sumOn(box, plan, { latest: time.value })(time);
    return { ...sample, method: name, error: errorAgainst(sample.value, reference), noise: reference.noise };
  });
  if (best && (isAtNoise(best) || bitsOf(best) > TRUSTED_BITS.axis)) return best;
  throw disagreement(
    name,
    reference.method,
    `"${name}" does not suit ${NAMED_METHODS[name].weakness}. Leave the method to "auto".`,
  );
}

/** The two contours that serve a range of times check each other, so that the times can share every value of F. */
const PARTNERS: Partial<Record<MethodName, MethodName>> = { hyperbola: 'parabola', parabola: 'hyperbola' };
/** Tuned: in doubles a wider range would cost digits. */
const WIDEST_RATIO = 100;
/** Tuned: the partner aims this much deeper, or at some times the two errors would be equal by chance. */
const PARTNER_DEPTH = 4;

function sharedInverter(box: Box, name: MethodName): (time: Time, goal: Goal) => Agreed | undefined {
  const partner = PARTNERS[name];
  const windowOf = windowFinder(WIDEST_RATIO);
  return (time, goal) => {
    const window = partner && windowOf(box, time, goal);
    if (!window) return undefined;
    const [value, check] = [name, partner].map((method, k) => {
      const decay = decayFor(goal) + k * PARTNER_DEPTH;
      const problem = problemOn(box, [], window.latest, decay, window.latest / window.earliest);
      const run: PreparedSum =
        window.runs.get(method) ?? sumOn(box, NAMED_METHODS[method].plan(problem, decay), window);
      window.runs.set(method, run);
      return run(time);
    });
    const result = agreed(name, value, check);
    return isAtNoise(result) || bitsOf(result) >= Math.min(goal.bits, 2 * TRUSTED_BITS.line) ? result : undefined;
  };
}

/** f at a time from 0 on, as near to the goal as the box allows: the caller judges whether that is enough. */
export function boxInverter(box: Box, name?: MethodName, nodes?: number): (time: Time, goal: Goal) => Estimate {
  if (name) checkApplies(box, name);
  const scan = scanner(box);
  const shared = name && nodes === undefined ? sharedInverter(box, name) : undefined;

  function alone(time: Time, goal: Goal): Agreed {
    const found = box.singularities || box.onAxis ? [] : scan(time.value);
    let reference = box.onAxis ? onAxis(box, time) : onLine(box, found, time, decayFor(goal), goal.bits + 2);
    const hasMore = !box.onAxis && decayFor(goal) < FULL_DECAY;
    if (hasMore && bitsOf(reference) < goal.bits + 2) reference = onLine(box, found, time, FULL_DECAY, goal.bits + 2);
    if (name === undefined || (name === reference.method && nodes === undefined)) return reference;
    if (nodes === undefined) return heldAgainst(reference, box, found, name, time, goal);
    const shift = Math.max(0, box.abscissa);
    const plan = NAMED_METHODS[name].classical(problemOn(box, found, time.value, FULL_DECAY, 1, shift), nodes);
    const sample = sumOn(box, plan, { latest: time.value }, shift)(time);
    return { ...sample, method: name, noise: reference.noise, error: errorAgainst(sample.value, reference) };
  }

  return (time, goal) => {
    const before = box.calls();
    const found = time.value === 0 ? startOf(box) : (shared?.(time, goal) ?? alone(time, goal));
    const notes =
      time.value === 0
        ? ['assumed: s·F(s) has settled to f(0+), the limit from the right']
        : assumptions(box, time.value);
    const value = box.real ? binary(64).re(found.value) : found.value;
    return { ...found, value, real: box.real, evaluations: box.calls() - before, notes, final: nodes !== undefined };
  };
}
