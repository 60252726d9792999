/**
 * Tests a value by a route that shares nothing with its plan. Enclosures look for a singularity right of all that were
 * listed, at any time. Where f oscillates slowly enough, a few digits of it are also summed on a Bromwich line in
 * doubles, which shows a missed pole or lobe, a wrong branch, a lost imaginary part or a false zero. One line serves
 * all the times of an octave.
 */
import { type Exterior, SIDES } from '../../analysis/enclosure/exterior';
import {
  type LineProblem,
  abscissaFrom,
  heightOfSingularities,
  obstacleRightOf,
} from '../../analysis/enclosure/line-region';
import type { Part } from '../../analysis/part';
import type { Singularity } from '../../analysis/singularity';
import { factorsOf } from '../../formula/algebra';
import { mayBeComplex } from '../../formula/constants';
import { type Expression, subexpressions } from '../../formula/expression';
import { planLine } from '../../methods/tapered-line';
import type { Binary, Complex } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { logAdd } from '../../numbers/log-scale';
import { Cache, Slot } from '../../numbers/memoize';
import { TURN, distance, modulus, plus } from '../../numbers/plane';
import { distanceOf } from '../../refinement/sizes';
import { windowOf } from '../../refinement/windows';
import { Work } from '../../work';
import type { Estimate, Time } from '../estimate';
import { runOnLine } from './inverter';
import { termsOnLine } from './terms';

/** The line aims at this many bits, and a value must agree with it to the second number. Both are tuned. */
const [LINE_BITS, AGREEMENT_BITS] = [20, 11];
/** Tuned: the period of the series, in latest times. */
const PERIODS = 3;
/** Derived: the line lies 1 + LINE_BITS·ln 2/PERIODS over t right of what is listed, which is a little more than this. */
const LINE_CLEARANCE = 4.7;
/** Tuned: the line is left out past this frequency times t, and past this exponent, where doubles lose the phase. */
const [HIGHEST_FREQUENCY, LARGEST_EXPONENT] = [600, 1e6];
/** Tuned: the line reaches at least this far over t past what is listed, as a few nodes cost less than closer cells. */
const LEAST_FREQUENCY = 20;
/** Tuned: the share of the usual work that settling a disagreement may take. */
const ARBITRATION_SHARE = 0.1;
const KEPT_OCTAVES = 64;

/** The series of an octave: f(t) ≈ 2^scale·e^(line·(t − latest))·Σ terms·e^(±2πik·(t − latest)/period). */
interface OctaveSeries {
  readonly line: number;
  readonly latest: number;
  readonly scale: number;
  readonly halves: readonly (readonly Complex[])[];
  /** What the series may be off by at the latest time, and how that shrinks towards earlier ones. */
  readonly tolerance: number;
  readonly abscissa: number;
}

interface Findings {
  /** F may be singular right of all that is listed. */
  readonly hasUnlisted: boolean;
  series: OctaveSeries | undefined;
}

function seriesOf(setting: LineProblem, abscissa: number, frequency: number): OctaveSeries | undefined {
  const latest = setting.t;
  const line = planLine({
    abscissa,
    frequency,
    period: PERIODS * latest,
    latest,
    reach: latest / 2,
    accuracy: LINE_BITS,
  });
  const terms = termsOnLine(double, setting, line, double.of(latest));
  let [mass, noise] = [-Infinity, -Infinity];
  for (const half of terms) {
    for (const { value, error } of half) {
      mass = logAdd(mass, double.log2Abs(value));
      noise = logAdd(noise, error);
    }
  }
  if (!Number.isFinite(mass) || !(noise < mass)) return undefined;
  const scale = Math.round(mass);
  const halves = terms.map((half) => half.map(({ value }) => double.toComplex(double.shift(value, -scale))));
  const tolerance = 2 ** (logAdd(mass - line.magnification - AGREEMENT_BITS, noise + 2) - scale);
  return { line: line.real, latest, scale, halves, tolerance, abscissa };
}

/** Σ terms[k]·e^(ik·angle). It runs for every value, so it allocates nothing. */
function turnedSum(terms: readonly Complex[], angle: number): Complex {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let re = 0;
  let im = 0;
  for (let k = terms.length - 1; k >= 0; k--) {
    const next = re * cos - im * sin + terms[k].re;
    im = re * sin + im * cos + terms[k].im;
    re = next;
  }
  return { re, im };
}

