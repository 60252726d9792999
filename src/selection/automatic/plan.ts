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
import {
  type ParabolaGrid,
  type Surroundings,
  bestParabola,
  clearance,
  gridFor,
  heightFor,
} from '../../methods/parabola';
import { FASTEST_SHAPE } from '../../methods/talbot-optimized';
import type { Binary, Complex } from '../../numbers/arithmetic';
import { doubleDouble } from '../../numbers/double-double';
import { hypot } from '../../numbers/plane';

/** A point of the s-plane; with `locate`, one that doubles are too coarse for. */
export interface Centre extends Complex {
  readonly locate?: (bits: number) => Binary;
}

/**
 * A contour with two rules on it: the value is the second's, and the first checks it. It ends at `endHeight`/t above
 * its centre.
 */
export type Loop = { readonly centre: Centre; readonly endHeight: number } & (
  | { readonly method: 'talbot-optimized'; readonly rules: readonly [number, number] }
  | { readonly method: 'parabola'; readonly rules: readonly [ParabolaGrid, ParabolaGrid] }
);

/** For a real F, only what is on or above the real axis. */
export interface Plan {
  readonly loops: readonly Loop[];
  readonly poles: readonly Singularity[];
  /** The real part of s where the contours end. All that is left of it is neglected. */
  readonly edge: number;
}

/** The second rule is more accurate than the first by this exponent. */
export const CHECK_DEPTH = 5;
/**
 * Rows of singularities share a loop while they are closer than this many depths. One wide loop is then cheaper than
 * two.
 */
const ROW_GAP = 1.15;
/** A loop far left of the rightmost singularity still gets this depth. */
const LEAST_DEPTH = 8;
/** Talbot's contour ends at a height of the first number times its depth, and has room for a wedge of the second. */
const [TALBOT_END, TALBOT_SPREAD] = [0.61, 0.33];
/**
 * It also takes singularities this many depths off its line, while it needs at most this many times its usual nodes.
 */
const [TALBOT_HEIGHT, TALBOT_EXCESS] = [0.2, 1.75];
/** 1/√a, where z ≈ −a·N·(θ − θ₀)² beside the critical point. */
const TALBOT_SENSITIVITY = 2.77;
/** What a parabola's sum loses besides its cancellation. */
const SUM_BITS = 18;
/** Past this depth, setting up Talbot's weights costs more than the nodes that it saves. */
const TALBOT_DEPTH = 1500;

/**
 * Laurent coefficients cost the square of the order, and a contour about the depth. Low orders win anyway, being kept
 * for later times.
 */
export const takesResidue = (p: Singularity, depth: number): boolean =>
  isIsolatedPole(p) && p.order ** 2 <= 1000 + 20 * depth;

/** Enclosures in doubles cannot pass a point nearer than this. */
export const blurOf = (p: Complex): number => 2 ** -34 * hypot(p.re, p.im);

/** Points that outline what a singularity stands for, as seen from `centre`. */
export function outline(p: Singularity, centre: Centre, t: number, depth: number): Complex[] {
  const [re, im] = [(p.re - centre.re) * t, (p.im - centre.im) * t];
  const blur = (p.margin + (centre.locate && centre.locate === p.locate ? 0 : p.radius)) * t;
  const height = p.height * t + blur;
  if (p.spread === 0 && height < 1e-3) return [{ re, im }];
  const shares = p.spread > 0 ? [0, 0.5, 0.95] : [0];
  const wedge = shares.flatMap((share) => {
    const behind = share * Math.max(0, depth + re);
    return [-1, 1].map((side) => ({ re: re - behind, im: im + side * (height + p.spread * behind) }));
  });
  return [{ re: re + blur, im }, ...wedge];
}

/** Groups singularities whose wedges come near each other. */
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
  if (row.length === 1 && only.locate && only.radius * t > 0.01) return only;
  const heights = row.map(({ im }) => im);
  return { re: Math.max(...row.map(({ re }) => re)), im: (Math.min(...heights) + Math.max(...heights)) / 2 };
}

interface Choice {
  readonly loop: Loop;
  readonly enclosed: readonly Singularity[];
}

/**
 * The N for which Talbot's rule errs by e^−depth through a singularity at z. The centre is a critical point
 * of the contour's map, so the rate falls by a multiple of Re √(z/N).
 */
function talbotNodes({ re, im }: Complex, depth: number): number {
  const pull = TALBOT_SENSITIVITY * Math.sqrt((hypot(re, im) + re) / 2);
  return ((pull + Math.sqrt(pull * pull + 4 * FASTEST_SHAPE.c * Math.max(0, depth + re))) / (2 * FASTEST_SHAPE.c)) ** 2;
}

