import { InversionError } from '../errors';
import type { Expression } from '../formula/expression';
import type { Estimate, Goal } from '../selection/estimate';

/**
 * One way to f(t1, t2) at times that are not negative. It meets the goal, refuses, or gives undefined if it does not
 * apply.
 */
export type Route = (times: readonly Expression[], goal: Goal) => Estimate | undefined;

export const impulseAlong = (axis: number): string => `an impulse along t${axis + 1} = 0, left out of the value`;

/**
 * Tries routes in turn, building each when it is first needed. A refusal that is a verdict on f itself is final. Unlike
 * the `firstOf` of one variable, it steps over any limit, since a half-inverted formula may pass one that F does not.
 */
export function firstOf(builders: readonly (() => Route | undefined)[]): Route {
  const routes: (Route | undefined)[] = [];
  return (times, goal) => {
    let refusal: InversionError | undefined;
    for (const [k, build] of builders.entries()) {
      try {
        const found = (k in routes ? routes[k] : (routes[k] = build()))?.(times, goal);
        if (found) return found;
      } catch (error) {
        if (!(error instanceof InversionError) || (error.code !== 'accuracy' && error.code !== 'limit')) throw error;
        refusal = error;
      }
    }
    if (refusal) throw refusal;
    return undefined;
  };
}
