/**
 * Decides how each singularity is dealt with at one time: inside a contour, as a residue, or neglected
 * because it is too far left to reach the digits. Branch points at different heights get a loop each once
 * they are far apart on the scale 1/t, so the cost does not grow with t.
 *
 * Lengths are in the plane z = s·t, and `depth` is the natural logarithm of the accuracy sought.
 */
import { type Singularity, isIsolatedPole } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import { InversionError } from '../../errors';
import { frequencyFor } from '../../methods/curve';
import {
  PARABOLAS,
  type ParabolaGrid,
  cheapestParabola,
  parabolaGrid,
  parabolaRule,
  weightLoss,
} from '../../methods/parabola';
import type { Rule } from '../../methods/rule';
import { FASTEST_SHAPE, nodesForNearPoint, optimizedTalbotRule, talbotVertex } from '../../methods/talbot-optimized';
import type { Arithmetic, Binary, Complex } from '../../numbers/arithmetic';
import { doubleDouble } from '../../numbers/double-double';
import { hypot } from '../../numbers/plane';

/** A point of the s-plane; with `locate`, one that doubles are too coarse for. */
export interface Centre extends Complex {
  readonly locate?: (bits: number) => Binary;
}

/** A contour with two rules on it: the value is the second's, and the first checks it. Sizes are the second's. */
export interface Loop {
  readonly method: string;
  readonly centre: Centre;
  /** In the plane z about the centre: where it crosses the axis, and the height at which it ends. */
  readonly vertex: number;
  readonly endHeight: number;
  /** A point of that axis at which F has about the size that it has on the contour. */
  readonly typicalPoint: number;
  /** On the upper half. */
  readonly nodes: number;
  /** The bits by which the weights are less accurate than the arithmetic. */
  readonly lossInWeights: number;
  /** The bits that the sum is expected to lose in all, to its weights and to cancellation. */
  readonly loss: number;
  rule<T>(A: Arithmetic<T>, which: 0 | 1): Rule<T>;
  /** What a result shows of the contour's shape, in the plane of s. */
  parameters(t: number): Record<string, number>;
}

/** For a real F, only what is on or above the real axis. */
export interface Plan {
  readonly loops: readonly Loop[];
  readonly poles: readonly Singularity[];
  /** The real part of s where the contours end. All that is left of it is neglected. */
  readonly edge: number;
}

/** Tuned: the second rule is more accurate than the first by this exponent. */
export const CHECK_DEPTH = 5;
/** Tuned: singularities share a loop while their heights differ by less than this many depths. */
const ROW_GAP = 1.15;
/** Tuned: a loop far left of the rightmost singularity still gets this depth. */
const LEAST_DEPTH = 8;
/** Tuned: a singularity is located again, beyond doubles, once its uncertainty times t exceeds this. */
const COARSE_CENTRE = 0.01;
/** Tuned: an uncertainty times t below this changes no plan. */
const NEGLIGIBLE_EXTENT = 1e-3;
/** Tuned: a wedge of singularities and a cut are each sampled at these shares of the way to the edge of the plan. */
const [WEDGE_SAMPLES, CUT_SAMPLES] = [
  [0, 0.5, 0.95],
  [0.33, 0.67, 0.99],
];

/** Talbot's contour, and when it is used. Distances are in depths. */
const TALBOT = {
  /** Derived: its vertex is this times N. */
  vertex: talbotVertex(FASTEST_SHAPE),
  /** Tuned: the bits that its sum loses besides its cancellation. */
  roundingBits: 4,
  /** Derived: it ends at the height νπ/c. */
  endHeight: 0.61,
  /** Tuned: it has room for a wedge of singularities with this slope. */
  slope: 0.33,
  /** Tuned: it encloses singularities up to this far off its axis, and poles up to this far right of its centre. */
  height: 0.2,
  right: 0.4,
  /** Tuned: it is not disturbed by a singularity this far off its axis, nor by a pole this far to the right. */
  remoteHeight: 2.5,
  remoteRight: 1.5,
  /** Tuned: if it needs more than this many times its usual nodes, a parabola is cheaper. */
  excess: 1.75,
  /** Tuned: past this depth, setting up its weights costs more than the nodes that it saves. */
  mostDepth: 1500,
  /** Derived: the next even N that adds `CHECK_DEPTH` to the exponent. */
  checkNodes: 2 * Math.ceil(CHECK_DEPTH / FASTEST_SHAPE.c / 2),
};

