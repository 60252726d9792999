/**
 * What enclosures establish about a transform to the right of a contour and beyond its ends: where it is analytic, how
 * far a path may bend to the left, and how much the rest of the Bromwich integral can add. No list of singularities is
 * used. A `side` is 1 for the upper half plane and −1 for the lower.
 */
import { type Expression, subexpressions } from '../../formula/expression';
import { LOG } from '../../formula/functions/elementary';
import { horizonOf } from '../../formula/opaque';
import { LIMITS } from '../../limits';
import type { Complex } from '../../numbers/arithmetic';
import { logSum } from '../../numbers/log-scale';
import { memoize } from '../../numbers/memoize';
import { modulus } from '../../numbers/plane';
import type { Asymptotics } from '../infinity/asymptotics';
import { isRealTransform } from '../real';
import { HORIZON } from './cell';
import { type Claim, failureIn, isAnalytic } from './cover';
import { Encloser, Unresolved } from './encloser';
import type { Evaluation } from './evaluation';
import { type Demand, type PathBound, pathBound, sizeAt } from './path-bound';

export type Side = 1 | -1;
export const SIDES: readonly Side[] = [1, -1];

/** F is analytic above `height`, as far as `slope` to the left of the imaginary axis, and e^(st)·F falls off there. */
interface Bend {
  readonly slope: number;
  readonly height: number;
}

/** Tried in turn: a wide bend, one that stays clear of a Gaussian's growth, and two narrow ones. */
const SLOPES = [1.37, 0.68, 0.23, 0.031];
/** At the horizon, log|F| is below this for any power of s, and above it for e^(s^0.18). */
const POLYNOMIAL_GROWTH = 1e30;
/**
 * Where delays keep the path vertical for ever, the integral converges by oscillation alone. It is bounded up to this
 * height over t, which leaves out only what happens within 1e-19·t of a jump.
 */
const HIGHEST_FREQUENCY = 2 ** 64;
/** A later bend is sought this often, and not at all once the ray adds less than this to the logarithm of the bound. */
const [MOST_CORNERS, RAY_EXCESS] = [14, 4];
/** Tuned: no bend is sought below about this height over t. */
const LOWEST_BEND = 24;
const KEPT_ANSWERS = 64;

export class Exterior {
  readonly encloser: Encloser;
  readonly sides: readonly Side[];
  /** Powers and logarithms alone cannot outgrow a power. */
  private readonly hasNoExponential: boolean;
  private readonly bends = new Map<string, Bend | undefined>();
  private readonly heights = new Map<string, number>();
  private readonly tameFrom = new Map<Side, number>();

  constructor(
    readonly expression: Expression,
    asymptotics: Asymptotics,
    /** Then the lower half plane mirrors the upper. */
    readonly isReal = isRealTransform(expression, asymptotics),
  ) {
    this.encloser = new Encloser(expression, asymptotics);
    this.hasNoExponential = subexpressions(expression).every(
      (x) => x.kind !== 'call' || x.variables === 0 || x.entry === LOG,
    );
    this.sides = this.isReal ? [1] : SIDES;
  }

  /** A bound on log|F| at a point of the sheet, close to its value; infinite where F may be singular on the way. */
  sizeAt(point: Complex): number {
    try {
      return sizeAt(this.encloser, this.encloser.enter(point), 0).size;
    } catch (error) {
      if (error instanceof Unresolved) return Infinity;
      throw error;
    }
  }

  /** Whether |F·e^(rate·s)| is at most a power of |s| along the horizon, between points given in units of it. */
  private isTameAlong(corners: readonly (readonly [number, number])[], side: Side, rate: number): boolean {
    const { encloser } = this;
    if (this.hasNoExponential) return true;
    const holds = (evaluation: Evaluation): boolean =>
      evaluation.highest(evaluation.of(encloser.root), rate) < POLYNOMIAL_GROWTH;
    const path = corners.map(([x, y]) => ({ re: x * HORIZON, im: side * y * HORIZON }));
    return path.slice(1).every((end, k) => !failureIn(encloser, [path[k], end], { holds, finest: 0, mostCells: 200 }));
  }

  /** Whether F grows at most like a power in Re s ≥ x, as a transform must. */
  isTameRightOf(x: number, side: Side): boolean {
    if (x >= (this.tameFrom.get(side) ?? Infinity)) return true;
    const isTame = this.isTameAlong(
      [
        [1, 0],
        [1, 1],
        [x / HORIZON, 1],
      ],
      side,
      0,
    );
    if (isTame) this.tameFrom.set(side, x);
    return isTame;
  }

  /** Whether Jordan's lemma lets the Bromwich line be closed all round the left half plane at time t. */
  readonly closesAt = memoize(KEPT_ANSWERS, (t: number): boolean =>
    this.sides.every(
      (side) =>
        this.isTameRightOf(0, side) &&
        this.isTameAlong(
          [
            [0, 1],
            [-1, 1],
            [-1, 0],
          ],
          side,
          t,
        ),
    ),
  );

  /** A point with Re s ≥ x and beyond `height` near which F may be singular, if there is one. */
  singularityBeyond(x: number, height: number, side: Side, claim: Omit<Claim, 'holds'>): Complex | undefined {
    const corners = [
      [HORIZON, height],
      [HORIZON, HORIZON],
      [x, HORIZON],
      [x, height],
    ];
    return this.singularityIn(corners, side, claim);
  }

