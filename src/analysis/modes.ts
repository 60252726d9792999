/**
 * Splits a transform whose poles run up a vertical line for ever, as those of a beam do, into a head and rows. The head
 * holds every singularity up to some height. Enclosures show that above it there are none but the rows' poles.
 */
import { factorsOf, inv, product } from '../formula/algebra';
import { approximate } from '../formula/constants';
import { type Expression, exponentsIn } from '../formula/expression';
import { modulus } from '../numbers/plane';
import * as Q from '../numbers/rational';
import { overCommonDenominator } from './cancel';
import { HORIZON } from './enclosure/cell';
import { COARSELY_ANALYTIC, failureIn } from './enclosure/cover';
import { Encloser } from './enclosure/encloser';
import { extentOfRoots } from './leading';
import type { Knowledge } from './locator';
import { Part } from './part';
import { isIsolatedPole } from './singularity';
import { type Polygon, onSide } from './zeros/polygon';
import { ROW_SLOPE, Row } from './zeros/row';

export interface Modes {
  readonly head: Part;
  /** For a real F, only those above the axis. */
  readonly rows: readonly Row[];
}

/** Tuned: the head reaches to where a denominator's phase is this large. A row must have that many poles in it. */
const [HEAD_PHASE, LEAST_LISTED] = [24, 5];
/** Tuned: the head also reaches this many times as far as the roots of the polynomials in F. */
const PAST_ROOTS = 4;

/**
 * The power of s with which an atom turns, and the height at which it has turned by `HEAD_PHASE`; undefined unless its
 * exponents grow like a root of s.
 */
function phaseOf(atom: Expression, { asymptotics }: Knowledge): { power: number; height: number } | undefined {
  const phases = exponentsIn(atom).flatMap((exponent) => {
    const lead = asymptotics.lead(exponent);
    const power = lead?.growth.length === 0 ? Q.toNumber(lead.power) : 0;
    if (!lead || !(power > 0)) return [];
    return [{ power, height: (HEAD_PHASE / modulus(approximate(lead.coefficient))) ** (1 / power) }];
  });
  const [fastest] = phases.sort((a, b) => b.power - a.power || a.height - b.height);
  return fastest?.power < 1 ? fastest : undefined;
}

const isAnalyticIn = (x: Expression, region: Polygon, { asymptotics }: Knowledge): boolean =>
  !failureIn(new Encloser(x, asymptotics), region, COARSELY_ANALYTIC);

/** The poles right of `floor`, as finely as time t needs them; undefined where they do not form such rows. */
export function modesOf({ expression, known, exterior }: Part, floor: number, t: number): Modes | undefined {
  const F = overCommonDenominator(expression, known.divisors);
  const atoms = factorsOf(F).flatMap(({ base, exponent }) => {
    const phase = Q.equals(exponent, Q.MINUS_ONE) ? phaseOf(base, known) : undefined;
    return phase ? [{ atom: base, ...phase }] : [];
  });
  if (atoms.length === 0) return undefined;
  // Past its polynomials' roots, the formula has no resonance left to change the law of its residues.
  const window = Math.max(PAST_ROOTS * extentOfRoots(F, known), ...atoms.map(({ height }) => height));
  const head = new Part(expression, known, floor, undefined, window);
  const { locator } = head.survey(t);
  const rows: Row[] = [];
  for (const side of exterior.sides) {
    const lists = atoms.map(({ atom }) =>
      locator
        .singularities(inv(atom))
        .filter((p) => isIsolatedPole(p) && side * p.im > p.radius && p.re > floor)
        .sort((a, b) => side * (a.im - b.im)),
    );
    const inRows = atoms.flatMap((atom, k) => (lists[k].length >= LEAST_LISTED ? [{ ...atom, listed: lists[k] }] : []));
    const height = Math.min(window, ...inRows.map(({ listed }) => side * listed[listed.length - 2].im));
    const left = floor - ROW_SLOPE * height;
    const above = onSide(side, [HORIZON, height], [HORIZON, HORIZON], [-ROW_SLOPE * HORIZON, HORIZON], [left, height]);
    const right = onSide(side, [height, 0], [HORIZON, 0], [HORIZON, HORIZON], [height, height]);
    const denominators = inRows.map(({ atom }) => atom);
    const isClear =
      [product([F, ...denominators]), ...denominators].every((x) => isAnalyticIn(x, above, known)) &&
      isAnalyticIn(F, right, known);
    if (!isClear) return undefined;
    rows.push(...inRows.map(({ atom, listed, power }) => new Row(F, atom, listed, locator, power)));
  }
  // A batch keeps the branches of its first pole, which will not do for a radicand that turns with the row.
  const turns = ({ program }: Row): boolean => program.radicands.some((x) => exponentsIn(x).length > 0);
  return rows.length > 0 && !rows.some(turns) ? { head, rows } : undefined;
}
