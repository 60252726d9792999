/** An expression as a quotient of polynomials in one variable, whose coefficients may hold the other variables. */
import { ONE, ZERO, coefficientOf, div, half, isZero, mul, neg, power, raise, sqrt, sub, sum } from './algebra';
import { type Expression, constant } from './expression';

/** Coefficients from the constant term up, without leading zeros. */
export type Coefficients = readonly Expression[];

/** Common factors are not cancelled. */
export interface Fraction {
  readonly numerator: Coefficients;
  readonly denominator: Coefficients;
}

/** Callers solve linear and quadratic equations only, so higher degrees are not worth multiplying out. */
const HIGHEST_DEGREE = 8;

const trimmed = (p: Coefficients): Coefficients => p.slice(0, p.findLastIndex((c) => !isZero(c)) + 1);
const plus = (p: Coefficients, q: Coefficients): Coefficients =>
  trimmed(Array.from({ length: Math.max(p.length, q.length) }, (_, k) => sum([p[k] ?? ZERO, q[k] ?? ZERO])));
const times = (p: Coefficients, q: Coefficients): Coefficients =>
  p.reduce<Coefficients>(
    (total, c, k) => plus(total, [...Array<Expression>(k).fill(ZERO), ...q.map((d) => mul(c, d))]),
    [],
  );
const polynomial = (...numerator: Expression[]): Fraction => ({ numerator, denominator: [ONE] });

function added(x: Fraction, y: Fraction): Fraction {
  const isShared =
    x.denominator.length === y.denominator.length && x.denominator.every((c, k) => c.id === y.denominator[k].id);
  if (isShared) return { numerator: plus(x.numerator, y.numerator), denominator: x.denominator };
  const numerator = plus(times(x.numerator, y.denominator), times(y.numerator, x.denominator));
  return { numerator, denominator: times(x.denominator, y.denominator) };
}

const isSmall = (x: Fraction): boolean => Math.max(x.numerator.length, x.denominator.length) <= HIGHEST_DEGREE + 1;

/** x as a fraction in variable `index`, or undefined if it is none of a low degree. */
function fractionIn(x: Expression, index: number): Fraction | undefined {
  const holds = (y: Expression): boolean => (y.variables & (1 << index)) !== 0;
  if (!holds(x)) return polynomial(x);
  if (x.kind === 'variable') return polynomial(ZERO, ONE);
  if (x.kind !== 'sum' && x.kind !== 'product') return undefined;
  let result = polynomial(x.kind === 'sum' ? ZERO : constant(coefficientOf(x)));
  for (const term of x.kind === 'sum' ? x.terms : []) {
    const next = fractionIn(term, index);
    if (!next || !isSmall((result = added(result, next)))) return undefined;
  }
  for (const { base, exponent } of x.kind === 'product' ? x.factors : []) {
    const [next, count] = holds(base)
      ? [exponent.d === 1n && fractionIn(base, index), Number(exponent.n)]
      : [polynomial(power(base, exponent)), 1];
    if (!next) return undefined;
    const [above, below] = count > 0 ? [next.numerator, next.denominator] : [next.denominator, next.numerator];
    for (let k = Math.abs(count); k > 0; k--) {
      result = { numerator: times(result.numerator, above), denominator: times(result.denominator, below) };
      if (!isSmall(result) || Math.abs(count) > HIGHEST_DEGREE) return undefined;
    }
  }
  return result;
}

/** The zeros of x in variable `index`, if its numerator is of degree 2 at most. */
export function zerosIn(x: Expression, index: number): Expression[] | undefined {
  const numerator = fractionIn(x, index)?.numerator;
  if (!numerator || numerator.length > 3) return undefined;
  const [c, b, a] = numerator;
  if (numerator.length < 3) return b ? [neg(div(c, b))] : [];
  if (isZero(c)) return [ZERO, neg(div(b, a))];
  const centre = neg(half(div(b, a)));
  const offset = sqrt(sub(raise(centre, 2), div(c, a)));
  return [sum([centre, offset]), sub(centre, offset)];
}
