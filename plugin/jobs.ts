/**
 * The functions that every host gains. A call is the formula and its variables, if the job has any, then its
 * numbers, then the digits if they are given: nilt(F, s, t, digits), hantush(u, b, digits).
 */
import { InversionError } from '../src/errors';
import { toText } from '../src/formula/print';
import { integerValue, mapChildren, symbol } from '../src/formula/syntax/nodes';
import type { Formula } from '../src/formula/tree';
import { forward, invert, invert2d, type Result } from '../src/index';
import { hantush, mittagLeffler, prabhakar, stableDensity, wright } from '../src/special/index';

/** One call of a job. Its numbers are exact formula text, such as "1/3". */
export interface JobCall {
  /** In the job's own variables. */
  readonly formula: Formula;
  /** All of the numbers but the last. */
  readonly leading: readonly string[];
  /** Values of the last number, which share the work: the times, for nilt. */
  readonly points: readonly string[];
  readonly digits: number;
}

export interface HostJob {
  readonly name: string;
  /** Our names for the variables that follow the formula. A job with none takes no formula. */
  readonly variables: readonly string[];
  readonly numbers: readonly string[];
  /** TeX in which #0, #1, … stand for the arguments. */
  readonly tex: string;
  run(call: JobCall): Result[];
}

/** A special function of numbers alone. */
const special = <Names extends readonly string[]>(
  name: string,
  numbers: readonly [...Names],
  tex: string,
  f: (...args: [...{ [K in keyof Names]: string }, { digits: number }]) => Result,
): HostJob => ({
  name,
  variables: [],
  numbers,
  tex,
  run: ({ leading, points, digits }) =>
    points.map((last) => Reflect.apply(f, undefined, [...leading, last, { digits }])),
});

export const JOBS: readonly HostJob[] = [
  {
    name: 'nilt',
    variables: ['s'],
    numbers: ['t'],
    tex: '\\mathcal{L}^{-1}_{#1}\\left\\{#0\\right\\}\\left(#2\\right)',
    run: ({ formula, points, digits }) => invert(formula, points, { digits, variable: 's' }),
  },
  {
    name: 'nilt2',
    variables: ['s1', 's2'],
    numbers: ['t1', 't2'],
    tex: '\\mathcal{L}^{-1}_{#1,#2}\\left\\{#0\\right\\}\\left(#3,#4\\right)',
    run: ({ formula, leading, points, digits }) => invert2d(formula, leading, points, { digits })[0],
  },
  {
    name: 'nlt',
    variables: ['t'],
    numbers: ['s'],
    tex: '\\mathcal{L}_{#1}\\left\\{#0\\right\\}\\left(#2\\right)',
    run: ({ formula, points, digits }) => points.map((s) => forward(formula, s, { digits, variable: 't' })),
  },
  special('mittagLeffler', ['alpha', 'beta', 'z'], 'E_{#0,#1}\\left(#2\\right)', mittagLeffler),
  special('prabhakar', ['alpha', 'beta', 'gamma', 'z'], 'E^{#2}_{#0,#1}\\left(#3\\right)', prabhakar),
  special('wright', ['lambda', 'mu', 'z'], 'W_{#0,#1}\\left(#2\\right)', wright),
  special('stableDensity', ['alpha', 'x'], 'g_{#0}\\left(#1\\right)', stableDensity),
  special('hantush', ['u', 'b'], 'W\\left(#0,#1\\right)', hantush),
];

/** A call's arguments by their role. */
export interface Roles<T> {
  readonly formula?: T;
  readonly variables: readonly T[];
  readonly numbers: readonly T[];
  readonly digits?: T;
}

export function assignRoles<T>(job: HostJob, args: readonly T[]): Roles<T> {
  const head = job.variables.length === 0 ? [] : ['formula', ...job.variables];
  const count = head.length + job.numbers.length;
  if (args.length < count || args.length > count + 1) {
    const usage = `${job.name}(${[...head, ...job.numbers].join(', ')})`;
    throw new InversionError('argument', `Write ${usage}, with the digits as an optional last argument.`);
  }
  return {
    formula: head.length > 0 ? args[0] : undefined,
    variables: args.slice(1, head.length),
    numbers: args.slice(head.length, count),
    digits: args[count],
  };
}

/** From the user's names for the variables to the job's own. */
export function variableBindings(job: HostJob, written: readonly (string | undefined)[]): Map<string, Formula> {
  if (written.includes(undefined) || new Set(written).size < written.length) {
    const names = job.variables.length === 1 ? 'the name of its variable' : 'the two names of its variables';
    throw new InversionError(
      'argument',
      `In ${job.name}, the formula is followed by ${names}, such as ${job.variables.join(', ')}.`,
    );
  }
  return new Map(written.map((name, k) => [name as string, symbol(job.variables[k])]));
}

/** A formula with its free symbols replaced. The unknown of a fixedpoint is renamed, so that it captures nothing. */
export function substitute(formula: Formula, replace: (name: string) => Formula): Formula {
  if (formula.kind === 'symbol') return replace(formula.name);
  const unknown = formula.kind === 'call' && formula.name === 'fixedpoint' ? formula.args[0] : undefined;
  if (unknown?.kind !== 'symbol') return mapChildren(formula, (child) => substitute(child, replace));
  const renamed = boundName(unknown.name);
  return mapChildren(formula, (child) =>
    substitute(child, (name) => (name === unknown.name ? renamed : replace(name))),
  );
}

/** A symbol that no text can spell. */
export const boundName = (name: string): Formula => symbol(`${name}′`);

export function digitsOf(formula: Formula): number {
  const digits = integerValue(formula);
  if (digits === undefined)
    throw new InversionError('argument', `The digits must be a whole number, not ${toText(formula)}.`);
  return digits;
}
