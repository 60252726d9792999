/**
 * At late times an essential singularity acts as a disc: e^(st − a/s) has saddle points at a distance √(a/t), and is
 * enormous nearer in. A contour has to pass outside that disc.
 */
import { type Singularity, changed } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import { plus, polar } from '../../numbers/plane';

/** Tuned: the angles at which F is sampled on a circle. They avoid the axes, along which cuts lie. */
const ANGLES = [0.1, 1.5, -1.5, 2.8, -2.8];
/** Tuned: the radius grows by √2 at most this many times. */
const MOST_WIDENINGS = 80;
/** Tuned, in depths: a disc smaller than this is cleared by any contour, and one further left reaches no digit. */
const [LEAST_RADIUS, FARTHEST_LEFT] = [1 / 4, 2];

/** The radius at which log|F| varies round the singularity no faster than st does; 0 if `least` is enough. */
function discRadius({ sampler }: Survey, p: Singularity, t: number, least: number): number {
  for (let k = 0, radius = least; k < MOST_WIDENINGS; k++, radius *= Math.SQRT2) {
    const logs = ANGLES.map((angle) => sampler.read(plus(p, polar(radius, angle))).log);
    if (Math.max(...logs) - Math.min(...logs) < 2 * radius * t) return k === 0 ? 0 : radius;
  }
  return 0;
}

/** The survey with each essential singularity made as tall as its disc. */
export function withEssentialDiscs(survey: Survey, t: number, depth: number): Survey {
  const abscissa = survey.singularities[0].re;
  const widen = (p: Singularity): Singularity => {
    if (!p.essential || (abscissa - p.re) * t > FARTHEST_LEFT * depth) return p;
    const upper = survey.real ? changed(p, { im: Math.abs(p.im) }) : p;
    const radius = discRadius(survey, upper, t, (LEAST_RADIUS * depth) / t + p.margin);
    return changed(p, { height: Math.max(p.height, radius) });
  };
  return { ...survey, singularities: survey.singularities.map(widen) };
}
