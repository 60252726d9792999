/** Where a formula in one real variable changes sign. */
import { call } from '../../formula/syntax/nodes';
import { childrenOf, type Formula } from '../../formula/tree';
import { compile, dependsOnlyOn } from './real';
import { evenlySpaced, type Interval } from './region';

/** Tuned: samples in a search. Two crossings closer than the interval divided by this may be missed. */
const SAMPLES = 2048;

/** The point, to rounding, at which `holds` stops being true on the way from `inside` to `outside`. */
export function edgeBetween(holds: (x: number) => boolean, inside: number, outside: number): number {
  const precision = (Number.EPSILON * Math.abs(outside - inside)) / 4;
  for (;;) {
    const middle = (inside + outside) / 2;
    if (middle === inside || middle === outside || Math.abs(outside - inside) < precision) return inside;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
}

/** The changes of sign between neighbouring samples, ascending. Each is the last point at which f is not negative. */
function signChanges(formula: Formula, variable: string, [low, high]: Interval, extra: readonly number[]): number[] {
  const f = compile(formula, [variable]);
  const holds = (x: number): boolean => f([x]) >= 0;
  const samples = [...evenlySpaced([low, high], SAMPLES), ...extra].sort((a, b) => a - b);
  const signs = samples.map(holds);
  const found = samples.slice(1).flatMap((x, k) => {
    if (signs[k] === signs[k + 1]) return [];
    return signs[k] ? edgeBetween(holds, samples[k], x) : edgeBetween(holds, x, samples[k]);
  });
  return found.filter((x) => x > low && x < high);
}

/** Where a sum inside the formula vanishes, which is where it can have a narrow peak, as exp(−10⁶·(t − 1)²) has. */
export function landmarksOf(formula: Formula, variable: string, interval: Interval): number[] {
  const inParts = (whole: Formula, isEnclosed: boolean): number[] =>
    childrenOf(whole).flatMap((part) => {
      const isInner = isEnclosed || ['power', 'call', 'reciprocal'].includes(whole.kind);
      const isCandidate = isInner && part.kind === 'sum' && dependsOnlyOn(part, variable);
      return [...inParts(part, isInner), ...(isCandidate ? signChanges(part, variable, interval, []) : [])];
    });
  return inParts(formula, false);
}

/**
 * Where the formula changes sign within the interval. The zeros of its inner sums are sampled too, so that a narrow peak
 * there does not fall between two samples.
 */
export function crossings(formula: Formula, variable: string, interval: Interval): number[] {
  const landmarks = landmarksOf(call('sign', formula), variable, interval).sort((a, b) => a - b);
  const between = landmarks.slice(1).map((x, k) => (x + landmarks[k]) / 2);
  return signChanges(formula, variable, interval, [...landmarks, ...between]);
}
