/**
 * Checks how F grows off the real axis. Exponential growth in the right half plane means that F is no
 * transform. In the left half plane, as for exp(s²)·erfc(s), it limits how far a contour may bend.
 */
import { approximate, isRealConstant } from '../../formula/constants';
import { type Expression, subexpressions } from '../../formula/expression';
import { isClear } from '../../formula/probe';
import { modulus, polar } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import type { Sampler } from '../sampler';
import type { Asymptotics } from './asymptotics';
import { notATransform } from './onset';
import { type Term, compareSizes, powerScale } from './scale';
import { totalRate } from './total-rate';

export interface Growth {
  /** An exponent is more than linear, or complex, so that f may oscillate with no singularity to show it. */
  readonly wild: boolean;
  /** F grows faster than e^(c|s|) only within this slope of the negative axis. */
  readonly spread: number;
  /** Elsewhere it grows at most like e^(−width·Re s): f is not analytic before t = width. */
  readonly width: number;
}

const LINEAR = powerScale(1);
/** An exponent of this size tells exponential growth from any allowed power of s. */
const TELLING_EXPONENT = 4000;
/** Half-angles about the negative axis at which growth is looked for, widest first. */
const LEFT_ANGLES = [1.5, 1.3, 1.1, 0.86, 0.7, 0.45, 0.2];

/** Whether an exponent can grow off the real axis in a way that its value on the axis does not show. */
function isWild(lead: Term): boolean {
  return compareSizes(lead, LINEAR) > 0 || (lead.growth.length === 0 && lead.power.n > 0n && !isRealConstant(lead.coefficient));
}

function tellingRadius({ growth, coefficient, power }: Term): number {
  return growth.length > 0 ? 1 : (TELLING_EXPONENT / modulus(approximate(coefficient))) ** (1 / Q.toNumber(power));
}

function spreadOf(F: Sampler, radius: number): number {
  const growsAt = (angle: number): boolean => [1, -1].some((side) => {
    const [near, far] = [radius, 2 * radius].map((r) => {
      const { re, im } = polar(r, side * angle);
      return F.read({ re: angle > Math.PI / 2 ? re : re + F.sheet.scale, im });
    });
    return isClear(near) && isClear(far) && far.log - near.log > TELLING_EXPONENT / 16;
  });
  if ([0, Math.PI / 4, Math.PI / 2].some(growsAt)) {
    throw notATransform('it grows exponentially away from the real axis. Check for a sin or cos that should be sinh or cosh');
  }
  const widest = LEFT_ANGLES.findIndex((angle) => growsAt(Math.PI - angle));
  return widest < 0 ? 0 : Math.tan(LEFT_ANGLES[Math.max(0, widest - 1)]);
}

/** Undefined where every exponent is real and less than linear. `sampler` is called only where F must be measured. */
export function growthOf(expression: Expression, asymptotics: Asymptotics, sampler: () => Sampler): Growth | undefined {
  const exponents = subexpressions(expression).flatMap((x) => {
    const exponent = x.kind === 'call' && x.variables !== 0 ? x.entry.exponent?.(x.args) : undefined;
    const lead = exponent && asymptotics.lead(exponent);
    return lead && x.kind === 'call' ? [{ lead, twoSided: x.entry.twoSided, id: x.id }] : [];
  });
  const wild = exponents.map(({ lead }) => lead).filter(isWild);
  const F = wild.length > 0 ? sampler() : undefined;
  const spread = F ? spreadOf(F, Math.max(4 * F.sheet.scale, ...wild.map(tellingRadius))) : 0;
  const rates = new Map(exponents.filter(({ lead, twoSided }) => twoSided && compareSizes(lead, LINEAR) === 0)
    .map(({ id, lead }) => [id, 2 * modulus(approximate(lead.coefficient))]));
  const width = rates.size > 0 ? totalRate((x) => rates.get(x.id) ?? 0)(expression) : 0;
  return F || width > 0 ? { wild: F !== undefined, spread, width } : undefined;
}
