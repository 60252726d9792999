/**
 * Inverts a long sum in groups of terms. Taken whole, a sum of N terms has about N singularities, and each residue,
 * loop or bound evaluates all N terms. In groups the cost is linear in N.
 */
import { Part } from '../../analysis/part';
import { coefficientOf, factorsOf, power, product, sum, termsOf } from '../../formula/algebra';
import { inputBits } from '../../formula/constants';
import { constant } from '../../formula/expression';
import { Slot } from '../../numbers/memoize';
import { combine } from '../combine';
import type { Goal, Inverter } from '../estimate';
import { unlessRefused } from '../explained';

/** A sum of more terms than the first number is cut into groups of the second (both tuned). */
const [LONG_SUM, GROUP] = [64, 16];

interface Groups {
  readonly parts: readonly Part[];
  readonly literalBits: number;
}

const known = new Slot<Part, Groups | undefined>();

function groupsOf(part: Part): Groups | undefined {
  const { expression } = part;
  const factors = factorsOf(expression);
  const bracket = factors.find(
    ({ base, exponent: { n, d } }) => base.variables !== 0 && termsOf(base).length > LONG_SUM && n === 1n && d === 1n,
  );
  if (!bracket) return undefined;
  const terms = termsOf(bracket.base);
  // A long denominator brings its poles to every group.
  if (factors.some(({ base, exponent }) => exponent.n < 0n && 2 * termsOf(base).length > terms.length))
    return undefined;
  const rest = factors.filter((factor) => factor !== bracket).map(({ base, exponent }) => power(base, exponent));
  const parts = Array.from({ length: Math.ceil(terms.length / GROUP) }, (_, k) => {
    const group = sum(terms.slice(k * GROUP, (k + 1) * GROUP));
    return new Part(
      product([constant(coefficientOf(expression)), group, ...rest]),
      part.known,
      part.floor,
      part.cofactor,
    );
  });
  return { parts, literalBits: inputBits(expression) };
}

/** `inverter`, applied to a long sum group by group, and to anything else whole. */
export const inGroups =
  (inverter: Inverter): Inverter =>
  (part, time, goal) => {
    const groups = known.of(part, () => unlessRefused(() => groupsOf(part)));
    if (!groups) return inverter(part, time, goal);
    const summands = groups.parts.map((group) => (finer: Goal) => inverter(group, time, finer));
    const total = unlessRefused(() => combine(summands, goal, () => groups.literalBits + time.literalBits()));
    if (!total) return inverter(part, time, goal);
    // Conjugate terms may have fallen into different groups.
    return total.real ? total : { ...total, real: unlessRefused(() => part.survey(time.value).real) ?? false };
  };
