/**
 * What exp and log need at one fixed-point width: e^x and e^(ix) on a grid of spacing 2^−GRID_BITS, and series for
 * the step from the grid. A grid point is split into a few digits, each with a table that fills as it is used.
 */
import { memoize } from '../memoize';
import { fixedLn2, fixedPi } from './constants';
import { big, squareRoot, THREE_PRODUCTS_FROM } from './integer';
import { prepareSeries, type SeriesSum, type TermRatio } from './series';

/** Derived: grid points below 2 then have indices that fit a 32-bit integer. */
export const GRID_BITS = 30;

/** A complex number in fixed point. */
export interface Pair {
  readonly re: bigint;
  readonly im: bigint;
}

export interface Tables {
  /** Bits after the point. */
  readonly width: number;
  readonly point: bigint;
  readonly ln2: bigint;
  readonly halfPi: bigint;
  /** factor·e^x at the grid point x with this index, for 0 ≤ x < 2. */
  grow(factor: bigint, index: number): bigint;
  /** factor·e^(ix) likewise. */
  turn(factor: Pair, index: number): Pair;
  /** e^x for x within a grid step of 0. */
  exp(x: bigint): bigint;
  /** e^(ix) likewise. */
  unit(x: bigint): Pair;
  /** atanh(x)/x for such x, as a function of x². */
  readonly atanhc: SeriesSum;
}

const EXP: TermRatio = (k) => [1, k];
const COS: TermRatio = (k) => [-1, 2 * k * (2 * k - 1)];
const SINC: TermRatio = (k) => [-1, 2 * k * (2 * k + 1)];
const SINHC: TermRatio = (k) => [1, 2 * k * (2 * k + 1)];
const ATANHC: TermRatio = (k) => [2 * k - 1, 2 * k + 1];

/** Tuned: long numbers get more and smaller tables, which keeps one width within a few megabytes. */
const digitBitsAt = (width: number): number => (width <= 1024 ? 10 : width <= 50_000 ? 6 : 3);

/** Tuned: squaring doubles an error, so the powers of two on the grid are made with this many more bits. */
const SQUARING_GUARD = GRID_BITS + 8;

const realProduct = (x: bigint, y: bigint, point: bigint): bigint => (x * y) >> point;

const pairProduct = (x: Pair, y: Pair, point: bigint): Pair => ({
  re: (x.re * y.re - x.im * y.im) >> point,
  im: (x.re * y.im + x.im * y.re) >> point,
});

function longPairProduct(x: Pair, y: Pair, point: bigint): Pair {
  const reals = x.re * y.re;
  const imaginaries = x.im * y.im;
  return { re: (reals - imaginaries) >> point, im: ((x.re + x.im) * (y.re + y.im) - reals - imaginaries) >> point };
}

/** The function (factor, index) ↦ factor·base^index. `base` has SQUARING_GUARD extra bits, which `trim` removes. */
function powerTable<V>(
  base: V,
  product: (x: V, y: V, point: bigint) => V,
  trim: (x: V) => V,
  width: number,
): (factor: V, index: number) => V {
  const point = big(width);
  const digitBits = digitBitsAt(width);
  const emptyTable = (): (V | undefined)[] => new Array<V | undefined>(2 << digitBits).fill(undefined);
  const tables = Array.from({ length: GRID_BITS / digitBits }, emptyTable);
  for (let bit = 0, power = base; bit <= GRID_BITS; bit++, power = product(power, power, big(width + SQUARING_GUARD))) {
    const level = Math.min(Math.floor(bit / digitBits), tables.length - 1);
    tables[level][1 << (bit - level * digitBits)] = trim(power);
  }
  const entry = (table: (V | undefined)[], digit: number): V =>
    (table[digit] ??= product(entry(table, digit & (digit - 1)), entry(table, digit & -digit), point));

  return (factor: V, index: number): V => {
    for (let level = 0; index !== 0; level++) {
      const digit = level === tables.length - 1 ? index : index & ((1 << digitBits) - 1);
      if (digit !== 0) factor = product(factor, entry(tables[level], digit), point);
      index = (index - digit) >> digitBits;
    }
    return factor;
  };
}

/** e^h and e^(ih) for the grid step h, whose Taylor terms need no long multiplication. */
function gridStep(width: number): { growth: bigint; rotation: Pair } {
  const byPhase = [0n, 0n, 0n, 0n];
  for (let k = 0, term = 1n << big(width); term !== 0n; k++) {
    byPhase[k % 4] += term;
    term = (term >> big(GRID_BITS)) / big(k + 1);
  }
  const [a, b, c, d] = byPhase;
  return { growth: a + b + c + d, rotation: { re: a - c, im: b - d } };
}

/** Tuned: from this width on, a cosine is quicker as the square root of 1 − sin² than from its own series. */
const COSINE_BY_ROOT_FROM = 700;

function nearZero(width: number): Pick<Tables, 'exp' | 'unit'> {
  const point = big(width);
  const sinc = prepareSeries(SINC, 2 * GRID_BITS, width);
  if (width < COSINE_BY_ROOT_FROM) {
    const cos = prepareSeries(COS, 2 * GRID_BITS, width);
    const unit = (x: bigint): Pair => {
      const square = (x * x) >> point;
      return { re: cos(square), im: (sinc(square) * x) >> point };
    };
    return { exp: prepareSeries(EXP, GRID_BITS, width), unit };
  }
  const sinhc = prepareSeries(SINHC, 2 * GRID_BITS, width);
  const oneSquared = 1n << big(2 * width);
  return {
    exp(x: bigint): bigint {
      const sinh = (sinhc((x * x) >> point) * x) >> point;
      return sinh + squareRoot(oneSquared + sinh * sinh, width);
    },
    unit(x: bigint): Pair {
      const sin = (sinc((x * x) >> point) * x) >> point;
      return { re: squareRoot(oneSquared - sin * sin, width), im: sin };
    },
  };
}

function makeTables(width: number): Tables {
  const { growth, rotation } = gridStep(width + SQUARING_GUARD);
  const trim = (x: bigint): bigint => x >> big(SQUARING_GUARD);
  const trimPair = ({ re, im }: Pair): Pair => ({ re: trim(re), im: trim(im) });
  return {
    width,
    point: big(width),
    ln2: fixedLn2(width),
    halfPi: fixedPi(width - 1),
    grow: powerTable(growth, realProduct, trim, width),
    turn: powerTable(rotation, width < THREE_PRODUCTS_FROM ? pairProduct : longPairProduct, trimPair, width),
    ...nearZero(width),
    atanhc: prepareSeries(ATANHC, 2 * GRID_BITS, width),
  };
}

const tablesOfWidth = memoize(24, makeTables);

/** Tuned: the bits for the roundings in exp and log. Long numbers take more terms and more tables. */
const roundingRoom = (bits: number): number => (bits < 2048 ? 14 : 20);

/** Tables that leave room for the roundings of a `bits`-bit result. Nearby precisions share them. */
export function tablesFor(bits: number): Tables {
  // A BigInt costs by its 64-bit words, so the last one is filled, less two bits for the part before the point.
  const needed = bits + roundingRoom(bits);
  // Long widths go in steps of a sixteenth to a thirty-second of themselves.
  const step = Math.max(64, 1 << (27 - Math.clz32(needed)));
  return tablesOfWidth(Math.ceil(needed / step) * step - 2);
}
