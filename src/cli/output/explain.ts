/** An analysis, and how values were computed, in words. */
import type { Analysis, Result } from '../../index';
import { errorText } from './table';

/** Notes name their time, so a long table has as many as it has rows. */
const MOST_NOTES = 8;

const short = (x: number): string => String(Number(x.toPrecision(10)));

/** A heading, and beside it one item to a line. */
export const section = (heading: string, items: readonly string[]): string[] =>
  items.map((item, k) => `${(k === 0 ? heading : '').padEnd(15)}${item}`);

export function describeAnalysis({ singularities, abscissa, delays, notes }: Analysis): string[] {
  const places = singularities.map(({ re, im, kind, order }) => {
    const name = kind === 'pole' ? `pole${order ? ` of order ${order}` : ''}` : kind === 'branch' ? 'branch point' : 'essential singularity';
    return `${name} at s = ${short(re)}${im === 0 ? '' : ` ${im < 0 ? '-' : '+'} ${short(Math.abs(im))}i`}`;
  });
  return [
    ...section('Singularities', places.length > 0 ? places : ['none']),
    ...section('Abscissa', [short(abscissa)]),
    ...section('Delays', delays.some((delay) => delay !== 0) ? [delays.map(short).join(', ')] : []),
    ...section('Notes', notes),
  ];
}

/** The methods with their parameters at the first point where each ran, then the notes that are not among `known`. */
export function describeResults(results: readonly Result[], known: readonly string[] = []): string[] {
  const methods = [...new Set(results.map(({ method }) => method))].map((method) => {
    const ran = results.filter((result) => result.method === method);
    const parameters = Object.entries(ran[0].parameters).map(([name, value]) => `${name} = ${typeof value === 'number' ? short(value) : value}`);
    const share = results.length > 1 ? ` at ${ran.length} of ${results.length} points` : '';
    return `${method}${share}${parameters.length > 0 ? ` (${ran.length > 1 ? 'at the first, ' : ''}${parameters.join(', ')})` : ''}`;
  });
  const notes = [...new Set(results.flatMap((result) => result.notes))].filter((note) => !known.includes(note));
  return [
    ...section('Method', methods),
    ...section('Why', notes.length > MOST_NOTES ? [...notes.slice(0, MOST_NOTES), `and ${notes.length - MOST_NOTES} more notes`] : notes),
    ...(results.length === 1 ? section('Evaluations', [String(results[0].evaluations)]) : []),
    ...(results.length === 1 ? section('Error', [`at most ${errorText(results[0])}`]) : []),
  ];
}
