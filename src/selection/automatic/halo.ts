/**
 * At late times an essential singularity acts as a disc: e^(st − a/s) has saddle points at a distance
 * √(a/t), and is enormous nearer in. A contour has to pass outside them.
 */
import { type Singularity, changed } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import { plus, polar } from '../../numbers/plane';

const DIRECTIONS = [0.1, 1.5, -1.5, 2.8, -2.8];
const MOST_WIDENINGS = 80;

/** The radius at which log|F| varies round the singularity no faster than st does. */
function haloRadius({ sampler }: Survey, p: Singularity, t: number, least: number): number {
  for (let k = 0, radius = least; k < MOST_WIDENINGS; k++, radius *= Math.SQRT2) {
    const logs = DIRECTIONS.map((angle) => sampler.read(plus(p, polar(radius, angle))).log);
    if (Math.max(...logs) - Math.min(...logs) < 2 * radius * t) return k === 0 ? 0 : radius;
  }
  return 0;
}

export function withHalos(survey: Survey, t: number, depth: number): Survey {
  const abscissa = survey.singularities[0].re;
  const widen = (p: Singularity): Singularity => {
    if (!p.essential || (abscissa - p.re) * t > 2 * depth) return p;
    const upper = survey.real ? changed(p, { im: Math.abs(p.im) }) : p;
    return changed(p, { height: Math.max(p.height, haloRadius(survey, upper, t, depth / (4 * t) + p.margin)) });
  };
  return { ...survey, singularities: survey.singularities.map(widen) };
}
