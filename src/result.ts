/** The public answer: a checked value rounded to the digits asked for, with a bound that covers the rounding. */
import type { Decimal } from 'decimal.js';
import type { Binary } from './numbers/arithmetic';
import { binary } from './numbers/binary';
import { boundToDecimal, toDecimal } from './numbers/decimal-io';
import { BITS_PER_DIGIT, type Bounded, logAdd } from './numbers/log-scale';

/** What a Result is made from: a value with log₂ of its error bound, and how it was found. */
export interface Finding extends Bounded<Binary> {
  readonly real: boolean;
  readonly method: string;
  readonly evaluations: number;
  readonly parameters: Readonly<Record<string, number | string>>;
  readonly notes: readonly string[];
  /** The value is lost in its error, far below any size that the input could explain: it is taken for zero. */
  readonly vanishes?: boolean;
}

/** |value + i·imag − f(t)| ≤ error ≤ 10^(1−digits)·|f(t)|. */
export class Result {
  readonly value: Decimal;
  /** Present where the original is complex. */
  declare readonly imag?: Decimal;
  readonly error: Decimal;
  /** The method that ran. */
  readonly method: string;
  /** How often F was evaluated for this value. */
  readonly evaluations: number;
  /** What was chosen for the method. */
  readonly parameters: Readonly<Record<string, number | string>>;
  /** What mattered, and what was assumed or left out. */
  readonly notes: string[];

  /** @internal */
  constructor(value: Decimal, imag: Decimal | undefined, error: Decimal, finding: Finding, notes: readonly string[]) {
    this.value = value;
    if (imag) this.imag = imag;
    this.error = error;
    this.method = finding.method;
    this.evaluations = finding.evaluations;
    this.parameters = finding.parameters;
    this.notes = [...notes];
  }

  /** The value alone, as `a` or `a + bi`. */
  toString(): string {
    const imag = this.imag?.toString();
    return imag === undefined
      ? this.value.toString()
      : `${this.value.toString()} ${imag.startsWith('-') ? `- ${imag.slice(1)}` : `+ ${imag}`}i`;
  }
}

/** The relative accuracy that a value needs, in bits, to be rounded to `digits` within the promise. */
export const bitsFor = (digits: number): number => digits * BITS_PER_DIGIT + 1;

/** `toDecimal` is within this share of a unit in the last place. */
const ROUNDING = Math.log2(0.51);

/** One part of a complex value, rounded at the decimal place 10^place, so that it shows no digit that is noise. */
function roundedAt(mantissa: bigint, exp: number, place: number): Decimal {
  const size = binary(64).log2Abs({ re: mantissa, im: 0n, exp }) / BITS_PER_DIGIT;
  if (size < place - Math.log10(2)) return toDecimal(0n, 0, 1);
  return toDecimal(mantissa, exp, Math.max(1, toDecimal(mantissa, exp, 17).e - place + 1));
}

export function resultOf(finding: Finding, digits: number): Result {
  const { re, im, exp } = finding.value;
  const zero = finding.vanishes || (re === 0n && (finding.real || im === 0n));
  if (zero) {
    const bound = logAdd(finding.error, binary(64).log2Abs(finding.value));
    const error = boundToDecimal(bound);
    const notes =
      bound === -Infinity
        ? finding.notes
        : [...finding.notes, `f(t) is taken for zero: it is smaller than ${error.toString()}`];
    return new Result(toDecimal(0n, 0, 1), finding.real ? undefined : toDecimal(0n, 0, 1), error, finding, notes);
  }
  const reLeads = finding.real || (re < 0n ? -re : re) >= (im < 0n ? -im : im);
  const leading = toDecimal(reLeads ? re : im, exp, digits);
  const place = leading.e + 1 - digits;
  const other = finding.real ? undefined : roundedAt(reLeads ? im : re, exp, place);
  const rounding = place * BITS_PER_DIGIT + ROUNDING + (other ? 0.5 : 0);
  const error = boundToDecimal(logAdd(rounding, finding.error + 1));
  return reLeads
    ? new Result(leading, other, error, finding, finding.notes)
    : new Result(other as Decimal, leading, error, finding, finding.notes);
}
