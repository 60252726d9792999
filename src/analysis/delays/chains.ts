/**
 * Where the zeros of a denominator with delays go at high frequency (Bellman and Cooke 1963, chapter 12). They move
 * left if the delayed terms fall behind the first, right if one outgrows it, and otherwise approach vertical lines.
 */
import { ZERO, div, sub } from '../../formula/algebra';
import { approximate } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import type { Complex } from '../../numbers/arithmetic';
import { lastWhere } from '../../numbers/search';
import { TURN, modulus } from '../../numbers/plane';
import { commonDenominator } from '../../numbers/rational';
import type { Asymptotics } from '../infinity/asymptotics';
import { notATransform } from '../infinity/onset';
import { compareSizes } from '../infinity/scale';
import { polynomialRoots } from '../roots/polynomial-roots';
import { delaysOf } from './split';

export interface Chains {
  /** The real part of the rightmost line. */
  readonly abscissa: number;
  /** Right of this, the delayed terms together are smaller than the first, whatever their phases. */
  readonly bound: number;
  /** The height after which the limiting zeros repeat; infinite where the delays are unrelated. */
  readonly period: number;
  /** The limiting zeros of one period, from right to left; none where the delays are unrelated. */
  readonly zeros: readonly Complex[];
  /** What multiplies each delay. */
  readonly factors: readonly Expression[];
}

/**
 * Tuned: delays that are multiples of one step give a polynomial of at most this degree. Past it they count as
 * unrelated.
 */
const HIGHEST_DEGREE = 200n;

interface Limit {
  readonly delay: Expression;
  readonly gain: Expression;
}

/** The rightmost zero of Σ gain·e^(−delay·s), if that is a polynomial in one exponential. */
function commensurate(limits: readonly Limit[]): Pick<Chains, 'abscissa' | 'period' | 'zeros'> | undefined {
  const longest = limits[limits.length - 1].delay;
  const shares = limits
    .map(({ delay }) => div(delay, longest))
    .flatMap((x) => (x.kind === 'constant' ? [x.value] : []));
  const degree = commonDenominator(shares);
  if (shares.length < limits.length || degree > HIGHEST_DEGREE) return undefined;
  const coefficients = Array<Expression>(Number(degree) + 1).fill(ZERO);
  shares.forEach(({ n, d }, k) => (coefficients[Number((n * degree) / d)] = limits[k].gain));
  const step = approximate(longest).re / Number(degree);
  const zeros = polynomialRoots(coefficients)
    .map((z) => ({ re: -Math.log(modulus(z)) / step, im: -Math.atan2(z.im, z.re) / step }))
    .sort((a, b) => b.re - a.re);
  return { abscissa: zeros[0].re, period: TURN / step, zeros };
}

/** Undefined where the zeros move left, or the atom's delays have no end. Refuses where they move right. */
export function chainsOf(atom: Expression, asymptotics: Asymptotics): Chains | undefined {
  const { terms, horizon } = delaysOf(atom, asymptotics).upTo(0);
  const leads = terms.flatMap(({ delay, factor }) => {
    const lead = asymptotics.lead(factor);
    return lead ? [{ delay: sub(delay, terms[0].delay), lead }] : [];
  });
  if (horizon < Infinity || leads.length < 2) return undefined;
  const [first] = leads;
  if (leads.some(({ lead }) => compareSizes(lead, first.lead) > 0))
    throw notATransform('it has singularities arbitrarily far to the right');
  const limits = leads
    .filter(({ lead }) => compareSizes(lead, first.lead) === 0)
    .map(({ delay, lead }) => ({ delay, gain: div(lead.coefficient, first.lead.coefficient) }));
  if (limits.length < 2) return undefined;
  const delayed = limits
    .slice(1)
    .map(({ delay, gain }) => ({ at: approximate(delay).re, log: Math.log(modulus(approximate(gain))) }));
  const each = Math.max(...delayed.map(({ at, log }) => log / at));
  const all = Math.max(...delayed.map(({ at, log }) => (log + Math.log(delayed.length)) / at));
  const bound = lastWhere((x) => delayed.reduce((sum, { at, log }) => sum + Math.exp(log - at * x), 0) >= 1, each, all);
  return {
    abscissa: bound,
    period: Infinity,
    zeros: [],
    ...commensurate(limits),
    bound,
    factors: terms.map(({ factor }) => factor),
  };
}
