/** The transforms of a problem's functions of time and of its operators in time, along vertical lines. */
import { toText } from '../../formula/print';
import type { Formula } from '../../formula/tree';
import { Cache, memoize } from '../../numbers/memoize';
import { type Complex, power, times } from '../../operators/linear/vector';
import { landmarksOf } from '../problem/crossings';
import type { TimeOperator } from '../problem/linear-form';
import { compile } from '../problem/real';
import { closedForm } from './closed-form';
import type { LineForTimes, SortedTimes } from './fit';
import type { Symbols } from './poles';
import { sampledTransform } from './sampled';

/** The transform of a scalar function of time. */
export interface Signal {
  /** At s = abscissa + iω. */
  readonly at: (omega: number) => Complex;
  /** It has no singularity near the line above this. */
  readonly height: number;
  /** Its values keep their relative accuracy up to here. */
  readonly reach: number;
}

/** Transforms for some times. It remembers them, as each resolution asks for the same ones. */
export interface Transformer extends SortedTimes {
  signal(formula: Formula, abscissa: number, isKernel?: boolean): Signal;
}

/** Tuned: far enough for any two powers of s to have crossed, and near enough for s² not to overflow. */
const EXACT_REACH = 1e100;
/** Tuned: in units of 1/(first time): above these, a transform may sink into its rounding errors. */
const [SAMPLED_REACH, CLOSED_REACH] = [1e6, 1e12];
/** Tuned: they are trusted to this multiple of the data's frequency at least. */
const REACH_PER_HEIGHT = 8;
/** Tuned: the taper on the line starts this factor above a frequency of the data, so as to pass all of its peak. */
const POLE_MARGIN = 1.25;
/** Tuned: what is kept of each function's transform. */
const [REMEMBERED_LINES, REMEMBERED_NODES] = [8, 16_384];

function sampledSignal(formula: Formula, line: LineForTimes, isKernel: boolean): Signal {
  const f = compile(formula, ['t']);
  const at = (t: number): Float64Array => Float64Array.of(f([t]));
  const source = { name: toText(formula), at, landmarks: landmarksOf(formula, 't', [0, 2 * line.last]), isKernel };
  const { shapes, amplitudes, height } = sampledTransform(source, line);
  const valueAt = (omega: number): Complex => {
    const { re, im } = amplitudes(omega);
    return shapes.length === 0 ? { re: 0, im: 0 } : { re: re[0] * shapes[0][0], im: im[0] * shapes[0][0] };
  };
  return { at: valueAt, height, reach: SAMPLED_REACH / line.first };
}

/** The function's transform along the line at any abscissa. */
function signalsOf(formula: Formula, span: SortedTimes, isKernel: boolean): (abscissa: number) => Signal {
  const closed = closedForm(formula, span.last);
  return memoize(REMEMBERED_LINES, (abscissa: number): Signal => {
    const { at, height, reach } = closed
      ? { ...closed, at: (omega: number) => closed.at({ re: abscissa, im: omega }), reach: CLOSED_REACH / span.first }
      : sampledSignal(formula, { ...span, abscissa }, isKernel);
    return {
      at: memoize(REMEMBERED_NODES, at),
      height: POLE_MARGIN * height,
      reach: Math.max(reach, REACH_PER_HEIGHT * height),
    };
  });
}

export function transformer(instants: readonly number[]): Transformer {
  const span = { times: instants, first: instants[0], last: instants[instants.length - 1] };
  const known = new Cache<string, (abscissa: number) => Signal>();
  const signal = (formula: Formula, abscissa: number, isKernel: boolean = false): Signal =>
    known.of(`${isKernel} ${toText(formula)}`, () => signalsOf(formula, span, isKernel))(abscissa);
  return { ...span, signal };
}

/** s^order times the transforms of the kernels. */
export function operatorSignal({ order, kernels }: TimeOperator, transforms: Transformer, abscissa: number): Signal {
  const factors = kernels.map((kernel) => transforms.signal(kernel, abscissa, true));
  const powerAt = (s: Complex): Complex => (order === 2 ? times(s, s) : power(s, order));
  return {
    at: (omega) =>
      factors.reduce((value, factor) => times(value, factor.at(omega)), powerAt({ re: abscissa, im: omega })),
    height: Math.max(0, ...factors.map(({ height }) => height)),
    reach: Math.min(EXACT_REACH, ...factors.map(({ reach }) => reach)),
  };
}

export function symbolsOf(operators: readonly TimeOperator[], transforms: Transformer, abscissa: number): Symbols {
  const signals = operators.map((operator) => operatorSignal(operator, transforms, abscissa));
  return {
    abscissa,
    at: (omega) => signals.map((signal) => signal.at(omega)),
    height: Math.max(...signals.map(({ height }) => height)),
    reach: Math.min(...signals.map(({ reach }) => reach)),
  };
}
