/** Bounds on 1/Γ, log Γ and the polygammas, from Stirling's series (DLMF 5.11) and the sum over the poles. */
import type { Complex } from '../../../numbers/arithmetic';
import { modulus, plus, scaled, times } from '../../../numbers/plane';
import { ONE, coefficientOf, div, mul, neg, sub, sum, termsOf } from '../../algebra';
import { approximate } from '../../constants';
import { type Expression, constant } from '../../expression';
import { log } from '../elementary';
import {
  type FormTerm,
  type FunctionBounds,
  type LimitingForm,
  type Neighbourhood,
  type Sector,
  realLog,
} from './types';

const HALF_LOG_TURN = Math.log(2 * Math.PI) / 2;

/** sec(φ/2) for the widest angle φ, by which the remainders grow towards the poles; infinite too near them. */
function secant({ angle, width }: Sector): number {
  const widest = Math.abs(angle) + width;
  return widest <= (15 * Math.PI) / 16 ? 1 / Math.cos(widest / 2) : Infinity;
}

/** The bound on what follows the elementary terms of log Γ (5.11.11). */
const stirlingRest = (z: Sector): number => (secant(z) ** 2 * Math.exp(-z.inner)) / 12;

/** z − z·log z, with a positive factor of z taken out of the logarithm so that Γ(2s) and Γ(s)² cancel. */
function reciprocalExponent(z: Expression): Expression {
  const factor = coefficientOf(z).n > 0n ? constant(coefficientOf(z)) : ONE;
  return sum([z, ...[factor, div(z, factor)].map((part) => neg(mul(z, log(part))))]);
}

/** 1/Γ(z + b) by the exponent of z alone (5.11.8), which a ratio of gammas then cancels exactly. */
function shiftedForm(z: Expression, b: Complex): LimitingForm {
  const shift = modulus(b);
  return {
    argument: z,
    exponent: reciprocalExponent(z),
    terms(sector) {
      const ratio = shift * Math.exp(-sector.inner);
      if (!(ratio <= 0.25)) return undefined;
      const shifted = { ...sector, inner: sector.inner + Math.log1p(-ratio), width: sector.width + Math.asin(ratio) };
      const error = stirlingRest(shifted) + (ratio * ratio * (shift + 1.5)) / 4;
      // z^(−i·Im b) is bounded, and winds too slowly to be worth an exponent of its own.
      const winding = Math.abs(b.im) * Math.hypot(sector.width, (sector.outer - sector.inner) / 2);
      const phase = { re: b.im * sector.angle, im: (-b.im * (sector.inner + sector.outer)) / 2 };
      const correction = scaled(times(b, plus(b, { re: -1, im: 0 })), -0.5);
      const weight = plus(phase, { re: -HALF_LOG_TURN, im: 0 });
      return [{ log: weight, error: error + winding, multiple: 1, power: 0.5 - b.re, correction }];
    },
  };
}

/** |ψ| in the right half plane, from ψ(z) = log z − 1/2z + a rest below 1/(6|z|²), or from ψ(z+1) − 1/z. */
const digammaBound = ({ centre, radius }: Neighbourhood): number =>
  centre.re > radius ? Math.log1p(modulus(centre) + radius) + 2.3 + 1 / (centre.re - radius) : Infinity;

export function reciprocalGammaBounds(z: Expression, reflected: () => Expression): FunctionBounds {
  const offset = sum(termsOf(z).filter(({ variables }) => variables === 0));
  const forms = [shiftedForm(sum([sub(z, offset)]), approximate(offset))];
  if (z.kind === 'sum') forms.push(shiftedForm(z, { re: 0, im: 0 }));
  return {
    forms,
    reflected,
    variation(neighbourhood, sizes) {
      const growth = neighbourhood.radius * digammaBound(neighbourhood);
      return growth < 1 ? sizes.value() + Math.log(Math.expm1(growth)) : Infinity;
    },
  };
}

const poleDistance = ({ centre, radius }: Neighbourhood): number =>
  Math.max(0, Math.hypot(centre.re - Math.min(0, Math.round(centre.re)), centre.im) - radius);

/** Σ 1/|z + k|^power over k ≥ 0: by the distance to the poles, or by |z + k| ≥ (|z| + k)·cos(φ/2). */
function poleSum(power: number, z: Neighbourhood): number {
  const fromNearest = (distance: number): number => distance ** -power + distance ** (1 - power);
  const inSector = secant(z.sector) ** power * fromNearest(Math.exp(z.sector.inner));
  return Math.min(4 * fromNearest(poleDistance(z)), inSector);
}

const bounded = (size: number): FormTerm => ({ log: realLog(size), error: 0, isBound: true });

export function polygammaBounds(n: number, z: Expression): FunctionBounds {
  const terms = (sector: Sector): FormTerm[] => [
    { log: realLog(1), error: 0, logs: 1 },
    bounded(Math.exp(-sector.inner) / 2 + stirlingRest(sector) * secant(sector) * Math.exp(-sector.inner)),
  ];
  let weight = 1;
  for (let k = 2; k <= n + 1; k++) weight *= k;
  return {
    forms: n === 0 ? [{ argument: z, terms }] : [],
    variation: (neighbourhood) => Math.log(neighbourhood.radius * weight * poleSum(n + 2, neighbourhood)),
  };
}

export function logGammaBounds(z: Expression): FunctionBounds {
  const terms = (sector: Sector): FormTerm[] => [
    { log: realLog(1), error: 0, power: 1, logs: 1 },
    { log: realLog(-1), error: 0, power: 1 },
    { log: realLog(-0.5), error: 0, logs: 1 },
    { log: realLog(HALF_LOG_TURN), error: 0 },
    bounded(stirlingRest(sector)),
  ];
  return {
    forms: [{ argument: z, terms }],
    variation({ centre, radius }) {
      const clearance = (centre.re > 0 ? modulus(centre) : Math.abs(centre.im)) - radius;
      // ψ(z) = ψ(1 − z) − π·cot πz carries the bound on ψ over to the left half plane.
      return clearance > 0 ? Math.log(radius * (Math.log(2 + modulus(centre) + radius) + 7 + 1 / clearance)) : Infinity;
    },
  };
}
