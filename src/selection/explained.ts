import { notATransform } from '../analysis/infinity/onset';
import { NoExpansion } from '../analysis/infinity/series';
import { InversionError } from '../errors';
import { Obstructed } from '../formula/sheet';
import { OutOfRange } from '../numbers/arithmetic';
import { TooMuchAnalysis, TooMuchWork } from '../work';

function refusalFor(error: unknown): unknown {
  if (error instanceof NoExpansion) {
    if (error.reason === 'zero') return notATransform('it divides by zero');
    if (error.reason === 'oscillating') return notATransform('it has singularities arbitrarily far to the right');
    return new InversionError('accuracy', 'The behaviour of the formula at large s cannot be worked out. Simplify it.');
  }
  if (error instanceof Obstructed) {
    return new InversionError('accuracy', 'A branch of the formula cannot be followed along the contour. Simplify it.');
  }
  if (error instanceof OutOfRange) {
    return new InversionError(
      'limit',
      'A number in the computation is beyond the range of a Decimal. Rescale s and t.',
    );
  }
  return error;
}

/** Turns the analysis's own signals into refusals. */
export function explained<R>(run: () => R): R {
  try {
    return run();
  } catch (error) {
    throw refusalFor(error);
  }
}

/** For a way that may not work, where another remains: undefined in place of a refusal. */
export function unlessRefused<R>(run: () => R): R | undefined {
  try {
    return explained(run);
  } catch (error) {
    if (error instanceof InversionError) return undefined;
    throw error;
  }
}

/** A refusal that is one route's own, and says nothing against another. */
const isRouteFailure = (error: unknown): error is InversionError =>
  error instanceof TooMuchWork ||
  error instanceof TooMuchAnalysis ||
  (error instanceof InversionError && error.code === 'accuracy');

/** For a route that is tried again later with more work, and so has not yet failed. */
export function tentatively<R>(route: () => R | undefined): R | undefined {
  try {
    return route();
  } catch (error) {
    const refusal = refusalFor(error);
    if (isRouteFailure(refusal)) return undefined;
    throw refusal;
  }
}

/** The answer of the first route that has one. If all fail, the first refusal stands; without one, the audit objected. */
export function firstOf<R>(routes: readonly (() => R | undefined)[]): R {
  let refusal: InversionError | undefined;
  for (const route of routes) {
    try {
      const answer = explained(route);
      if (answer !== undefined) return answer;
    } catch (error) {
      if (!isRouteFailure(error)) throw error;
      refusal ??= error;
    }
  }
  throw (
    refusal ??
    new InversionError('accuracy', 'Two independent methods disagree on this value, and neither could be confirmed.')
  );
}
