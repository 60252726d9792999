/** Calls whose value follows from f(t), the original of F. */
import { Decimal } from 'decimal.js';
import { binary } from '../../../src/numbers/binary';
import type { Call } from '../cases';
import type { Answer } from '../judge';
import { type Draw, constant, rounded } from './blocks';
import type { Problem } from './cases';
import { evaluatorOf, isComplex, substitute } from './evaluate';
import { answerOf } from './line';

/** A call that gives factor·f(t) + offset, with f conjugated first if so marked. */
export interface Variant {
  readonly call: Call;
  readonly factor?: string;
  readonly offset?: string;
  readonly conjugated?: boolean;
}

/** Enough digits that the identities add next to no error of their own. */
const Wide = Decimal.clone({ defaults: true, precision: 70 });
const WIDE = binary(256);

/** Times on both sides of t, with digits enough to miss every break. */
const otherTimes = ({ random, t }: Draw): string[] =>
  [random.across(0.01, 1), random.across(0.5, 2), random.across(1, 3)].map((ratio) => `${rounded(t * ratio, 7)}`);

export const IDENTITIES: Readonly<Record<string, (problem: Problem) => Variant>> = {
  scaling({ call, draw }) {
    const [unit, size] = [constant(draw, 1e-9, 1e9), constant(draw, 1e-9, 1e9)];
    const formula = `${size}*${substitute(call.formula, `(${unit}*s)`)}`;
    return { call: { ...call, formula, t: Wide.mul(call.t, unit).toString() }, factor: `${size}/${unit}` };
  },
  shift({ call, draw, principal }) {
    const a = `${draw.random.pick(['+', '+', '-'])}${constant(draw, 0.01 / draw.t, 100 / draw.t)}`;
    // A shift along the imaginary axis can move large real s across the cut of a formula that is not principal.
    const by = draw.random.chance(0.3) && principal === call.formula ? `${a}*i` : a;
    return { call: { ...call, formula: substitute(call.formula, `(s${by})`) }, factor: `exp(-(0${by})*${call.t})` };
  },
  delay({ call, draw }) {
    const lag = constant(draw, draw.t / 100, draw.t * 10);
    return { call: { ...call, formula: `exp(-${lag}*s)*${call.formula}`, t: Wide.add(call.t, lag).toString() } };
  },
  linearity({ call, draw }) {
    const rate = constant(draw, 0.1 / draw.t, 1e6 / draw.t);
    const factor = draw.random.pick(['2', '(-0.5)', 'i', '(1+2*i)']);
    const formula = `1/(s+${rate})+${factor}*${call.formula}`;
    return { call: { ...call, formula }, factor, offset: `exp(-${rate}*${call.t})` };
  },
  conjugation({ call }) {
    if (!isComplex(call.formula)) return { call: { ...call, formula: `(1-i)*${call.formula}` }, factor: '1-i' };
    const formula = call.formula.replace(/(\d)i\b/g, '$1*i').replace(/\bi\b/g, '(-i)');
    return { call: { ...call, formula }, conjugated: true };
  },
  integral({ call }) {
    const formula = call.formula.endsWith('/s') ? call.formula.slice(0, -2) : `s*${call.formula}`;
    return { call: { ...call, formula, derivative: -1 } };
  },
  array: ({ call, draw }) => ({ call: { ...call, beside: otherTimes(draw) } }),
  prepared: ({ call, draw }) => ({ call: { ...call, after: otherTimes(draw) } }),
};

const valueOf = (text: string): Answer => answerOf(evaluatorOf(text, WIDE)(WIDE.one));

/** What a variant must give, if f(t) is as stated. */
export function follow({ factor = '1', offset = '0', conjugated }: Variant, f: Answer): Answer {
  const [k, b] = [valueOf(factor), valueOf(offset)];
  const [re, im] = [new Wide(f.value), new Wide(f.imag ?? 0).times(conjugated ? -1 : 1)];
  const size = Wide.hypot(k.value, k.imag!);
  const rounding = size.times(Wide.hypot(re, im)).plus(b.value.abs()).times('1e-60');
  return {
    value: re.times(k.value).minus(im.times(k.imag!)).plus(b.value),
    imag: re.times(k.imag!).plus(im.times(k.value)),
    error: size.times(f.error).plus(rounding),
  };
}
