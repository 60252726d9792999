/** Says in plain words what mattered. */
import type { Onset } from '../analysis/infinity/onset';
import type { Singularity } from '../analysis/singularity';
import type { Survey } from '../analysis/survey';
import { approximate } from '../formula/constants';
import type { Complex } from '../numbers/arithmetic';

export const brief = (x: number, digits = 6): string => String(Number(x.toPrecision(digits)));
export const counted = (count: number, noun: string, plural = `${noun}s`): string => `${count} ${count === 1 ? noun : plural}`;

function briefComplex({ re, im }: Complex): string {
  return im === 0 ? brief(re) : `(${brief(re)} ${im < 0 ? '-' : '+'} ${brief(Math.abs(im))}i)`;
}

function describe(singularities: readonly Singularity[]): string {
  if (singularities.every(({ cut, essential }) => !cut && !essential)) return counted(singularities.length, 'pole');
  return singularities.every(({ cut }) => cut) ? counted(singularities.length, 'branch point') : counted(singularities.length, 'singularity', 'singularities');
}

const known = new WeakMap<Survey, readonly string[]>();

export function notesOn(survey: Survey): readonly string[] {
  let notes = known.get(survey);
  if (!notes) {
    const growing = survey.singularities.filter(({ re, radius, order, cut, essential }) => re > radius && (order > 0 || cut || essential));
    notes = growing.length === 0 ? [] : [`${describe(growing)} right of the imaginary axis: f grows like e^(${brief(growing[0].re, 2)} t)`];
    known.set(survey, notes);
  }
  return notes;
}

/** The impulses at time `at`, which the value leaves out. */
export function impulseNote(impulses: Onset['impulses'], at: number): string {
  const time = at === 0 ? 't' : `t - ${brief(at)}`;
  const terms = impulses.map(({ order, coefficient }) => {
    const weight = briefComplex(approximate(coefficient));
    return `${`${weight} `.replace(/^(-?)1 /, '$1')}δ${order > 3 ? `^(${order})` : "'".repeat(order)}(${time})`;
  });
  return `${impulses.length > 1 ? 'impulses' : 'an impulse'} at t = ${brief(at)}, left out of the value: ${terms.join(' + ').replaceAll('+ -', '- ')}`;
}