/** Tuned: the bits that a parabola's sum loses besides its cancellation. */
const SUM_BITS = 18;
/** Tuned: the ratio between the steps of a loop's two parabolic rules, where they would otherwise be equal. */
const LEAST_REFINEMENT = 1.02;

/**
 * Tuned: the cost of Laurent coefficients is the square of the order. A contour's is `perDepth` times the depth, and
 * `fixed` more because, unlike the coefficients, it is not kept for later times.
 */
const CONTOUR_COST = { fixed: 1000, perDepth: 20 };

/** Tuned: residues cost the square of the number of poles, so past this many, F is treated as if they had no end. */
export const MANY_POLES = 512;

export const takesResidue = (p: Singularity, depth: number): boolean =>
  isIsolatedPole(p) && p.order ** 2 <= CONTOUR_COST.fixed + CONTOUR_COST.perDepth * depth;

/** Tuned: enclosures in doubles cannot pass nearer to a point than this share of its modulus. */
const ENCLOSURE_RESOLUTION = 2 ** -34;

export const blurOf = (p: Complex): number => ENCLOSURE_RESOLUTION * hypot(p.re, p.im);

/** The point p in the plane z = (s − centre)·t. */
export const seenFrom = (centre: Complex, t: number, p: Complex): Complex => ({
  re: (p.re - centre.re) * t,
  im: (p.im - centre.im) * t,
});

/**
 * Points in the plane z round all that a singularity stands for: its own uncertainty, and the wedge of singularities
 * that may trail to its left, as far as Re z = −depth.
 */
export function outline(p: Singularity, centre: Centre, t: number, depth: number): Complex[] {
  const { re, im } = seenFrom(centre, t, p);
  const blur = (p.margin + (centre.locate && centre.locate === p.locate ? 0 : p.radius)) * t;
  const height = p.height * t + blur;
  if (p.spread === 0 && height < NEGLIGIBLE_EXTENT) return [{ re, im }];
  const wedge = (p.spread > 0 ? WEDGE_SAMPLES : [0]).flatMap((share) => {
    const behind = share * Math.max(0, depth + re);
    return [-1, 1].map((side) => ({ re: re - behind, im: im + side * (height + p.spread * behind) }));
  });
  return [{ re: re + blur, im }, ...wedge];
}

/** Groups the singularities into rows, each of which gets one loop. A row ends where there is a gap in the heights. */
function rows(singularities: readonly Singularity[], t: number, depth: number): Singularity[][] {
  const reach = (p: Singularity): number =>
    p.height + p.margin + p.radius * (p.locate ? 0 : 1) + ((p.spread + ROW_GAP / 2) * depth) / t;
  const sorted = [...singularities].sort((a, b) => a.im - b.im);
  // Each row is a stretch of the sorted list, and reaches up to `top`.
  const found: { from: number; top: number }[] = [];
  sorted.forEach((p, k) => {
    const row = { from: k, top: p.im + reach(p) };
    while (found.length > 0 && found[found.length - 1].top >= p.im - reach(p)) {
      const [{ from, top }] = found.splice(-1);
      [row.from, row.top] = [from, Math.max(row.top, top)];
    }
    found.push(row);
  });
  return found.map(({ from }, k) => sorted.slice(from, found[k + 1]?.from));
}

function centreOf(row: readonly Singularity[], t: number): Centre {
  const [only] = row;
  if (row.length === 1 && only.locate && only.radius * t > COARSE_CENTRE) return only;
  const heights = row.map(({ im }) => im);
  return { re: Math.max(...row.map(({ re }) => re)), im: (Math.min(...heights) + Math.max(...heights)) / 2 };
}

