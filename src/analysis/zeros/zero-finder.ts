/**
 * Finds every zero of a function in a convex cell where it is analytic. The argument principle counts
 * them; Newton's method, started from the cell's edge, looks for them; and the cell is halved until the
 * two agree. So a zero is never missed for being hard to find. The count is rigorous: each step along the
 * edge is one over which the function is enclosed away from zero.
 */
import { derivative } from '../../formula/calculus';
import { MOST_BITS, inputBits } from '../../formula/constants';
import { Evaluator } from '../../formula/evaluator';
import { type Expression, memoized } from '../../formula/expression';
import { type Probe, isClear, probeOf, quotient } from '../../formula/probe';
import { type Program, compile } from '../../formula/program';
import { Obstructed, type Position, type Sheet, Walker } from '../../formula/sheet';
import type { Arithmetic, Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { double } from '../../numbers/double';
import type { Bounded } from '../../numbers/log-scale';
import { PLANE, newton, newtonStep } from '../../numbers/newton';
import { TURN, distance, minus, modulus, nearest, plus, polar, reciprocal, scaled } from '../../numbers/plane';
import { unlessThrown } from '../../numbers/unless-thrown';
import { diameterOf } from '../enclosure/cell';
import { Encloser } from '../enclosure/encloser';
import type { Anchor } from '../enclosure/evaluation';
import type { Asymptotics } from '../infinity/asymptotics';
import { type Root, polisher } from '../roots/root';
import { type Polygon, centreOf, contains, halves } from './polygon';

/** Tuned: Newton's method stops at a step this small beside the zero, or is given up after that many. */
const [CONVERGED, NEWTON_STEPS] = [2 ** -42, 24];
/** Tuned: it is tried on cells with up to this many zeros, from the best of that many points on the edge. */
const [MOST_GUESSED, MOST_SEEDS] = [3, 16];
/** Tuned: a zero this near to a known one, beside its size, is the same. */
const SAME_ZERO = 2 ** -30;
/** Tuned: zeros in a cell this small beside its position are a multiple zero or a cluster. */
const SMALLEST_CELL = 2 ** -26;
/** Tuned: the turns round a closed path must be this near to a whole number. */
const TURN_TOLERANCE = 0.01;
/** Tuned: cuts are tilted by these angles in turn, and moved by that share of the cell, to miss zeros on the axes. */
const [TILTS, SIDESTEP] = [[0.0137, -0.1109, 0.2741], 0.011];
/** Tuned: a pivot moves towards the centre by this share of the edge's spread, but by at most that share of the way. */
const [INWARD_SPREAD, MOST_INWARD] = [0.23, 0.3];
/** Tuned: a cut should leave no more than this share of a cell's radius. */
const LEAST_SHRINKING = 0.9;
/** Tuned: a search with more zeros than this, or more nested cuts than that, is given up before the stack is full. */
const [MOST_ZEROS, MOST_NESTED_CUTS] = [5000, 600];
/** Tuned: more zeros than this at one point are left as a cluster. */
const HIGHEST_MULTIPLICITY = 6;
/** Tuned: a function vanishes at a point if, at this precision, it is within that many bits of its rounding. */
const [MULTIPLICITY_BITS, VANISHING_BITS] = [400, 8];

interface Seed extends Position {
  /** g′/g. */
  readonly slope: Complex;
}

interface CountedCell {
  readonly polygon: Polygon;
  readonly count: number;
  readonly edge: readonly Anchor[];
}

/** A function with its derivative. */
interface Target {
  readonly program: Program;
  readonly probe: Probe;
  /** The angles of its own radicands, among those of the sheet's. */
  anglesAt(position: Position): number[];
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
    const cell = this.counted(polygon, this.encloser.anchorAt(from));
    if (cell.count > MOST_ZEROS) throw new Obstructed();
    return this.search(cell);
  }

  /** How many zeros the polygon holds. Throws `Obstructed`. */
  countIn(polygon: Polygon, from: Position): number {
    return this.counted(polygon, this.encloser.anchorAt(from)).count;
  }

  private sizeAt(point: Complex): number {
    return Math.max(modulus(point), this.resolution);
  }

  private positionOf(anchor: Anchor): Position {
    return { point: anchor.point, angles: this.encloser.anglesAt(anchor) };
  }

  private counted(polygon: Polygon, from: Anchor): CountedCell {
    const first = polygon.reduce(
      (best, corner, k) => (distance(corner, from.point) < distance(polygon[best], from.point) ? k : best),
      0,
    );
    const start = this.encloser.moveTo(from, polygon[first]);
    const edge: Anchor[] = [];
    for (let k = 1, anchor = start; k <= polygon.length; k++)
      anchor = this.encloser.moveTo(anchor, polygon[(first + k) % polygon.length], (step) => edge.push(step));
    const turns = this.encloser.turnBetween(start, edge.at(-1) ?? start) / TURN;
    if (!(turns > -TURN_TOLERANCE && Math.abs(turns - Math.round(turns)) < TURN_TOLERANCE)) throw new Obstructed();
    return { polygon, count: Math.round(turns), edge };
  }

  /** `before` is the radius of the cell that this one was cut from. */
  private search(cell: CountedCell, before = Infinity, depth = 0): Root[] {
    if (cell.count === 0) return [];
    const found = cell.count <= MOST_GUESSED ? this.guess(cell) : [];
    if (found.length === cell.count) return found;
    const centre = centreOf(cell.polygon);
    const radius = Math.max(...cell.polygon.map((corner) => distance(corner, centre)));
    if (radius < SMALLEST_CELL * this.sizeAt(centre)) return [this.multipleZero(cell, centre, radius)];
    if (depth > MOST_NESTED_CUTS) throw new Obstructed();
    const pieces = this.split(cell, centre, radius > LEAST_SHRINKING * before);
    return pieces.flatMap((half) => this.search(half, radius, depth + 1));
  }

  /**
   * Cuts across the wider spread of the edge's points. They crowd near zeros, so their median is a good pivot at any
   * scale. Where that has only shaved a sliver off, the cell `isStuck`, and is halved across its diameter.
   */
  private split({ polygon, count, edge }: CountedCell, centre: Complex, isStuck: boolean): CountedCell[] {
    const crowded = { re: median(edge.map(({ point }) => point.re)), im: median(edge.map(({ point }) => point.im)) };
    const spread = (part: 're' | 'im'): number =>
      median(edge.map(({ point }) => Math.abs(point[part] - crowded[part])));
    const inward = Math.min(
      MOST_INWARD,
      (INWARD_SPREAD * Math.max(spread('re'), spread('im'))) / distance(centre, crowded),
    );
    const pivot = plus(crowded, scaled(minus(centre, crowded), inward));
    const [a, b] = diameterOf(polygon);
    for (const [attempt, tilt] of TILTS.entries()) {
      const across = isStuck
        ? Math.atan2(b.im - a.im, b.re - a.re) + Math.PI / 2
        : spread('re') > spread('im')
          ? Math.PI / 2
          : 0;
      const start = isStuck ? scaled(plus(a, b), 0.5) : attempt === 0 && contains(polygon, pivot) ? pivot : centre;
      const moved = minus(start, polar(SIDESTEP * nearest(start, polygon), 1 + attempt));
      const pieces = halves(polygon, moved, polar(1, across + tilt));
      if (pieces.some(({ length }) => length === 0)) continue;
      const cells = unlessThrown(Obstructed, () => pieces.map((half) => this.counted(half, edge[0])));
      if (cells && cells[0].count + cells[1].count === count) return cells;
    }
    throw new Obstructed();
  }

  /** Runs Newton's method from the points of the edge where g′/g shows that a zero is nearest. */
  private guess({ polygon, count, edge }: CountedCell): Root[] {
    const target = (this.simple ??= this.targetOf(this.g));
    const seedAt = (anchor: Anchor): Seed => {
      const position = this.positionOf(anchor);
      const [value, slope] = target.probe(position.point, target.anglesAt(position), ([g]) => isClear(g));
      return { ...position, slope: quotient(slope, value) };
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
      const root = this.zeroFrom(target, seed, polygon, found);
      if (root && found.push(root) === count) break;
    }
    return found;
  }

  private targetOf(g: Expression): Target {
    const program = compile(g, derivative(g));
    const branches = this.sheet.branchesOf(program);
    return { program, probe: probeOf(program), anglesAt: ({ angles }) => branches.map((k) => angles[k]) };
  }

  /** Newton's method with the zeros already `known` divided out. It gives up on leaving the polygon. */
  private zeroFrom(target: Target, from: Position, polygon: Polygon, known: readonly Root[]): Root | undefined {
    const walker = new Walker(this.sheet, from);
    const angles = (): number[] => target.anglesAt(walker.position);
    const found = newton(PLANE, from.point, NEWTON_STEPS, (point) => {
      if (point !== from.point && !contains(polygon, point)) return undefined;
      walker.moveTo(point);
      const tolerance = CONVERGED * this.sizeAt(point);
      const [value, slope] = target.probe(
        point,
        angles(),
        ([g, d]) => isClear(d) && (isClear(g) || !(g.log + g.noise * Math.LN2 - d.log > Math.log(tolerance))),
      );
      const plain = quotient(value, slope);
      if (modulus(plain) < tolerance) return { value: plain, error: Math.log2(tolerance) };
      const deflated = known.reduce((total, root) => minus(total, reciprocal(minus(point, root))), reciprocal(plain));
      // Only a plain step can show convergence, so this one has no tolerance that it could meet.
      return { value: reciprocal(deflated), error: NaN };
    });
    const isNew = found?.hasConverged && nearest(found.point, known) > SAME_ZERO * this.sizeAt(found.point);
    return isNew ? this.rootAt(target, found.point, angles()) : undefined;
  }

  private rootAt({ program }: Target, point: Complex, angles: readonly number[]): Root {
    const step = <T>(A: Arithmetic<T>, z: T): Bounded<T> => {
      const evaluator = new Evaluator(program, A);
      return newtonStep(A, evaluator.evaluate([z], angles), evaluator.output(1));
    };
    const error = 4 * CONVERGED;
    const start = double.toBinary(double.of(point.re, point.im));
    const locate = polisher(step, start, -Math.log2(error), Math.log2(this.resolution));
    return { re: point.re, im: point.im, radius: error * this.sizeAt(point), multiplicity: 1, locate };
  }

  /** A zero of multiplicity m is a simple zero of derivative m − 1, at which the lower derivatives vanish too. */
  private multipleZero({ polygon, count, edge }: CountedCell, centre: Complex, radius: number): Root {
    const cluster = { ...centre, radius, multiplicity: count };
    const bitsOf = memoized(inputBits);
    if (count > HIGHEST_MULTIPLICITY || bitsOf(this.g) > MOST_BITS) return cluster;
    const derivatives = [this.g];
    while (derivatives.length < count) derivatives.push(derivative(derivatives[derivatives.length - 1]));
    const position = new Walker(this.sheet, this.positionOf(edge[0])).moveTo(centre);
    const root = this.zeroFrom(this.targetOf(derivatives[count - 1]), position, polygon, []);
    const vanishesThere = (g: Expression): boolean => {
      const { program, anglesAt } = this.targetOf(g);
      const A = binary(MULTIPLICITY_BITS + 2 * Math.ceil(bitsOf(g)));
      const z = A.fromBinary(root?.locate?.(A.bits) ?? A.zero);
      const { value, error } = new Evaluator(program, A).evaluate([z], anglesAt(position));
      return A.log2Abs(value) < error + VANISHING_BITS;
    };
    return root && derivatives.slice(0, -1).every(vanishesThere) ? { ...root, multiplicity: count } : cluster;
  }
}
