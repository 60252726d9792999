/**
 * The zeros of a transcendental atom on the whole sheet, but for a wedge to the left of each of its own
 * singularities. A contour encloses those wedges anyway, and infinite families of poles, as in heat
 * conduction, lie inside them. The wedges are widened until only finitely many zeros remain outside.
 */
import { InversionError } from '../../errors';
import { derivative } from '../../formula/calculus';
import type { Expression } from '../../formula/expression';
import { probeOf, quotient } from '../../formula/probe';
import { type Program, compile } from '../../formula/program';
import { Obstructed, type Sheet } from '../../formula/sheet';
import type { Complex } from '../../numbers/arithmetic';
import { modulus, plus, polar } from '../../numbers/plane';
import { notATransform } from '../infinity/onset';
import type { Root } from '../roots/root';
import { type Singularity, changed } from '../singularity';
import { settlingRadius, windsAlong } from './dominance';
import { type Polygon, rectangle, withoutWedge } from './polygon';
import { ZeroFinder } from './zero-finder';

/**
 * Half-angles of the wedges, none a simple fraction of π. The second and fourth are there in case a zero lies on an
 * edge.
 */
const WEDGE_ANGLES = [0.283, 0.311, 0.61, 0.87, 1.11, 1.29, 1.42, 1.51, 1.553];
/** A wedge's apex stays far enough from an essential singularity that |g′/g|·distance is below this. */
const MOST_VIOLENCE = 60;
/** Doubles cannot come closer to a point than this share of its modulus. */
const CLOSEST_APPROACH = 2 ** -40;

export interface SearchSetting {
  /** Zeros within this distance of the atom's singularities are not told from them. */
  readonly resolution: number;
  /** Nothing left of this is searched. */
  readonly floor: number;
  /** How far to look for the leading zeros where they have no bound; 0 to refuse instead. */
  readonly window: number;
  sheetOf(program: Program, also?: readonly Singularity[]): Sheet;
}

export interface Findings {
  readonly zeros: readonly Root[];
  /** The atom's singularities, each with the wedge that was left out. */
  readonly wedges: readonly Singularity[];
}

function marginOf(apex: Singularity, atom: Expression, setting: SearchSetting): number {
  const least = Math.max(setting.resolution, 4 * apex.radius, CLOSEST_APPROACH * modulus(apex), apex.margin);
  if (!apex.essential) return least;
  const program = compile(atom, derivative(atom));
  const [sheet, probe] = [setting.sheetOf(program), probeOf(program)];
  let best = { margin: least, violence: Infinity };
  for (let margin = least; best.violence > MOST_VIOLENCE && margin < 4 * sheet.scale * 2 ** 20; margin *= 4) {
    const violences = [0.5, 1.6, 2.7].map((angle) => {
      const { point, angles } = sheet.enter(plus(apex, polar(margin / 4, angle))).position;
      const [value, slope] = probe(point, angles);
      return (modulus(quotient(slope, value)) * margin) / 4;
    });
    if (Math.max(...violences) < best.violence) best = { margin, violence: Math.max(...violences) };
  }
  return best.margin;
}

function outerRadius(
  quotients: readonly Expression[],
  angle: number,
  start: number,
  setting: SearchSetting,
): number | undefined {
  if (quotients.length === 0) return undefined;
  const program = compile(...quotients);
  const sheet = setting.sheetOf(program);
  const point = (radius: number, side: number): Complex => {
    const { re, im } = polar(radius, side * (Math.PI - angle));
    return re > setting.floor ? { re, im } : { re: setting.floor, im: side * radius };
  };
  for (let least = start; ;) {
    const upper = settlingRadius(program, sheet, (r) => point(r, 1), least);
    const radius = upper && settlingRadius(program, sheet, (r) => point(r, -1), upper);
    if (radius === undefined) return undefined;
    const arc = [point(radius, -1), { re: radius, im: -radius }, { re: radius, im: radius }, point(radius, 1)];
    if (!windsAlong(quotients[0], sheet, arc)) return radius;
    least = 4 * radius;
  }
}

/** `quotients` are the atom's terms, one for each delay, over its leading term; `apexes` are its own singularities. */
export function searchRegion(
  atom: Expression,
  quotients: readonly Expression[],
  apexes: readonly Singularity[],
  setting: SearchSetting,
): Findings {
  const sheet = setting.sheetOf(compile(atom), apexes);
  const finder = new ZeroFinder(atom, sheet, setting.resolution);
  const margins = apexes.map((apex) => marginOf(apex, atom, setting));
  // From here out, the rays pass clear of every cut.
  const start = Math.max(
    1.5 * sheet.scale,
    4 * Math.max(0, ...margins),
    setting.floor > -Infinity ? 2 * Math.abs(setting.floor) : 0,
  );
  const wideEnough = WEDGE_ANGLES.filter((angle) => apexes.every(({ spread }) => spread <= Math.tan(angle)));
  for (const angle of setting.floor > -Infinity ? wideEnough.slice(0, 2) : wideEnough) {
    try {
      const radius = outerRadius(quotients, angle, start, setting) ?? (setting.window && start + setting.window);
      if (!radius) continue;
      let cells: Polygon[] = [
        rectangle(Math.max(setting.floor - angle * setting.resolution, -1.3 * radius), 1.3 * radius, 1.3 * radius),
      ];
      apexes.forEach(({ re, im, height }, k) => {
        const apex = { re: re + margins[k] + height / Math.tan(angle), im };
        cells = cells.flatMap((cell) => withoutWedge(cell, { apex, angle }));
      });
      const rightmost = (cell: Polygon): Complex => cell.reduce((a, b) => (b.re > a.re ? b : a));
      const zeros = cells.flatMap((cell) => finder.zerosIn(cell, sheet.enter(rightmost(cell)).position));
      return { zeros, wedges: apexes.map((apex, k) => changed(apex, { margin: margins[k], spread: Math.tan(angle) })) };
    } catch (error) {
      if (!(error instanceof Obstructed)) throw error;
    }
  }
  const runsRight = setting.floor === -Infinity && outerRadius(quotients, 0.6 * Math.PI, start, setting) === undefined;
  if (runsRight) throw notATransform('it has singularities arbitrarily far to the right');
  throw new InversionError(
    'accuracy',
    'The singularities cannot be accounted for: a denominator has zeros without end near or right of the imaginary axis. Add damping, or sum over its modes.',
  );
}
