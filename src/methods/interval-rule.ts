/** One set of evaluations on a contour, summed for many times. Only the factor e^(st) of each term changes. */
import { type Bounded, logAdd } from '../numbers/log-scale';
import { type Rule, type RuleSum, TERM_ROUNDING, sumRule } from './rule';
import type { Transform } from './transform';

/** F, evaluated only along its first `paths` paths. Later paths repeat those values in turn, whatever their points. */
function replayed<T>(F: Transform<T>, paths: number): Transform<T> {
  const records: Bounded<T>[][] = [];
  let started = 0;
  const path = (): ((s: T) => Bounded<T>) => {
    const record = (records[started++ % paths] ??= []);
    const at = record.length === 0 ? F.path() : undefined;
    let next = 0;
    return (s: T): Bounded<T> => (at ? (record[next++] = at(s)) : record[next++]);
  };
  return { arithmetic: F.arithmetic, real: F.real, path };
}

/** `sumRule` as a function of t, on the contour that the rule has about the real `centre` at the time `latest`. */
export function sumRuleOver<T>(F: Transform<T>, rule: Rule<T>, centre: T, latest: T): (t: T) => RuleSum<T> {
  const A = F.arithmetic;
  const samples = replayed(F, F.real ? 1 : 2);
  const reach = rule.nodes.reduce((most, node) => Math.max(most, A.log2Abs(node)), 0);
  return (t: T): RuleSum<T> => {
    const ratio = A.div(t, latest);
    const earlier = A.sub(ratio, A.one);
    const nodes = rule.nodes.map((node) => A.mul(node, ratio));
    const weights = rule.weights.map((weight, k) => A.mul(A.mul(weight, ratio), A.exp(A.mul(rule.nodes[k], earlier))));
    const sum = sumRule(samples, { nodes, weights }, centre, t);
    return { ...sum, error: logAdd(sum.error, sum.mass + reach + TERM_ROUNDING - A.bits) };
  };
}