interface Choice {
  readonly loop: Loop;
  /** The poles that fall inside it, and so need no residue. */
  readonly enclosed: readonly Singularity[];
}

/**
 * The optimised Talbot contour round a row that lies close to one horizontal line. `near` are the other singularities,
 * and `free` those of them that are poles, which the loop may enclose or leave out.
 */
function talbotLoop(
  row: readonly Singularity[],
  near: readonly Singularity[],
  base: Centre,
  t: number,
  baseDepth: number,
  free: Set<Singularity>,
): Choice | undefined {
  const isLevel = (p: Singularity): boolean =>
    (Math.abs(p.im - base.im) + p.height + p.margin + (base.locate ? 0 : p.radius)) * t < TALBOT.height * baseDepth;
  const isEnclosed = (p: Singularity): boolean =>
    free.has(p) && isLevel(p) && (p.re - base.re) * t < TALBOT.right * baseDepth;
  const enclosed = near.filter(isEnclosed);
  const right = enclosed.reduce((most, { re }) => Math.max(most, re), base.re);
  const depth = baseDepth + (right - base.re) * t;
  const isRemote = (p: Singularity): boolean =>
    Math.abs(p.im - base.im) * t > TALBOT.remoteHeight * depth ||
    (free.has(p) && (p.re - right) * t > TALBOT.remoteRight * depth);
  const fits =
    row.every((p) => isLevel(p) && p.spread < TALBOT.slope) && near.every((p) => isEnclosed(p) || isRemote(p));
  if (!fits || depth > TALBOT.mostDepth || (base.locate && right > base.re)) return undefined;
  const centre = right > base.re ? { re: right, im: base.im } : base;
  const needOf = (p: Singularity): number =>
    nodesForNearPoint({ re: (p.re - right) * t, im: (Math.abs(p.im - base.im) + p.height) * t }, depth);
  const plain = depth / FASTEST_SHAPE.c;
  const needed = [...row, ...enclosed].reduce((most, p) => Math.max(most, needOf(p)), plain);
  if (needed > TALBOT.excess * plain) return undefined;
  return { loop: loopOnTalbot(centre, depth, 2 * Math.ceil(needed / 2)), enclosed };
}

function loopOnTalbot(centre: Centre, depth: number, checkN: number): Loop {
  const N = checkN + TALBOT.checkNodes;
  const vertex = TALBOT.vertex * N;
  return {
    method: 'talbot-optimized',
    centre,
    vertex,
    endHeight: TALBOT.endHeight * (depth + CHECK_DEPTH),
    // F varies slowly here, so it is taken on the scale 1/t of its singularities.
    typicalPoint: 1,
    nodes: N / 2,
    lossInWeights: 0,
    loss: TALBOT.roundingBits + vertex * Math.LOG2E,
    rule: (A, which) => optimizedTalbotRule(A, which === 0 ? checkN : N),
    parameters: () => ({}),
  };
}

/** How much may cancel before a sum no longer fits double-doubles, the fastest back end by several times. */
function spareDepth(depth: number): number {
  const spare = (doubleDouble.bits - SUM_BITS) * Math.LN2 - depth;
  return spare > 0 ? spare : Infinity;
}

/** The cheapest parabola round a row. It keeps clear of the cuts that run left from other branch points. */
function parabolaLoop(
  row: readonly Singularity[],
  near: readonly Singularity[],
  centre: Centre,
  t: number,
  depth: number,
  free: Set<Singularity>,
): Choice | undefined {
  const decay = depth + CHECK_DEPTH;
  const at = (p: Singularity): Complex => seenFrom(centre, t, p);
  const withCut = (p: Singularity): Complex[] => {
    const { re, im } = at(p);
    const cut = isIsolatedPole(p) ? [] : CUT_SAMPLES.map((share) => ({ re: re - share * (re + decay), im }));
    return [...outline(p, centre, t, decay), ...cut];
  };
  const poles = near.filter((p) => free.has(p));
  const demands = {
    inside: row.flatMap((p) => outline(p, centre, t, decay)),
    outside: near.filter((p) => !free.has(p)).flatMap(withCut),
    either: poles.map(at),
    decay,
  };
  const curve = cheapestParabola(demands, spareDepth(depth));
  if (!curve) return undefined;
  const gridFor = (decay: number): ParabolaGrid =>
    parabolaGrid(curve, frequencyFor(PARABOLAS, curve, { ...demands, decay }), PARABOLAS.lengthFor(curve, decay));
  return {
    loop: loopOnParabola(centre, PARABOLAS.lengthFor(curve, decay), [gridFor(depth), gridFor(decay)], false),
    enclosed: poles.filter((p) => PARABOLAS.clearance(curve, at(p)) > 0),
  };
}

