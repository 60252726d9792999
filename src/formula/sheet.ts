/**
 * Follows branches. A formula means its values at large real s, continued along horizontal lines, so
 * every cut runs left from its branch point. A `Walker` moves about this sheet and keeps the continuous
 * angle of each radicand, which is all that an evaluator needs to pick the right branch.
 */
import type { Complex } from '../numbers/arithmetic';
import { distance, minus, modulus, nearest, plus, scaled, times, unwrap } from '../numbers/plane';
import { derivative } from './calculus';
import type { Expression } from './expression';
import { type Probe, type Reading, isClear, probeOf, quotient } from './probe';
import { type Program, compile } from './program';

export interface Radicand {
  readonly expression: Expression;
  /** Where it is c·Π(s − root)^power, its angle is known in closed form. Otherwise it is tracked by small steps. */
  readonly roots?: readonly (Complex & { readonly power: number })[];
}

/** A point of the sheet, or of a continuation beyond a cut. */
export interface Position {
  readonly point: Complex;
  /** One for each radicand. */
  readonly angles: readonly number[];
}

/** What is known of a tracked radicand g at a point: log|g| and g′/g. */
export interface Trend {
  readonly log: number;
  readonly slope: Complex;
}

/** A path ran into a zero or a singularity of a radicand, or winds too often to follow. */
export class Obstructed extends Error {}

/** Tuned: a step covers at most this share of the way to the nearest singularity. */
const APPROACH = 0.7;
/** Tuned: away from a singularity a step may be this many times its distance. */
const RETREAT = 2;
const NO_ROOTS: NonNullable<Radicand['roots']> = [];
/**
 * Tuned: passing a zero changes g′/g by about 4/step, so a step that changes it by less than this over the step passed none.
 */
const LARGEST_BEND = 1.4;
/** Tuned: how far log g may end from the trapezoid rule's forecast. */
const LARGEST_MISS = 0.35;
/** Tuned: a path that takes more steps than this winds too often to follow. */
const MOST_STEPS = 100_000;
/** Tuned: a path this close to a singularity, relative to their distance from 0, cannot be followed in doubles. */
const GRAZING = 2 ** -44;
/** Derived: a shorter step, relative to the distance from 0, is within two roundings and may not move a double. */
const SHORTEST_STEP = 4e-16;
/** Tuned: a detour steps aside by this share of the distance to the nearest other cut. */
const DETOUR_SHARE = 0.2;
/** Tuned: the error in g′ does not matter while it moves g by less than e^this of itself over a step. */
const NEGLIGIBLE_DRIFT = -6;
/** Tuned: the next step aims at this share of the longest one allowed, and changes by a factor between the other two. */
const [STEP_CAUTION, LEAST_GROWTH, MOST_GROWTH] = [0.8, 0.25, 3];

export class Sheet {
  /** Indices of the radicands that have no closed form. */
  readonly tracked: readonly number[];
  private readonly probe: Probe | undefined;
  private readonly probeBranches: readonly number[] = [];
  private start: Position | undefined;
  private principalEverywhere: boolean | undefined;

  /**
   * `obstacles` are the singularities and zeros of the radicands, and all lie well within `scale` of 0. `baseAngles`
   * gives the radicands' angles at s = `scale`, and so picks the sheet. A sheet whose walkers all start from a given
   * position needs none.
   */
  constructor(
    readonly radicands: readonly Radicand[],
    readonly obstacles: readonly Complex[],
    readonly scale: number,
    private readonly baseAngles: (sheet: Sheet) => readonly number[] = () => [],
  ) {
    this.tracked = radicands.flatMap(({ roots }, k) => (roots ? [] : [k]));
    if (this.tracked.length === 0) return;
    const program = compile(
      ...this.tracked.flatMap((k) => [radicands[k].expression, derivative(radicands[k].expression)]),
    );
    this.probe = probeOf(program);
    this.probeBranches = this.branchesOf(program);
  }

  /** Where a program's radicands are among the sheet's. */
  branchesOf({ radicands }: Program): number[] {
    return radicands.map(({ id }) => this.radicands.findIndex(({ expression }) => expression.id === id));
  }

  /** The tracked radicands and their derivatives, in pairs, good enough for steps of length `step`. */
  read(point: Complex, angles: readonly number[], step: number): Reading[] {
    const isSteady = (reading: Reading, k: number, all: Reading[]): boolean =>
      isClear(reading) ||
      (k % 2 === 1 && !(reading.log + reading.noise * Math.LN2 + Math.log(step) > all[k - 1].log + NEGLIGIBLE_DRIFT));
    const branches = this.probeBranches.map((k) => angles[k]);
    return this.probe?.(point, branches, (readings) => readings.every(isSteady)) ?? [];
  }

  /** Whether principal values are right everywhere, as they are where each radicand is a rising linear function. */
  get isPrincipal(): boolean {
    return (this.principalEverywhere ??= this.radicands.every(
      ({ roots }, k) => roots?.length === 1 && roots[0].power === 1 && this.base.angles[k] === 0,
    ));
  }

  /** The base point of every path: a real point right of every singularity. */
  get base(): Position {
    return (this.start ??= { point: { re: this.scale, im: 0 }, angles: this.baseAngles(this) });
  }

