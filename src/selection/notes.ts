/** Says in plain words what mattered. */
import type { Onset } from '../analysis/infinity/onset';
import type { Singularity } from '../analysis/singularity';
import type { Survey } from '../analysis/survey';
import { approximate } from '../formula/constants';
import type { Complex } from '../numbers/arithmetic';

export const brief = (x: number, digits = 6): string => String(Number(x.toPrecision(digits)));
export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

export function briefComplex({ re, im }: Complex): string {
  return im === 0 ? brief(re) : `(${brief(re)} ${im < 0 ? '-' : '+'} ${brief(Math.abs(im))}i)`;
}

function describe(singularities: readonly Singularity[]): string {
  if (singularities.every(({ cut, essential }) => !cut && !essential)) return counted(singularities.length, 'pole');
  return singularities.every(({ cut }) => cut)
    ? counted(singularities.length, 'branch point')
    : counted(singularities.length, 'singularity', 'singularities');
}

const known = new WeakMap<Survey, readonly string[]>();

export function notesOn(survey: Survey): readonly string[] {
  let notes = known.get(survey);
  if (!notes) {
    const growing = survey.singularities.filter(
      ({ re, radius, order, cut, essential }) => re > radius && (order > 0 || cut || essential),
    );
    notes =
      growing.length === 0
        ? []
        : [`${describe(growing)} right of the imaginary axis: f grows like e^(${brief(growing[0].re, 2)} t)`];
    known.set(survey, notes);
  }
  return notes;
}

/** A term of f that starts at a time. */
interface Arrival {
  readonly at: number;
  readonly impulses: Onset['impulses'];
}

const LISTED_IMPULSES = 4;

function impulseNote({ impulses, at }: Arrival): string {
  const time = at === 0 ? 't' : `t - ${brief(at)}`;
  const terms = impulses.map(({ order, coefficient }) => {
    const weight = briefComplex(approximate(coefficient));
    return `${`${weight} `.replace(/^(-?)1 /, '$1')}δ${order > 3 ? `^(${order})` : "'".repeat(order)}(${time})`;
  });
  return `${impulses.length > 1 ? 'impulses' : 'an impulse'} at t = ${brief(at)}, left out of the value: ${terms.join(' + ').replaceAll('+ -', '- ')}`;
}

/** The impulses that the value leaves out. */
export function impulseNotes(arrivals: readonly Arrival[]): string[] {
  const impulsive = arrivals.filter(({ impulses }) => impulses.length > 0);
  const more = impulsive.length - LISTED_IMPULSES;
  return [
    ...impulsive.slice(0, LISTED_IMPULSES).map(impulseNote),
    ...(more > 0 ? [`and impulses at ${counted(more, 'later time')}`] : []),
  ];
}

export function arrivalNotes(arrivals: readonly Arrival[]): string[] {
  const delayed = arrivals.filter(({ at }) => at > 0);
  const last = delayed.at(-1);
  return [
    ...impulseNotes(arrivals),
    ...(last ? [`${counted(delayed.length, 'delayed term')} arrived, the last at t = ${brief(last.at)}`] : []),
  ];
}