function agrees({ line, latest, scale, halves, tolerance, abscissa }: OctaveSeries, value: Binary, t: number): boolean {
  const angle = (TURN * (t - latest)) / (PERIODS * latest);
  const upper = turnedSum(halves[0], angle);
  const sum = halves.length > 1 ? plus(upper, turnedSum(halves[1], -angle)) : { re: 2 * upper.re, im: 0 };
  const growth = double.exp(double.of(line * (latest - t)));
  const found = double.toComplex(double.shift(double.mul(double.fromBinary(value), growth), -scale));
  const allowed = tolerance * Math.exp((line - abscissa) * (latest - t)) + modulus(sum) * 2 ** -AGREEMENT_BITS;
  return distance(found, sum) <= allowed;
}

export class Audit {
  private readonly octaves = new Cache<number, Findings>(KEPT_OCTAVES);

  /** `listed` gives every point that the plan's analysis thought of, removable or not. They serve as first guesses. */
  constructor(
    private readonly exterior: Exterior,
    private readonly listed: (t: number) => readonly Singularity[],
  ) {}

  private examine(latest: number, t: number): Findings {
    const { exterior } = this;
    const { encloser } = exterior;
    // The claim that F is real is under audit too, so only the plainest case counts as real here.
    const isPlainlyReal =
      !mayBeComplex(exterior.expression) &&
      (encloser.isPrincipal ||
        encloser.anglesAt(encloser.enter({ re: 1e160, im: 0 })).every((angle) => Math.abs(angle) < 1e-9));
    const setting: LineProblem = { exterior, sides: isPlainlyReal && exterior.isReal ? [1] : SIDES, t: latest };
    const listed = this.listed(t);
    const guess = listed.length > 0 ? Math.max(...listed.slice(0, 8).map((p) => p.re + p.margin + p.radius)) : 0;
    const seriesFrom = (abscissa: number): OctaveSeries | undefined => {
      if (!(Math.abs(abscissa) * latest < LARGEST_EXPONENT)) return undefined;
      const edge = abscissa - (2 * LINE_BITS * Math.LN2) / latest;
      const expected = listed.reduce((most, { re, im }) => (re > edge ? Math.max(most, Math.abs(im)) : most), 0);
      const frequency = heightOfSingularities(
        setting,
        edge,
        expected + LEAST_FREQUENCY / latest,
        HIGHEST_FREQUENCY / latest,
      );
      return frequency < Infinity ? seriesOf(setting, abscissa, frequency) : undefined;
    };
    // Cells are dear beside a singularity. A series shows what lies left of its line, so they may stop just short of that.
    const isClear = !obstacleRightOf(setting, guess + LINE_CLEARANCE / latest);
    const series = isClear ? seriesFrom(guess + 1 / latest) : undefined;
    if (series) return { hasUnlisted: false, series };
    const abscissa = abscissaFrom(setting, guess);
    if (abscissa === undefined) return { hasUnlisted: false, series: undefined };
    const hasUnlisted = abscissa - guess > Math.max(2 / latest, 2 ** -36 * Math.abs(guess));
    return { hasUnlisted, series: isClear ? undefined : seriesFrom(abscissa) };
  }

  /** Whether a line that checks itself bears the estimate out; undefined where no such line is within reach. */
  private isConfirmed({ value, error }: Estimate, time: Time): boolean | undefined {
    const goal = { bits: LINE_BITS, arithmetic: 'auto' as const, work: new Work(ARBITRATION_SHARE) };
    const [reference] = runOnLine(this.exterior, time, goal, { isTrial: true, takesAnyLine: true })?.values ?? [];
    return reference && distanceOf(value, reference.value) <= logAdd(error, reference.error) + 1;
  }

  objectsTo(estimate: Estimate, time: Time): boolean {
    const { index: octave, latest } = windowOf(time.value, 2);
    const findings = this.octaves.of(octave, () => this.examine(latest, time.value));
    const { series, hasUnlisted } = findings;
    if (!hasUnlisted && (!series || agrees(series, estimate.value, time.value))) return false;
    if (!(this.isConfirmed(estimate, time) ?? !hasUnlisted)) return true;
    // The quick line was at fault, as it is before a steep rise of f, and would be so at every time near this.
    findings.series = undefined;
    return false;
  }
}

const audits = new Slot<Part, Audit | undefined>();

/** The singularities of a rational function are the roots of polynomials, and exact algebra has established them. */
const isRational = (expression: Expression): boolean =>
  subexpressions(expression).every(
    (x) =>
      x.variables === 0 ||
      (x.kind !== 'call' && factorsOf(x).every(({ base, exponent }) => base.variables === 0 || exponent.d === 1n)),
  );

function auditOf(part: Part): Audit | undefined {
  const listed = (t: number): readonly Singularity[] => part.survey(t).locator.singularities(part.expression);
  return part.cofactor || isRational(part.expression) ? undefined : new Audit(part.exterior, listed);
}

export const passesAudit = (estimate: Estimate, part: Part, time: Time): boolean =>
  !audits.of(part, auditOf)?.objectsTo(estimate, time);