/** Through a saddle point nothing cancels, and only the rounding of the exponent z counts. */
export function loopOnParabola(
  centre: Centre,
  endHeight: number,
  [check, planned]: readonly ParabolaGrid[],
  crossesSaddle: boolean,
): Loop {
  // At a great depth the two steps can round to the same, which would check nothing.
  const grid =
    planned.step < check.step
      ? planned
      : { ...planned, step: check.step / LEAST_REFINEMENT, nodes: Math.ceil(planned.nodes * LEAST_REFINEMENT) };
  const { vertex, curvature, nodes } = grid;
  const lossInWeights = weightLoss(grid) + Math.log2(1 + vertex);
  return {
    method: 'parabola',
    centre,
    vertex,
    endHeight,
    typicalPoint: vertex,
    nodes,
    lossInWeights,
    loss: crossesSaddle ? lossInWeights : weightLoss(grid) + vertex * Math.LOG2E,
    rule: (A, which) => parabolaRule(A, which === 0 ? check : grid),
    parameters: (t) => ({ vertex: vertex / t, curvature: curvature * t }),
  };
}

/** `closes` says that the integral round the left half plane vanishes, so that residues can be the whole of f. */
export function planFor({ singularities, real }: Survey, t: number, depth: number, closes: () => boolean): Plan {
  const isUpper = ({ im }: Complex): boolean => !real || im >= 0;
  const isSimple = (p: Singularity): boolean => takesResidue(p, depth);
  const abscissa = singularities[0].re;
  const isRelevant = (p: Singularity): boolean =>
    (p.re - abscissa + p.margin + p.radius + blurOf(p)) * t > -depth - CHECK_DEPTH;
  const relevant = singularities.filter(isRelevant);
  const isWorthAll = singularities.length <= Math.max(MANY_POLES, 2 * relevant.length);
  if (isWorthAll && singularities.every(isSimple) && closes())
    return { loops: [], poles: singularities.filter(isUpper), edge: -Infinity };
  const hard = relevant.filter((p) => !isSimple(p));

  const planWith = (groups: readonly Singularity[][]): Plan | undefined => {
    const free = new Set(relevant.filter(isSimple));
    const loops: Loop[] = [];
    for (const row of groups.filter((group) => group.some(isUpper))) {
      const centre = centreOf(row, t);
      const members = new Set(row);
      const near = relevant.filter((p) => !members.has(p));
      const local = Math.max(LEAST_DEPTH, depth + (centre.re - abscissa) * t);
      const choice = talbotLoop(row, near, centre, t, local, free) ?? parabolaLoop(row, near, centre, t, local, free);
      // A loop off the axis has a mirror image, which would count such a pole again.
      if (!choice || choice.enclosed.some((p) => real && centre.im > 0 && p.im <= 0)) return undefined;
      choice.enclosed.forEach((p) => free.delete(p));
      loops.push(choice.loop);
    }
    return { loops, poles: [...free].filter(isUpper), edge: abscissa - (depth + CHECK_DEPTH) / t };
  };
  const plan = hard.every(({ height }) => height < Infinity) && (planWith(rows(hard, t, depth)) ?? planWith([hard]));
  if (!plan)
    throw new InversionError('accuracy', 'No contour encloses all the singularities that matter at this time.');
  return plan;
}
