/** The value of a closed form, from MPFR. It shares no arithmetic and no function with the inverter. */
import { Decimal } from 'decimal.js';
import type { Formula } from '../../src/formula/tree';
import { BITS_PER_DIGIT } from '../../src/numbers/log-scale';
import type { Rational } from '../../src/numbers/rational';
import { type Mpfr, type Real, withMpfr } from '../numbers/mpfr';

/** One evaluation at one precision. */
interface Run {
  readonly mpfr: Mpfr;
  readonly bits: number;
  readonly one: Real;
  readonly symbols: Record<string, Real>;
  /** The most bits that any one sum has cancelled. */
  cancelled: number;
  termsLeft: number;
}

/** A closed form that would take too long, or that leaves MPFR's range of exponents. */
class OutOfReach extends Error {}

const MAX_TERMS = 3000;
const MAX_BITS = 3000;
/** Half of MPFR's range, so that no product of two values overflows or underflows unnoticed. */
const MAX_EXPONENT = 2 ** 28;
/** Single terms of a series vanish by chance, but not this many in a row. */
const NEGLIGIBLE_RUN = 6;

const sizeOf = (x: Real): number => (x.isZero() ? -Infinity : x.exponent());

function checked(x: Real): Real {
  if (!x.isNumber() || (!x.isZero() && Math.abs(x.exponent()) > MAX_EXPONENT)) throw new OutOfReach();
  return x;
}

/** The value of a function that has no zeros, where a zero is an underflow. */
function nonzero(x: Real): Real {
  if (x.isZero()) throw new OutOfReach();
  return x;
}

function sum(terms: readonly Real[], run: Run): Real {
  const total = terms.reduce((partial, term) => partial.add(term));
  const largest = Math.max(...terms.map(sizeOf));
  if (largest > -Infinity) run.cancelled = Math.max(run.cancelled, Math.min(run.bits, largest - sizeOf(total)));
  return total;
}

function series(termAt: (n: number) => Real, run: Run): Real {
  const terms: Real[] = [];
  for (let n = 0, largest = -Infinity, negligible = 0; negligible < NEGLIGIBLE_RUN; n++) {
    if (run.termsLeft-- === 0) throw new OutOfReach();
    terms.push(termAt(n));
    largest = Math.max(largest, sizeOf(terms[n]));
    negligible = sizeOf(terms[n]) <= largest - run.bits ? negligible + 1 : 0;
  }
  return sum(terms, run);
}

/** I (sign 1) or J (sign −1) of real order, from its power series. */
function besselSeries(order: Real, x: Real, sign: 1 | -1, run: Run): Real {
  if (x.greaterThan(MAX_TERMS / 2)) throw new OutOfReach();
  const factor = x.mul(x).div(4 * sign);
  let term = x.div(2).pow(order).div(order.add(1).gamma());
  return series((n) => (n === 0 ? term : (term = term.mul(factor).div(order.add(n).mul(n)))), run);
}

/** ⌊x⌋. The distances to both neighbours go through `sum`, so an x that rounding may have moved across is noticed. */
function floor(x: Real, run: Run): Real {
  const below = x.floor();
  for (const neighbour of [below, below.add(1)]) sum([x, neighbour.neg()], run);
  return below;
}

const FUNCTIONS: Readonly<Record<string, (args: Real[], run: Run) => Real>> = {
  exp: ([x]) => nonzero(x.exp()),
  erfc: ([x]) => nonzero(x.erfc()),
  expint: ([x]) => nonzero(x.neg().eint().neg()),
  log: ([x], run) => {
    // The logarithm of a number near 1 cancels as x − 1 does.
    sum([x, run.one.neg()], run);
    return x.ln();
  },
  step: ([x], { mpfr }) => mpfr.Float(x.greaterThan(0) ? 1 : 0),
  floor: ([x], run) => floor(x, run),
  parity: ([x], run) => floor(x, run).div(2).frac().mul(2),
  besseli: ([order, x], run) => besselSeries(order, x, 1, run),
  besselj: ([order, x], run) => (order.isInteger() ? x.jn(order.toNumber()) : besselSeries(order, x, -1, run)),
};

/** The other functions are methods of MPFR's numbers by the same name. */
type Method = 'sqrt' | 'sin' | 'cos' | 'sinh' | 'cosh' | 'erf' | 'gamma' | 'digamma';

const fraction = ({ n, d }: Rational, mpfr: Mpfr): Real => mpfr.Float(String(n)).div(mpfr.Float(String(d)));

function valueOfNode(formula: Formula, run: Run): Real {
  const value = (part: Formula): Real => checked(valueOfNode(part, run));
  switch (formula.kind) {
    case 'number':
      return fraction(formula.value, run.mpfr);
    case 'symbol':
      return run.symbols[formula.name];
    case 'sum':
      return sum(formula.terms.map(value), run);
    case 'product':
      // Past a step that is zero, the other factors may have no real value.
      return formula.factors.reduce((x, factor) => (x.isZero() ? x : checked(x.mul(value(factor)))), run.one);
    case 'negate':
      return value(formula.operand).neg();
    case 'reciprocal':
      return run.one.div(value(formula.operand));
    case 'power':
      return nonzero(value(formula.base).pow(value(formula.exponent)));
    case 'call': {
      if (formula.name === 'series') {
        return series((n) => {
          run.symbols.n = run.mpfr.Float(n);
          return value(formula.args[0]);
        }, run);
      }
      const args = formula.args.map(value);
      return FUNCTIONS[formula.name]?.(args, run) ?? args[0][formula.name as Method]();
    }
  }
}

/** About `digits` digits of x. MPFR's wrapper would print every zero of a huge or tiny number. */
function toDecimal(x: Real, digits: number, mpfr: Mpfr): Decimal {
  if (x.isZero()) return new Decimal(0);
  const tens = Math.round(x.exponent() / BITS_PER_DIGIT) - digits;
  return new Decimal(`${x.div(mpfr.Float(tens).exp10()).toInteger().toString()}e${tens}`);
}

function evaluate(original: Formula, t: Rational, bits: number, digits: number): { value: Decimal; cancelled: number } {
  return withMpfr(bits, (mpfr) => {
    const symbols = { t: fraction(t, mpfr), pi: mpfr.Pi(), EulerGamma: mpfr.EulerConstant() };
    const run: Run = { mpfr, bits, one: mpfr.Float(1), symbols, cancelled: 0, termsLeft: MAX_TERMS };
    const value = toDecimal(checked(valueOfNode(original, run)), digits + 3, mpfr);
    return { value, cancelled: run.cancelled };
  });
}

/**
 * The original at t to `digits` digits, or undefined where that is out of reach. The precision rises until it covers
 * the cancellation that was seen and two precisions agree. Agreement alone would accept 0 for (1 + e^−5000) − 1.
 */
export function closedForm(original: Formula, t: Rational, digits: number): Decimal | undefined {
  const needed = Math.ceil(digits * BITS_PER_DIGIT) + 32;
  let previous: Decimal | undefined;
  try {
    for (let bits = needed + 32; bits <= needed + MAX_BITS;) {
      const { value, cancelled } = evaluate(original, t, bits, digits);
      const isCovered = bits >= needed + cancelled;
      if (
        isCovered &&
        previous
          ?.minus(value)
          .abs()
          .lte(value.abs().times(`1e-${digits}`))
      )
        return value;
      previous = isCovered ? value : undefined;
      bits = isCovered ? bits + 64 : needed + 32 + 2 * cancelled;
    }
  } catch (error) {
    if (!(error instanceof OutOfReach)) throw error;
  }
  return undefined;
}
