/** What an inverter is told about a delay-free transform: where it is singular, and how to evaluate it. */
import { ONE, mul } from '../formula/algebra';
import type { Expression } from '../formula/expression';
import { binary } from '../numbers/binary';
import type { Locator } from './locator';
import { isRealTransform } from './real';
import { Sampler } from './sampler';
import { type Sharpening, sharpen } from './sharpen';
import { type Singularity, changed, frontAt } from './singularity';

export { isNil } from './nil';

export interface Survey {
  /** From right to left. They are symmetric about the real axis where F is real. */
  readonly singularities: readonly Singularity[];
  /** F is real at large real s. */
  readonly real: boolean;
  readonly sampler: Sampler;
  readonly locator: Locator;
  /** The rightmost singularity, and all right of the imaginary axis, are known not to be removable. */
  readonly sharp: boolean;
}

function reflect(p: Singularity): Singularity {
  const { locate } = p;
  return changed(p, { im: -p.im, locate: locate && ((bits) => binary(bits).conj(locate(bits))) });
}

/** A real F's singularities, made exactly symmetric from the upper ones. */
function symmetric(singularities: readonly Singularity[]): Singularity[] {
  return singularities.flatMap((p) => {
    if (Math.abs(p.im) <= p.radius)
      return p.im === 0 ? [p] : [changed(p, { im: 0, radius: p.radius + Math.abs(p.im) })];
    return p.im > 0 ? [p, reflect(p)] : [];
  });
}

export function surveyOf(expression: Expression, locator: Locator, cofactor: Expression = ONE): Survey {
  const sampler = new Sampler(mul(expression, cofactor), locator);
  const found = locator.singularities(expression);
  const real = isRealTransform(sampler.expression, locator.known.asymptotics);
  const singularities = real ? symmetric(found) : [...found];
  if (locator.floor > -Infinity && locator.searched) {
    const inView = singularities.filter(({ re }) => re > locator.floor);
    return {
      singularities: [...inView, frontAt({ re: locator.floor, im: 0 }, { height: Infinity })],
      real,
      sampler,
      locator,
      sharp: false,
    };
  }
  return { singularities, real, sampler, locator, sharp: false };
}

/** The survey without the removable singularities on its right. */
export function sharpened(survey: Survey, request: Sharpening = { until: Number.MIN_VALUE, members: 0 }): Survey {
  const singularities = sharpen(survey.sampler, survey.locator, survey.singularities, request);
  const { real, sampler, locator } = survey;
  return { singularities: real ? symmetric(singularities) : singularities, real, sampler, locator, sharp: true };
}

/**
 * Exponential growth to the left acts as a singularity: residues alone miss it, and a contour must keep out of its
 * wedge.
 */
export function withInfinity(survey: Survey, spread: number, heights: readonly number[] = [0]): Survey {
  const fronts = heights.map((im) => frontAt({ re: survey.singularities[0]?.re ?? 0, im }, { spread, order: 0 }));
  return { ...survey, singularities: [...survey.singularities, ...fronts].sort((a, b) => b.re - a.re) };
}

/** F has no singularity in the finite plane. */
export const isEntire = ({ singularities }: Survey): boolean =>
  singularities.every(({ order, cut, essential, hidden }) => order === 0 && !cut && !essential && hidden.length === 0);
