/** What an inverter is told about a delay-free transform: where it is singular, and how to evaluate it. */
import { ONE, mul } from '../formula/algebra';
import type { Expression } from '../formula/expression';
import { isClear } from '../formula/probe';
import type { Complex } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { modulus } from '../numbers/plane';
import type { Locator } from './locator';
import { isRealTransform } from './real';
import { Sampler } from './sampler';
import { type Sharpening, sharpen } from './sharpen';
import { type Singularity, changed, frontAt } from './singularity';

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

/** Any point would do at which F's imaginary part does not vanish by accident. */
const GENERIC_FACTOR = 1.3819660112501051;
const MOST_DECISIVE_BITS = 20_000;

function genericPoint(F: Sampler, singularities: readonly Singularity[]): Complex {
  return {
    re: GENERIC_FACTOR * singularities.reduce((most, p) => Math.max(most, 2 * modulus(p)), F.sheet.scale),
    im: 0,
  };
}

/** Whether F cancels at a generic point to `leastBits` past the decisive precision, and so is zero everywhere. */
export function isNil({ sampler: F, singularities }: Survey, leastBits: number): boolean {
  const point = genericPoint(F, singularities);
  const angles = F.anglesAt(point);
  const bits = F.decisiveBitsAt(point, angles) + leastBits;
  if (isClear(F.read(point)) || bits > MOST_DECISIVE_BITS + leastBits) return false;
  const A = binary(Math.ceil(bits));
  const { value, error } = F.evaluator(A).evaluate([A.of(point.re)], angles);
  return error < Infinity && A.log2Abs(value) <= error;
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
