/**
 * Where the poles of the transformed solution lie, as far as a vertical line needs to know.
 *
 * A mode of the space operators turns the equation into a scalar one, d(s) = Σ mode[g]·symbol[g](s), whose zeros are
 * poles. Since d(s) tends to a power s^q, the argument principle counts those right of a line from the turn of d along
 * it: (qπ − turn)/2π. A quick turn marks a pole near the line.
 */
import { type Complex, divide, modulus } from '../../operators/linear/vector';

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

export interface Survey {
  /** Whether any pole lies right of the line. */
  readonly unstable: boolean;
  /** No pole near the line lies above this. */
  readonly height: number;
}

/** A pole on the negative axis turns d by 0.35 in an octave, and one within 30° of the line by over 1. */
const QUICK_TURN = 1;
/** Past this multiple of the abscissa only a crossing of two powers is left to find, so the steps lengthen. */
const FAR = 1e12;
/** Steps of half the abscissa are taken up to the kernels' height, but no more of them than this. */
const MOST_EVEN_STEPS = 20_000;
const MOST_HALVINGS = 40;

function ordinates({ abscissa, height, reach }: Symbols): number[] {
  const step = Math.max(abscissa / 2, height / MOST_EVEN_STEPS);
  const omegas = [0];
  for (
    let omega = step;
    omega < reach / 2;
    omega = omega < height ? omega + step : omega * (omega < FAR * abscissa ? 2 : 1e4)
  ) {
    omegas.push(omega);
  }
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

function angleBetween(from: Complex, to: Complex): number {
  const { re, im } = divide(to, from);
  return Math.atan2(im, re);
}

/** How far d turns between two ordinates. A large turn is split, since its direction could be mistaken. */
function turnOf(
  d: (omega: number) => Complex,
  low: number,
  high: number,
  from: Complex,
  to: Complex,
  depth = 0,
): number {
  const turn = angleBetween(from, to);
  if (!(Math.abs(turn) > Math.PI / 2) || depth === MOST_HALVINGS) return turn;
  const middle = (low + high) / 2;
  const value = d(middle);
  return turnOf(d, low, middle, from, value, depth + 1) + turnOf(d, middle, high, value, to, depth + 1);
}

export function survey(modes: readonly Mode[], symbols: Symbols): Survey {
  const { abscissa } = symbols;
  const omegas = ordinates(symbols);
  const table = omegas.map(symbols.at);
  let height = 0;
  for (const mode of modes) {
    // The lower half of the line is the upper half for the conjugate mode.
    const sides = mode.every(({ im }) => im === 0) ? [mode] : [mode, mode.map(({ re, im }) => ({ re, im: -im }))];
    let zerosOnRight = 0;
    for (const side of sides) {
      const values = table.map((row) => characteristic(side, row));
      const d = (omega: number): Complex => characteristic(side, symbols.at(omega));
      let total = 0;
      for (let k = 1; k < omegas.length; k++) {
        const turn = turnOf(d, omegas[k - 1], omegas[k], values[k - 1], values[k]);
        if (Math.abs(turn) > QUICK_TURN && omegas[k] < FAR * abscissa) height = Math.max(height, 2 * omegas[k]);
        total += turn;
      }
      const exponent = Math.log2(modulus(values[values.length - 1]) / modulus(values[values.length - 2]));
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
export function rightOfPoles(surveyAt: (abscissa: number) => Survey, floor: number, ceiling: number): Poles {
  let [low, high] = [floor, floor];
  let found = surveyAt(high);
  while (found.unstable) {
    if (high > ceiling) return { abscissa: Infinity, height: 0 };
    [low, high] = [high, 4 * high];
    found = surveyAt(high);
  }
  while (high - low > Math.max(floor, high / 1000)) {
    const middle = (low + high) / 2;
    const trial = surveyAt(middle);
    if (trial.unstable) low = middle;
    else [high, found] = [middle, trial];
  }
  return { abscissa: high, height: found.height };
}
