/**
 * Where the poles of the transformed solution lie, as far as a vertical line needs to know.
 *
 * A mode of the space operators turns the equation into a scalar one, d(s) = Σ mode[g]·symbol[g](s), whose zeros are
 * poles. Since d(s) tends to a power s^q, the argument principle counts those right of a line from the turn of d along
 * it: (qπ − turn)/2π. A quick turn marks a pole near the line.
 */
import { followAngle } from '../../analysis/zeros/winding';
import { lastWhere } from '../../numbers/search';
import { type Complex, EPSILON, divide, modulus } from '../../operators/linear/vector';

/** What each operator in time is multiplied by. */
export type Mode = readonly Complex[];

/** The transforms of the operators in time, along one line. */
export interface Symbols {
  readonly abscissa: number;
  readonly at: (omega: number) => readonly Complex[];
  /** The kernels have no singularity near the line above this. */
  readonly height: number;
  /** The symbols can be trusted up to here. */
  readonly reach: number;
}

export interface PolesByLine {
  /** Whether any pole lies right of the line. */
  readonly unstable: boolean;
  /** No pole near the line lies above this. */
  readonly height: number;
}

/** Tuned: a pole on the negative axis turns d by 0.35 in an octave, and one within 30° of the line by over 1. */
const QUICK_TURN = 1;
/** Tuned: past this multiple of the abscissa only a crossing of two powers is left to find, so the steps lengthen. */
const FAR = 1e12;
/** Tuned: each ordinate is then this many times the last. */
const FAR_RATIO = 1e4;
/** Tuned: steps of half the abscissa are taken up to the kernels' height, but no more of them than this. */
const MOST_EVEN_STEPS = 20_000;
/** Tuned: a step that still turns far after this many halvings has a jump in it, which is taken as it is. */
const MOST_HALVINGS = 40;

function ordinates({ abscissa, height, reach }: Symbols): number[] {
  const step = Math.max(abscissa / 2, height / MOST_EVEN_STEPS);
  const omegas = [0];
  const after = (omega: number): number =>
    omega < height ? omega + step : omega * (omega < FAR * abscissa ? 2 : FAR_RATIO);
  for (let omega = step; omega < reach / 2; omega = after(omega)) omegas.push(omega);
  return [...omegas, reach / 2, reach];
}

export function characteristic(mode: Mode, symbols: readonly Complex[]): Complex {
  let [re, im] = [0, 0];
  for (let g = 0; g < mode.length; g++) {
    re += mode[g].re * symbols[g].re - mode[g].im * symbols[g].im;
    im += mode[g].re * symbols[g].im + mode[g].im * symbols[g].re;
  }
  return { re, im };
}

interface Sample {
  readonly omega: number;
  readonly value: Complex;
}

/** How far d turns between two samples. A large turn is split, since its direction could be mistaken. */
function turnBetween(sampleAt: (omega: number) => Sample, low: Sample, high: Sample): number {
  const shortest = (high.omega - low.omega) * 2 ** -MOST_HALVINGS;
  let total = 0;
  const step = (from: Sample, to: Sample): Sample | undefined => {
    const { re, im } = divide(to.value, from.value);
    const turn = Math.atan2(im, re);
    if (Math.abs(turn) > Math.PI / 2 && to.omega - from.omega > Math.max(shortest, EPSILON * to.omega))
      return undefined;
    total += turn;
    return to;
  };
  followAngle(low, high, step, (from, to) => sampleAt((from.omega + to.omega) / 2));
  return total;
}

export function survey(modes: readonly Mode[], symbols: Symbols): PolesByLine {
  const { abscissa } = symbols;
  const omegas = ordinates(symbols);
  const table = omegas.map(symbols.at);
  let height = 0;
  for (const mode of modes) {
    // The lower half of the line is the upper half for the conjugate mode.
    const sides = mode.every(({ im }) => im === 0) ? [mode] : [mode, mode.map(({ re, im }) => ({ re, im: -im }))];
    let zerosOnRight = 0;
    for (const side of sides) {
      const samples = table.map((row, k) => ({ omega: omegas[k], value: characteristic(side, row) }));
      const sampleAt = (omega: number): Sample => ({ omega, value: characteristic(side, symbols.at(omega)) });
      let total = 0;
      for (let k = 1; k < omegas.length; k++) {
        const turn = turnBetween(sampleAt, samples[k - 1], samples[k]);
        if (Math.abs(turn) > QUICK_TURN && omegas[k] < FAR * abscissa) height = Math.max(height, 2 * omegas[k]);
        total += turn;
      }
      const [before, last] = samples.slice(-2).map(({ value }) => modulus(value));
      const exponent = Math.log2(last / before);
      zerosOnRight += (exponent / 2 - total / Math.PI) / sides.length;
    }
    if (zerosOnRight > 0.5) return { unstable: true, height };
  }
  return { unstable: false, height };
}

/** A line right of all poles, and the height of the highest pole near it. */
export interface Poles {
  readonly abscissa: number;
  readonly height: number;
}

/** Searches from `floor` on, to within that much or a thousandth. The abscissa is infinite past `ceiling`. */
export function rightOfPoles(surveyAt: (abscissa: number) => PolesByLine, floor: number, ceiling: number): Poles {
  let [low, high, height] = [floor, floor, 0];
  const isStable = (abscissa: number): boolean => {
    const found = surveyAt(abscissa);
    if (!found.unstable) height = found.height;
    return !found.unstable;
  };
  for (; !isStable(high); [low, high] = [high, 4 * high]) if (high > ceiling) return { abscissa: Infinity, height: 0 };
  const abscissa = lastWhere(isStable, high, low, (right, left) => right - left <= Math.max(floor, right / 1000));
  return { abscissa, height };
}
