/** An analysis, and how values were computed, in words. */
import type { Analysis, Result } from '../../index';
import type { Arguments } from '../arguments';
import { errorText } from './table';

/** Notes name their time, so a long table has as many as it has rows. */
const MOST_NOTES = 8;

/** Why the automatic choice falls on a method. */
const REASONS = new Map(
  Object.entries({
    residues: 'poles alone make up f here, and their residues need no contour',
    'talbot-optimized':
      'the singularities left to enclose lie near the real axis, where this contour needs the fewest nodes',
    parabola: 'a parabola can be fitted round the singularities, and through the saddle point where f is tiny',
    line: 'no contour was both safe and cheap, so F is summed on a vertical line right of all its singularities',
    dehoog: 'F does not let a contour bend left, so it is summed on a vertical line, with a continued fraction',
    limit: 'f has not begun, is just beginning or has ended, so its value follows from F at infinity',
    table: 'every term of f has a transform in closed form',
    quadrature: 'f has no transform in closed form, so the integral is computed',
    product: 'F is made of products of a transform in each variable',
  }),
);

const short = (x: number): string => String(Number(x.toPrecision(10)));

/** A heading, and beside it one item to a line. */
export const section = (heading: string, items: readonly string[]): string[] =>
  items.map((item, k) => `${(k === 0 ? heading : '').padEnd(15)}${item}`);

export function describeAnalysis({ singularities, truncated, abscissa, delays, notes }: Analysis): string[] {
  const places = singularities.map(({ re, im, kind, order }) => {
    const name =
      kind === 'pole'
        ? `pole${order ? ` of order ${order}` : ''}`
        : kind === 'branch'
          ? 'branch point'
          : 'essential singularity';
    return `${name} at s = ${short(re)}${im === 0 ? '' : ` ${im < 0 ? '-' : '+'} ${short(Math.abs(im))}i`}`;
  });
  if (truncated) places.push('and more that are not listed');
  return [
    ...section('Singularities', places.length > 0 ? places : ['none']),
    ...section('Abscissa', [short(abscissa)]),
    ...section('Delays', delays.some((delay) => delay !== 0) ? [delays.map(short).join(', ')] : []),
    ...section('Notes', notes),
  ];
}

/** The methods with their parameters at the first point where each ran, then the notes that are not among `known`. */
export function describeResults(
  results: readonly Result[],
  { options }: Arguments,
  known: readonly string[] = [],
): string[] {
  const names = [...new Set(results.map(({ method }) => method))];
  const isNamed = options.method !== undefined && options.method !== 'auto';
  const reasons = isNamed ? ['--method names it'] : names.flatMap((name) => REASONS.get(name) ?? []);
  const methods = names.map((method) => {
    const ran = results.filter((result) => result.method === method);
    const parameters = Object.entries(ran[0].parameters).map(
      ([name, value]) => `${name} = ${typeof value === 'number' ? short(value) : value}`,
    );
    const share = results.length > 1 ? ` at ${ran.length} of ${results.length} points` : '';
    const chosen = `${ran.length > 1 ? 'at the first, ' : ''}${parameters.join(', ')}`;
    return method + share + (parameters.length > 0 ? ` (${chosen})` : '');
  });
  const notes = [...new Set(results.flatMap((result) => result.notes))].filter((note) => !known.includes(note));
  return [
    ...section('Method', methods),
    ...section('Why', [
      ...reasons,
      ...notes.slice(0, MOST_NOTES),
      ...(notes.length > MOST_NOTES ? [`and ${notes.length - MOST_NOTES} more notes`] : []),
    ]),
    ...(results.length === 1 ? section('Evaluations', [String(results[0].evaluations)]) : []),
    ...(results.length === 1 ? section('Error', [`at most ${errorText(results[0])}`]) : []),
  ];
}
