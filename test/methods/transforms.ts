/** Transforms written directly on a back end, with their originals at t = 1, for testing the inverters alone. */
import { sumRule } from '../../src/methods/rule';
import { binary } from '../../src/numbers/binary';

export const A = binary(640);

export const transformOf = (F, real = true, arithmetic = A) => ({
  arithmetic,
  real,
  path: () => (s) => ({ value: F(s), error: -Infinity }),
});

/** 1/(s − p), whose original is e^(pt). */
export const pole = (re, im = 0) => ({
  F: transformOf((s) => A.inv(A.sub(s, A.of(re, im))), im === 0),
  f: (t = A.one) => A.exp(A.mul(A.of(re, im), t)),
});

/** 1/√s, whose original is 1/√(πt). */
export const branch = { F: transformOf((s) => A.inv(A.sqrt(s))), f: (t = A.one) => A.inv(A.sqrt(A.mul(A.pi(), t))) };

/** s/(s² + ω²), whose original is cos ωt. */
export const cosine = (omega) => ({
  F: transformOf((s) => A.div(s, A.add(A.square(s), A.of(omega * omega)))),
  f: (t = A.one) => A.re(A.exp(A.mul(A.of(0, omega), t))),
});

/** −ln of the absolute error. */
export const decayOf = ({ value }, exact) => -A.log2Abs(A.sub(value, exact)) * Math.LN2;

export const ruleDecay = ({ F, f }, rule) => decayOf(sumRule(F, rule, A.zero, A.one), f());

/** c in an error of e^(−c·size), measured between two sizes. */
export const rateOf = (decayAt, small, large) => (decayAt(large) - decayAt(small)) / (large - small);
