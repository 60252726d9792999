/**
 * Finds every zero of a function in a convex cell where it is analytic. The argument principle counts
 * them; Newton's method, started from the cell's edge, looks for them; and the cell is halved until the
 * two agree. So a zero is never missed for being hard to find. The count is rigorous: each step along the
 * edge is one over which the function is enclosed away from zero.
 */
import { derivative } from '../../formula/calculus';
import { MOST_BITS, inputBits } from '../../formula/constants';
import { Evaluator } from '../../formula/evaluator';
import type { Expression } from '../../formula/expression';
import { type Probe, isClear, probeOf, quotient } from '../../formula/probe';
import { type Program, compile } from '../../formula/program';
import { Obstructed, type Position, type Sheet, Walker } from '../../formula/sheet';
import type { Arithmetic, Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { double } from '../../numbers/double';
import type { Bounded } from '../../numbers/log-scale';
import { TURN, distance, minus, modulus, nearest, plus, polar, reciprocal, scaled } from '../../numbers/plane';
import { diameterOf } from '../enclosure/cell';
import { Encloser } from '../enclosure/encloser';
import type { Anchor } from '../enclosure/evaluation';
import type { Asymptotics } from '../infinity/asymptotics';
import { type Root, polisher } from '../roots/root';
import { type Polygon, centreOf, contains, halves } from './polygon';

/** Newton's method stops at a step this small beside the zero. */
const CONVERGED = 2 ** -42;
/** Zeros in a cell this small beside its position are a multiple zero or a cluster. */
const SMALLEST_CELL = 2 ** -26;
const NEWTON_STEPS = 24;
/** Cutting lines are tilted by these angles in turn, so that they miss zeros on the axes. */
const TILTS = [0.0137, -0.1109, 0.2741];
const MOST_ZEROS = 5000;
/** Tuned: a cut should leave no more than this share of a cell's radius. */
const LEAST_SHRINKING = 0.9;
/** A search that needs more cuts than this is given up, well before the stack is full. */
const DEEPEST = 600;
const MOST_SEEDS = 16;
const HIGHEST_MULTIPLICITY = 6;

interface Seed extends Position {
  /** g′/g. */
  readonly slope: Complex;
}

interface Cell {
  readonly polygon: Polygon;
  readonly count: number;
  readonly edge: readonly Anchor[];
}

/** A function with its derivative, and where its radicands are among the sheet's. */
interface Target {
  readonly program: Program;
  readonly probe: Probe;
  readonly branches: readonly number[];
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

export class ZeroFinder {
  private readonly encloser: Encloser;
  private simple: Target | undefined;

  /** `sheet` has the function's radicands. Nearness is judged against |zero| or `resolution`, whichever is larger. */
  constructor(
    private readonly g: Expression,
    private readonly sheet: Sheet,
    private readonly resolution: number,
    asymptotics: Asymptotics,
  ) {
    this.encloser = new Encloser(g, asymptotics, true);
  }

  /** The zeros in the polygon, on the branch that `from`, a position in or on it, is on. Throws `Obstructed`. */
  zerosIn(polygon: Polygon, from: Position): Root[] {
    const cell = this.circle(polygon, this.encloser.anchorAt(from));
    if (cell.count > MOST_ZEROS) throw new Obstructed();
    return this.search(cell);
  }

  /** How many zeros the polygon holds. Throws `Obstructed`. */
  countIn(polygon: Polygon, from: Position): number {
    return this.circle(polygon, this.encloser.anchorAt(from)).count;
  }

  private sizeAt(point: Complex): number {
    return Math.max(modulus(point), this.resolution);
  }

  private positionOf(anchor: Anchor): Position {
    return { point: anchor.point, angles: this.encloser.anglesAt(anchor) };
  }

  private circle(polygon: Polygon, from: Anchor): Cell {
    const first = polygon.reduce(
      (best, corner, k) => (distance(corner, from.point) < distance(polygon[best], from.point) ? k : best),
      0,
    );
    const start = this.encloser.moveTo(from, polygon[first]);
    const edge: Anchor[] = [];
    for (let k = 1, anchor = start; k <= polygon.length; k++)
      anchor = this.encloser.moveTo(anchor, polygon[(first + k) % polygon.length], (step) => edge.push(step));
    const turns = this.encloser.turnBetween(start, edge.at(-1) ?? start) / TURN;
    if (!(turns > -0.01 && Math.abs(turns - Math.round(turns)) < 0.01)) throw new Obstructed();
    return { polygon, count: Math.round(turns), edge };
  }

  /** `before` is the radius of the cell that this one was cut from. */
  private search(cell: Cell, before = Infinity, depth = 0): Root[] {
    if (cell.count === 0) return [];
    const found = cell.count <= 3 ? this.guess(cell) : [];
    if (found.length === cell.count) return found;
    const centre = centreOf(cell.polygon);
    const radius = Math.max(...cell.polygon.map((corner) => distance(corner, centre)));
    if (radius < SMALLEST_CELL * this.sizeAt(centre)) return [this.multipleZero(cell, centre, radius)];
    if (depth > DEEPEST) throw new Obstructed();
    const pieces = this.split(cell, centre, radius > LEAST_SHRINKING * before);
    return pieces.flatMap((half) => this.search(half, radius, depth + 1));
  }

  /**
   * Cuts across the wider spread of the edge's points. They crowd near zeros, so their median is a good pivot at any
   * scale. Where that has only shaved a sliver off, the cell `isStuck`, and is halved across its diameter.
   */
  private split({ polygon, count, edge }: Cell, centre: Complex, isStuck: boolean): Cell[] {
    const crowded = { re: median(edge.map(({ point }) => point.re)), im: median(edge.map(({ point }) => point.im)) };
    const spread = (part: 're' | 'im'): number =>
      median(edge.map(({ point }) => Math.abs(point[part] - crowded[part])));
    const inward = Math.min(0.3, (0.23 * Math.max(spread('re'), spread('im'))) / distance(centre, crowded));
    const pivot = {
      re: crowded.re + inward * (centre.re - crowded.re),
      im: crowded.im + inward * (centre.im - crowded.im),
    };
    const [a, b] = diameterOf(polygon);
    for (const [attempt, tilt] of TILTS.entries()) {
      const across = isStuck
        ? Math.atan2(b.im - a.im, b.re - a.re) + Math.PI / 2
        : spread('re') > spread('im')
          ? Math.PI / 2
          : 0;
      const start = isStuck ? scaled(plus(a, b), 0.5) : attempt === 0 && contains(polygon, pivot) ? pivot : centre;
      const moved = minus(start, polar(0.011 * nearest(start, polygon), 1 + attempt));
      const pieces = halves(polygon, moved, polar(1, across + tilt));
      if (pieces.some(({ length }) => length === 0)) continue;
      try {
        const cells = pieces.map((half) => this.circle(half, edge[0]));
        if (cells[0].count + cells[1].count === count) return cells;
      } catch (error) {
        if (!(error instanceof Obstructed)) throw error;
      }
    }
    throw new Obstructed();
  }

  /** Runs Newton's method from the points of the edge that feel a zero most strongly. */
  private guess({ polygon, count, edge }: Cell): Root[] {
    const target = (this.simple ??= this.targetOf(this.g));
    const seedAt = (anchor: Anchor): Seed => {
      const { point, angles } = this.positionOf(anchor);
      const [value, slope] = target.probe(
        point,
        target.branches.map((k) => angles[k]),
        ([g]) => isClear(g),
      );
      return { point, angles, slope: quotient(slope, value) };
    };
    const pull = ({ point, slope }: Seed): number =>
      modulus(slope) * Math.min(nearest(point, this.sheet.obstacles), this.sizeAt(point));
    const stride = Math.ceil(edge.length / MOST_SEEDS);
    const seeds = edge
      .filter((_, k) => k % stride === 0)
      .map(seedAt)
      .filter(({ point, slope }) => contains(polygon, minus(point, reciprocal(slope))))
      .sort((a, b) => pull(b) - pull(a));
    const found: Root[] = [];
    for (const seed of seeds.slice(0, 2 * count + 1)) {
      const root = this.newton(target, seed, polygon, found);
      if (root && found.push(root) === count) break;
    }
    return found;
  }

  private targetOf(g: Expression): Target {
    const program = compile(g, derivative(g));
    const branches = program.radicands.map(({ id }) =>
      this.sheet.radicands.findIndex(({ expression }) => expression.id === id),
    );
    return { program, probe: probeOf(program), branches };
  }

  /** Newton's method with the zeros already `known` divided out. It gives up on leaving the polygon. */
  private newton(target: Target, from: Position, polygon: Polygon, known: readonly Root[]): Root | undefined {
    const walker = new Walker(this.sheet, from);
    for (let iteration = 0; iteration < NEWTON_STEPS; iteration++) {
      const { point } = walker.position;
      const angles = target.branches.map((k) => walker.position.angles[k]);
      const tolerance = CONVERGED * this.sizeAt(point);
      const [value, slope] = target.probe(
        point,
        angles,
        ([g, d]) => isClear(d) && (isClear(g) || !(g.log + g.noise * Math.LN2 - d.log > Math.log(tolerance))),
      );
      const plain = quotient(value, slope);
      if (modulus(plain) < tolerance) {
        return nearest(point, known) > tolerance * 2 ** 12
          ? this.rootAt(target, minus(point, plain), angles)
          : undefined;
      }
      const next = minus(
        point,
        reciprocal(known.reduce((total, root) => minus(total, reciprocal(minus(point, root))), reciprocal(plain))),
      );
      if (!contains(polygon, next)) return undefined;
      walker.moveTo(next);
    }
    return undefined;
  }

  private rootAt({ program }: Target, point: Complex, angles: readonly number[]): Root {
    const step = <T>(A: Arithmetic<T>, z: T): Bounded<T> => {
      const evaluator = new Evaluator(program, A);
      const [{ value, error }, slope] = [evaluator.evaluate([z], angles), evaluator.output(1)];
      const steepness = A.log2Abs(slope.value);
      if (!(slope.error < steepness - 4)) return { value, error: Infinity };
      return {
        value: A.div(value, slope.value),
        error: Math.max(error, A.log2Abs(value) + slope.error - steepness) + 1 - steepness,
      };
    };
    const locate = polisher(
      step,
      double.toBinary(double.of(point.re, point.im)),
      -Math.log2(CONVERGED) - 2,
      Math.log2(this.resolution),
    );
    return { re: point.re, im: point.im, radius: 4 * CONVERGED * this.sizeAt(point), multiplicity: 1, locate };
  }

  /** A zero of multiplicity m is a simple zero of derivative m − 1, at which the lower derivatives vanish too. */
  private multipleZero({ polygon, count, edge }: Cell, centre: Complex, radius: number): Root {
    const cluster = { ...centre, radius, multiplicity: count };
    if (count > HIGHEST_MULTIPLICITY || inputBits(this.g) > MOST_BITS) return cluster;
    const derivatives = [this.g];
    while (derivatives.length < count) derivatives.push(derivative(derivatives[derivatives.length - 1]));
    const position = new Walker(this.sheet, this.positionOf(edge[0])).moveTo(centre);
    const root = this.newton(this.targetOf(derivatives[count - 1]), position, polygon, []);
    const vanishesThere = (g: Expression): boolean => {
      const { program, branches } = this.targetOf(g);
      const A = binary(MULTIPLICITY_BITS + 2 * Math.ceil(inputBits(g)));
      const z = A.fromBinary(root?.locate?.(A.bits) ?? A.zero);
      const { value, error } = new Evaluator(program, A).evaluate(
        [z],
        branches.map((k) => position.angles[k]),
      );
      return A.log2Abs(value) < error + 8;
    };
    return root && derivatives.slice(0, -1).every(vanishesThere) ? { ...root, multiplicity: count } : cluster;
  }
}

/** A function that vanishes to this many bits at a zero of its derivative has a multiple zero there. */
const MULTIPLICITY_BITS = 400;
