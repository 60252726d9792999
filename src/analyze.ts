/** What the analysis knows of a transform, in plain data. */
import { Locator, knowledge } from './analysis/locator';
import { resolutionAt } from './analysis/part';
import type { Singularity } from './analysis/singularity';
import { type Survey, sharpened, surveyOf } from './analysis/survey';
import { InversionError } from './errors';
import { OPAQUE, isOpaque } from './formula/opaque';
import { type FormulaOptions, type TransformInput, readTransform } from './input';
import { binary } from './numbers/binary';
import { checkOptionNames } from './options';
import { explained } from './selection/explained';
import { brief, notesOn } from './selection/notes';
import { Original } from './selection/original';

export interface SingularPoint {
  readonly re: number;
  readonly im: number;
  readonly kind: 'pole' | 'branch' | 'essential';
  /** A pole's order. */
  readonly order?: number;
}

export interface Analysis {
  /** The real part of the rightmost singularity; −Infinity where there is none. */
  readonly abscissa: number;
  /** From right to left. Removable ones are left out. */
  readonly singularities: SingularPoint[];
  /** There are more singularities than those listed. */
  readonly truncated: boolean;
  /** The times after 0 at which a term of f starts; of infinitely many, the first. */
  readonly delays: number[];
  readonly notes: string[];
}

const LISTED_MEMBERS = 8;
const LISTED_DELAYS = 10;
/** Singularities are told apart as finely as this time needs. */
const LATEST_TIME = 2 ** 24;
/** Where delays bring poles without end, those within this distance over the delay are listed. */
const WINDOW = 16;
const FLOOR = 3.1;

/** Doubles hold a location to about 15 digits; a part that is lost in that is shown as 0. */
function pointOf({ re, im, radius, locate, cut, essential, order }: Singularity): SingularPoint {
  const exact = locate?.(80);
  const [x, y] = exact
    ? [exact.re, exact.im].map((part) => binary(80).toComplex({ re: part, im: 0n, exp: exact.exp }).re)
    : [re, im];
  const noise = exact ? radius * 2 ** -16 : radius;
  const tidy = (part: number): number => (Math.abs(part) > noise ? part : 0);
  const where = { re: tidy(x), im: im === 0 ? 0 : tidy(y) };
  return essential || cut
    ? { ...where, kind: essential ? 'essential' : 'branch' }
    : { ...where, kind: 'pole', ...(order < Infinity && { order }) };
}

const rightToLeft = (a: SingularPoint, b: SingularPoint): number =>
  b.re - a.re || Math.abs(a.im) - Math.abs(b.im) || b.im - a.im;

function fullSurvey({ expression, delays }: Original): Survey {
  const { reach } = delays;
  const resolution = resolutionAt(LATEST_TIME * (reach || 1));
  const bounded = delays.upTo(0).horizon < Infinity;
  const locator = bounded
    ? new Locator(knowledge(), resolution, -FLOOR / reach, WINDOW / reach)
    : new Locator(knowledge(), resolution);
  return sharpened(surveyOf(expression, locator), { until: -Infinity, members: LISTED_MEMBERS });
}

/** The singularities, the abscissa of convergence and the delays of F. */
export function analyze(transform: TransformInput, options: FormulaOptions = {}): Analysis {
  checkOptionNames(options, ['variable', 'parameters', 'digits', 'method', 'arithmetic', 'nodes', 'derivative']);
  return explained(() => {
    const F = readTransform(transform, options);
    if (isOpaque(F))
      throw new InversionError(
        'accuracy',
        `${OPAQUE}, so its singularities cannot be listed. It can still be inverted.`,
      );
    const original = new Original(F);
    const survey = fullSurvey(original);
    const isFront = ({ locate, radius }: Singularity): boolean => !locate && radius === 0;
    const front = survey.singularities.find(isFront);
    const singularities = survey.singularities
      .filter((p) => !isFront(p) && (p.cut || p.essential || p.order > 0))
      .map(pointOf)
      .sort(rightToLeft);
    const { terms, horizon } = original.delays.upTo(LISTED_DELAYS * original.delays.reach);
    const delays = terms.map(({ at }) => at).filter((at) => at > 0);
    const notes = [...notesOn(survey), ...original.earlyNotes];
    if (front)
      notes.push(`infinitely many singularities: only the leading ones are listed, right of ${brief(front.re, 3)}`);
    if (horizon < Infinity) notes.push('infinitely many delays: only the first are listed');
    return {
      abscissa: singularities.reduce((most, { re }) => Math.max(most, re), front?.re ?? -Infinity),
      singularities,
      truncated: front !== undefined,
      delays: horizon < Infinity ? delays.slice(0, LISTED_DELAYS) : delays,
      notes,
    };
  });
}
