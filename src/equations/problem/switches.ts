/**
 * Data that switch: heaviside, sign, abs, min and max. A jump or a kink in time puts a factor e^(−τs) into the
 * transform, which oscillates along the whole line. So the problem is split into a sum of problems with smooth data,
 * each starting from rest at one switch.
 */
import { InversionError } from '../../errors';
import { mapChildren, minus, plus, symbol } from '../../formula/syntax/nodes';
import { childrenOf, type Formula } from '../../formula/tree';
import { ratio } from '../../numbers/rational';
import { crossings } from './crossings';
import type { LinearForm } from './linear-form';
import type { Model } from './model';
import { OFF, branchesOf } from './piecewise';
import { compile, dependsOnlyOn } from './real';

/** A problem whose clock starts at `delay`. */
export interface Stage {
  readonly delay: number;
  readonly model: Model;
}

/** Tuned: each stage is a whole inversion. */
const MOST_STAGES = 200;

/** Tuned: switches closer than this share of the last time differ by rounding alone. */
const SAME_TIME = 16 * Number.EPSILON;

/** For a call that switches: the formula whose sign picks the branch, and the branches. */
function switchOf(formula: Formula): { trigger: Formula; branches: readonly Formula[] } | undefined {
  if (formula.kind !== 'call') return undefined;
  const { name, args } = formula;
  const branches = branchesOf(name, args);
  return branches && { trigger: args.length === 1 ? args[0] : minus(args[0], args[1]), branches };
}

/** The formulas at whose changes of sign this one may jump or kink. */
export function triggersIn(formula: Formula): Formula[] {
  const trigger = switchOf(formula)?.trigger;
  return [...childrenOf(formula).flatMap(triggersIn), ...(trigger ? [trigger] : [])];
}

const isTimed = (trigger: Formula): boolean => dependsOnlyOn(trigger, 't');

/** The smooth formula that agrees with this one around the time t. */
function branchAt(formula: Formula, t: number): Formula {
  const found = switchOf(formula);
  if (found && isTimed(found.trigger))
    return branchAt(found.branches[compile(found.trigger, ['t'])([t]) >= 0 ? 0 : 1], t);
  const smooth = mapChildren(formula, (child) => branchAt(child, t));
  // A factor that is switched off hides the others, which may have no value yet: heaviside(t − 1)·√(t − 1).
  const isOff = ['product', 'negate'].includes(smooth.kind) && childrenOf(smooth).includes(OFF);
  return isOff ? OFF : smooth;
}

function exactly(x: number): Formula {
  let doublings = 0;
  while (!Number.isInteger(x * 2 ** doublings)) doublings++;
  return { kind: 'number', value: ratio(BigInt(x * 2 ** doublings), 1n << BigInt(doublings)) };
}

/** The formula with another in place of t. */
export const atTime = (formula: Formula, time: Formula): Formula =>
  formula.kind === 'symbol' && formula.name === 't' ? time : mapChildren(formula, (child) => atTime(child, time));

/** The model with each of its linear forms changed. */
export const mapForms = (model: Model, change: (form: LinearForm) => LinearForm): Model => {
  const changed = new Map(model.conditions.map((form) => [form, form && change(form)]));
  return { ...model, equation: change(model.equation), conditions: model.conditions.map((form) => changed.get(form)) };
};

function switchTimes(model: Model, last: number): number[] {
  const triggers = [model.equation, ...model.conditions].flatMap((form) => (form ? triggersIn(form.data) : []));
  const found = triggers.filter(isTimed).flatMap((trigger) => crossings(trigger, 't', [0, last]));
  const distinct = found.sort((a, b) => a - b).filter((t, k) => t - (found[k - 1] ?? 0) > SAME_TIME * last);
  if (distinct.length < MOST_STAGES) return distinct;
  throw new InversionError('limit', `The data switch more than ${MOST_STAGES} times. Try an earlier last time.`);
}

/** Problems whose solutions add up to the model's until the time `last`. */
export function stagesOf(model: Model, last: number): Stage[] {
  const starts = [0, ...switchTimes(model, last)];
  const during = (data: Formula, k: number): Formula => branchAt(data, (starts[k] + (starts[k + 1] ?? last)) / 2);
  // A stage's data go on past the next switch, where the next stage subtracts them. Data such as √(1 − t) have no value
  // there, which a trial at the last time and an arbitrary point shows. The problem is then left whole, and sampled.
  const { axes, box } = model.region;
  const end = [...box.map(([low, high]) => low + (high - low) / Math.E), last];
  const lasts = (form?: LinearForm): boolean =>
    !form || starts.every((_, k) => Number.isFinite(compile(during(form.data, k), [...axes, 't'])(end)));
  if (starts.length > 1 && ![model.equation, ...model.conditions].every(lasts)) return [{ delay: 0, model }];
  return starts.map((delay, k) => {
    if (k === 0) return { delay, model: mapForms(model, (form) => ({ ...form, data: during(form.data, 0) })) };
    const change = (data: Formula): Formula =>
      atTime(minus(during(data, k), during(data, k - 1)), plus(symbol('t'), exactly(delay)));
    return { delay, model: { ...mapForms(model, (form) => ({ ...form, data: change(form.data) })), initial: [] } };
  });
}