  /** A walker that has come to `point` along a horizontal line from the far right. */
  enter(point: Complex): Walker {
    const walker = new Walker(this, this.base);
    const im = point.im + (this.tracked.length > 0 ? this.detour(point) : 0);
    walker.moveTo({ re: Math.max(this.scale, point.re), im });
    if (im !== point.im) walker.moveTo({ re: point.re, im });
    walker.moveTo(point);
    return walker;
  }

  /** How far to step aside from a horizontal line that grazes a singularity, without crossing any other cut. */
  private detour(point: Complex): number {
    const ahead = this.obstacles.filter(({ re }) => re > point.re);
    const grazed = ahead.filter((p) => Math.abs(p.im - point.im) <= GRAZING * (modulus(p) + modulus(point)));
    if (grazed.length === 0) return 0;
    const gaps = ahead.filter((p) => !grazed.includes(p)).map((p) => Math.abs(p.im - point.im));
    return (point.im < grazed[0].im ? -DETOUR_SHARE : DETOUR_SHARE) * Math.min(nearest(point, grazed), ...gaps);
  }
}

/** The angle through which s − root turns along a straight step. Passing over the root counts as passing above it. */
function sweep(from: Complex, to: Complex, root: Complex): number {
  const ax = from.re - root.re,
    ay = from.im - root.im,
    bx = to.re - root.re,
    by = to.im - root.im;
  // Dividing by one length keeps the products in range.
  const length = Math.abs(ax) + Math.abs(ay) || 1;
  const across = (ax / length) * by - (ay / length) * bx;
  const along = (ax / length) * bx + (ay / length) * by;
  return across === 0 && along < 0 ? Math.sign(ax) * Math.PI : Math.atan2(across, along);
}

export class Walker {
  position: Position;
  /** One for each tracked radicand. */
  trends: readonly Trend[] = [];
  private stride = Infinity;

  /** A radicand whose angle `position` lacks starts on its principal branch. */
  constructor(
    private readonly sheet: Sheet,
    position: Position,
  ) {
    this.position = position;
    if (sheet.tracked.length === 0) return;
    const readings = sheet.read(position.point, position.angles, this.room(position.point));
    this.trends = trendsOf(readings);
    const angles = [...position.angles];
    sheet.tracked.forEach((index, k) => (angles[index] ??= readings[2 * k].angle));
    this.position = { point: position.point, angles };
  }

  /** The longest safe step towards `target`. */
  private room(target: Complex): number {
    const { point } = this.position;
    let room = RETREAT * (this.sheet.scale + modulus(point));
    for (const obstacle of this.sheet.obstacles) {
      const towards =
        (obstacle.re - point.re) * (target.re - point.re) + (obstacle.im - point.im) * (target.im - point.im);
      room = Math.min(room, (towards < 0 ? RETREAT : APPROACH) * distance(point, obstacle));
    }
    return room;
  }

  private closedFormAngles(to: Complex): number[] {
    const { point } = this.position;
    const { radicands } = this.sheet;
    const angles = this.position.angles.slice();
    for (let k = 0; k < radicands.length; k++) {
      for (const root of radicands[k].roots ?? NO_ROOTS) angles[k] += root.power * sweep(point, to, root);
    }
    return angles;
  }

  /** Walks in a straight line. */
  moveTo(target: Complex): Position {
    if (this.sheet.tracked.length === 0)
      return (this.position = { point: target, angles: this.closedFormAngles(target) });
    for (let steps = 0; ; steps++) {
      const { point } = this.position;
      const remaining = distance(target, point);
      if (remaining === 0) return this.position;
      const length = Math.min(this.stride, this.room(target), remaining);
      if (steps > MOST_STEPS || !(length === remaining || length > SHORTEST_STEP * modulus(point)))
        throw new Obstructed();
      const bend = this.tryStep(
        length === remaining ? target : plus(point, scaled(minus(target, point), length / remaining)),
      );
      const growth = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, STEP_CAUTION * Math.sqrt(LARGEST_BEND / bend)));
      if (length < remaining || growth < 1 || this.stride === Infinity) this.stride = length * growth;
    }
  }

  /** Takes the step if every tracked radicand is smooth over it, and returns the largest change in g′/g, times the step. */
  private tryStep(to: Complex): number {
    const { tracked } = this.sheet;
    const step = minus(to, this.position.point);
    const angles = this.closedFormAngles(to);
    tracked.forEach((index, k) => (angles[index] += times(this.trends[k].slope, step).im));
    const readings = this.sheet.read(to, angles, modulus(step));
    const trends = trendsOf(readings);
    let bend = 0;
    tracked.forEach((index, k) => {
      const [before, after] = [this.trends[k], trends[k]];
      const forecast = times(plus(before.slope, after.slope), scaled(step, 0.5));
      const expected = this.position.angles[index] + forecast.im;
      angles[index] = unwrap(readings[2 * k].angle, expected);
      const miss = modulus({ re: after.log - before.log - forecast.re, im: angles[index] - expected });
      bend = Math.max(bend, distance(before.slope, after.slope) * modulus(step), (miss / LARGEST_MISS) * LARGEST_BEND);
      if (!isClear(readings[2 * k]) || Number.isNaN(bend)) bend = Infinity;
    });
    if (bend <= LARGEST_BEND) [this.position, this.trends] = [{ point: to, angles }, trends];
    return bend;
  }
}

function trendsOf(readings: readonly Reading[]): Trend[] {
  const trends: Trend[] = [];
  for (let k = 0; k < readings.length; k += 2)
    trends.push({ log: readings[k].log, slope: quotient(readings[k + 1], readings[k]) });
  return trends;
}