  private singularityIn(corners: readonly number[][], side: Side, claim: Omit<Claim, 'holds'>): Complex | undefined {
    const polygon = corners.map(([re, y]) => ({ re, im: side * y }));
    return failureIn(this.encloser, side > 0 ? polygon : polygon.reverse(), {
      ...claim,
      holds: isAnalytic(this.encloser),
    });
  }

  /** A height above which F is analytic in the sector between the real axis and a slope; infinite if there is none. */
  private clearHeight(slope: number, side: Side, least: number): number {
    const key = `${side * slope} ${least}`;
    let height = this.heights.get(key) ?? least;
    while (!this.heights.has(key) && height < Infinity) {
      const corners = [
        [0, height],
        [0, HORIZON],
        [-slope * HORIZON, HORIZON],
        [-slope * height, height],
      ];
      const point = this.singularityIn(corners, side, { finest: height / 4, rank: modulus, mostCells: 2000 });
      if (!point) break;
      height = modulus(point) < LIMITS.magnitude * 16 ? Math.max(4 * height, 1.5 * Math.abs(point.im)) : Infinity;
    }
    this.heights.set(key, height);
    return height;
  }

  /** The widest bend that F allows at time t. It need not start below the height `from`. */
  bendAt(t: number, side: Side, from = 0): Bend | undefined {
    const least = 2 ** Math.floor(Math.log2(Math.max(from, LOWEST_BEND / t)));
    for (const rate of [0, t]) {
      const key = `${side} ${rate} ${least}`;
      if (!this.bends.has(key)) {
        if (this.bends.size > KEPT_ANSWERS) this.bends.clear();
        this.bends.set(key, this.findBend(side, rate, least));
      }
      if (this.bends.get(key)) return this.bends.get(key);
    }
    return undefined;
  }

  private findBend(side: Side, rate: number, least: number): Bend | undefined {
    for (const slope of this.isTameRightOf(0, side) ? SLOPES : []) {
      const height = this.isTameAlong(
        [
          [0, 1],
          [-slope, 1],
        ],
        side,
        rate,
      )
        ? this.clearHeight(slope, side, least)
        : Infinity;
      if (height < Infinity) return { slope, height };
    }
    return undefined;
  }

  /**
   * Bounds ∫|F(s)·e^(t·(s − x))|·|ds| from x + i·from to infinity, for t = `demand.rate` or later. The path is vertical
   * until it can bend left, and it bends later for as long as that lowers the bound.
   */
  tailBound(
    x: number,
    from: number,
    side: Side,
    demand: Demand,
    bend = this.bendAt(demand.rate, side, side * from),
  ): PathBound {
    const at = (height: number): Complex => ({ re: x, im: side * height });
    const start = side * from;
    if (!bend) {
      const top = Math.min(HORIZON, Math.max(HIGHEST_FREQUENCY / demand.rate, horizonOf(this.expression), 4 * start));
      return this.isTameRightOf(x, side)
        ? this.verticalBound(x, from, side * top, demand)
        : { bound: Infinity, peak: at(HORIZON) };
    }
    const shift = demand.rate * x;
    const far = { re: -bend.slope * HORIZON, im: side * HORIZON };
    let best: PathBound = { bound: Infinity, peak: at(start) };
    let below: PathBound = { bound: -Infinity, peak: at(start) };
    let [reached, corner] = [start, Math.max(start, bend.height, Math.abs(x) / bend.slope)];
    for (
      let tries = 0;
      tries < MOST_CORNERS && corner < LIMITS.magnitude * 1e6;
      tries++, corner *= 4 * 2 ** (tries >> 1)
    ) {
      if (corner > reached)
        below = joined(
          below,
          this.verticalBound(x, side * reached, side * corner, {
            ...demand,
            enough: Math.max(demand.enough, below.bound - 1),
          }),
        );
      reached = corner;
      if (!(below.bound < best.bound)) break;
      const enough = Math.max(demand.enough, below.bound - 1);
      const ray = pathBound(this.encloser, [at(corner), far], {
        rate: demand.rate,
        enough: enough + shift,
        ceiling: Math.min(demand.ceiling, best.bound) + shift,
      });
      const whole = joined(below, { bound: ray.bound - shift, peak: ray.peak });
      const hasGained = whole.bound < best.bound - 1;
      if (whole.bound < best.bound) best = whole;
      if (whole.bound < enough + RAY_EXCESS || (!hasGained && best.bound < Infinity)) break;
    }
    return best.bound < Infinity || below.bound < Infinity ? best : below;
  }

  /** Bounds ∫|F|·|ds| between two heights on the line Re s = x. */
  verticalBound(x: number, from: number, to: number, { enough, ceiling }: Demand): PathBound {
    const path = [from, to].map((im) => ({ re: x, im }));
    return pathBound(this.encloser, path, { rate: 0, enough, ceiling });
  }
}

const joined = (a: PathBound, b: PathBound): PathBound => ({
  bound: logSum(a.bound, b.bound),
  peak: b.bound > a.bound ? b.peak : a.peak,
});