/**
 * Talbot's contour as Dingfelder and Weideman (2015) optimised it, where all that is near lies close to one horizontal
 * line.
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
    (Math.abs(p.im - base.im) + p.height + p.margin + (base.locate ? 0 : p.radius)) * t < TALBOT_HEIGHT * baseDepth;
  const isEnclosed = (p: Singularity): boolean => free.has(p) && isLevel(p) && (p.re - base.re) * t < 0.4 * baseDepth;
  const enclosed = near.filter(isEnclosed);
  const right = enclosed.reduce((most, { re }) => Math.max(most, re), base.re);
  const depth = baseDepth + (right - base.re) * t;
  const isRemote = (p: Singularity): boolean =>
    Math.abs(p.im - base.im) * t > 2.5 * depth || (free.has(p) && (p.re - right) * t > 1.5 * depth);
  const fits =
    row.every((p) => isLevel(p) && p.spread < TALBOT_SPREAD) && near.every((p) => isEnclosed(p) || isRemote(p));
  if (!fits || depth > TALBOT_DEPTH || (base.locate && right > base.re)) return undefined;
  const centre = right > base.re ? { re: right, im: base.im } : base;
  const needOf = (p: Singularity): number =>
    talbotNodes({ re: (p.re - right) * t, im: (Math.abs(p.im - base.im) + p.height) * t }, depth);
  const plain = depth / FASTEST_SHAPE.c;
  const needed = [...row, ...enclosed].reduce((most, p) => Math.max(most, needOf(p)), plain);
  const nodes = 2 * Math.ceil(needed / 2);
  return needed > TALBOT_EXCESS * plain
    ? undefined
    : {
        loop: {
          centre,
          endHeight: TALBOT_END * (depth + CHECK_DEPTH),
          method: 'talbot-optimized',
          rules: [nodes, nodes + 4],
        },
        enclosed,
      };
}

/**
 * How much may cancel before a sum no longer fits double-doubles, which are several times faster than any other back
 * end.
 */
function spareDepth(depth: number): number {
  const spare = (doubleDouble.bits - SUM_BITS) * Math.LN2 - depth;
  return spare > 0 ? spare : Infinity;
}

function parabolaLoop(
  row: readonly Singularity[],
  near: readonly Singularity[],
  centre: Centre,
  t: number,
  depth: number,
  free: Set<Singularity>,
): Choice | undefined {
  const reach = depth + CHECK_DEPTH;
  const at = (p: Singularity): Complex => ({ re: (p.re - centre.re) * t, im: (p.im - centre.im) * t });
  const withCut = (p: Singularity): Complex[] => {
    const { re, im } = at(p);
    const cut = isIsolatedPole(p) ? [] : [0.33, 0.67, 0.99].map((share) => ({ re: re - share * (re + reach), im }));
    return [...outline(p, centre, t, reach), ...cut];
  };
  const poles = near.filter((p) => free.has(p));
  const surroundings: Surroundings = {
    inside: row.flatMap((p) => outline(p, centre, t, reach)),
    outside: near.filter((p) => !free.has(p)).flatMap(withCut),
    either: poles.map(at),
  };
  const shape = bestParabola(surroundings, reach, spareDepth(depth));
  if (!shape) return undefined;
  const rules = [gridFor(shape, surroundings, depth), gridFor(shape, surroundings, reach)] as const;
  return {
    loop: { centre, endHeight: heightFor(shape, reach), method: 'parabola', rules: distinct(rules) },
    enclosed: poles.filter((p) => clearance(shape, at(p)) > 0),
  };
}

/** At a great depth the two steps can round to the same, and the check would be no check. */
export function distinct([first, second]: readonly [ParabolaGrid, ParabolaGrid]): [ParabolaGrid, ParabolaGrid] {
  const finer = 1.02;
  return second.step < first.step
    ? [first, second]
    : [first, { ...second, step: first.step / finer, nodes: Math.ceil(second.nodes * finer) }];
}

/** `closes` says that the integral round the left half plane vanishes, so that residues can be the whole of f. */
export function planFor({ singularities, real }: Survey, t: number, depth: number, closes: () => boolean): Plan {
  const isUpper = ({ im }: Complex): boolean => !real || im >= 0;
  const isSimple = (p: Singularity): boolean => takesResidue(p, depth);
  if (singularities.every(isSimple) && closes())
    return { loops: [], poles: singularities.filter(isUpper), edge: -Infinity };
  const abscissa = singularities[0].re;
  const isRelevant = (p: Singularity): boolean =>
    (p.re - abscissa + p.margin + p.radius + blurOf(p)) * t > -depth - CHECK_DEPTH;
  const relevant = singularities.filter(isRelevant);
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
