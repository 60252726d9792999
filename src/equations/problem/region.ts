/** The domain: a box, and the part of it where `inside` holds. */
import { InversionError } from '../../errors';
import { call, minus, negate } from '../../formula/syntax/nodes';
import type { Formula } from '../../formula/tree';
import { LIMITS } from '../../limits';
import type { Domain } from '../types';
import { compile, constantOf, hasTime, mentions, type RealFunction } from './real';
import { isUnknown, readFormula, type ProblemScope, within } from './text';

export type Interval = readonly [number, number];

export interface Region {
  readonly axes: readonly string[];
  readonly box: readonly Interval[];
  /** Negative where `inside` holds, and zero on its edge. */
  readonly level?: RealFunction;
}

const MOST_AXES = 3;
const AXIS_NAME = /^(?![tuein])[A-Za-z]$/;

/** Tuned: a point this far outside, as a share of the box, is on the boundary but for rounding. */
const ROUNDING = 1e-9;

export const evenlySpaced = ([low, high]: Interval, intervals: number): number[] =>
  Array.from({ length: intervals + 1 }, (_, j) => (j === intervals ? high : low + ((high - low) * j) / intervals));

/** The names of the space variables. */
export function axesOf(domain: Domain): string[] {
  const axes = Object.keys(domain).filter((name) => name !== 'inside' && domain[name] !== undefined);
  const stray = axes.find((name) => !AXIS_NAME.test(name));
  if (stray !== undefined) {
    throw new InversionError(
      'argument',
      `domain.${stray}: a space variable is one letter other than t, u, e, i and n.`,
    );
  }
  if (axes.length > MOST_AXES) throw new InversionError('limit', 'The domain may have at most three space variables.');
  return axes;
}

function readInterval(ends: unknown, scope: ProblemScope): Interval {
  if (Array.isArray(ends) && ends.length === 2) {
    const [low, high] = ends.map((end) => constantOf(readFormula(end, scope), 'Each end'));
    if (low < high) return [low, high];
  }
  throw new InversionError('argument', 'An interval is two numbers, the smaller first, such as [0, 1].');
}

/** The pieces of the text between matches of `separator` outside all brackets, and those matches. */
function splitOutsideBrackets(text: string, separator: string): { pieces: string[]; signs: string[] } {
  const [pieces, signs]: string[][] = [[], []];
  let [depth, start] = [0, 0];
  for (const { 0: found, index } of text.matchAll(new RegExp(`[()]|${separator}`, 'g'))) {
    if (found === '(' || found === ')') depth += found === '(' ? 1 : -1;
    else if (depth === 0) {
      pieces.push(text.slice(start, index));
      signs.push(found);
      start = index + found.length;
    }
    if (depth > LIMITS.nesting) throw new InversionError('limit', `It is nested more than ${LIMITS.nesting} deep.`);
  }
  return { pieces: [...pieces, text.slice(start)], signs };
}

/** The greatest or least of the levels, as a balanced tree. */
function extreme(name: 'min' | 'max', levels: readonly Formula[]): Formula {
  const half = levels.length >> 1;
  return half === 0 ? levels[0] : call(name, extreme(name, levels.slice(0, half)), extreme(name, levels.slice(half)));
}

/** A formula that is negative exactly where the condition holds. */
function levelOf(condition: string, scope: ProblemScope): Formula {
  const text = condition.trim();
  for (const [separator, name] of [
    ['\\bor\\b|\\|\\|?', 'min'],
    ['\\band\\b|&&?', 'max'],
  ] as const) {
    const { pieces } = splitOutsideBrackets(text, separator);
    if (pieces.length > 1) {
      return extreme(
        name,
        pieces.map((piece) => levelOf(piece, scope)),
      );
    }
  }
  const denial = /^(not\b|!)(?!\s*(not\b|!))/.exec(text);
  if (denial) return negate(levelOf(text.slice(denial[1].length), scope));
  const { pieces, signs } = splitOutsideBrackets(text, '[<>]=?|[≤≥]');
  if (signs.length > 0) {
    const sides = pieces.map((piece) => readFormula(piece, scope));
    const gaps = signs.map((sign, k) =>
      /[<≤]/.test(sign) ? minus(sides[k], sides[k + 1]) : minus(sides[k + 1], sides[k]),
    );
    return extreme('max', gaps);
  }
  if (/^\(.*\)$/s.test(text)) return levelOf(text.slice(1, -1), scope);
  throw new InversionError('syntax', `"${text}" is not an inequality such as x^2 + y^2 < 1.`);
}

function readLevel(inside: unknown, scope: ProblemScope): RealFunction {
  if (typeof inside !== 'string' || scope.axes.length === 0) {
    throw new InversionError('argument', 'Expected inequalities as text, and intervals that enclose the region.');
  }
  if (inside.length > LIMITS.formulaLength) throw new InversionError('limit', 'The text is too long.');
  const level = levelOf(inside, scope);
  if (hasTime(level) || mentions(level, isUnknown)) {
    throw new InversionError('argument', 'It may not depend on t or u.');
  }
  return compile(level, scope.axes);
}

export function readRegion(domain: Domain, scope: ProblemScope): Region {
  const { axes } = scope;
  const box = axes.map((name) => within(`domain.${name}`, () => readInterval(domain[name], scope)));
  if (domain.inside === undefined) return { axes, box };
  return { axes, box, level: within('domain.inside', () => readLevel(domain.inside, scope)) };
}

/** Whether the point lies in the region or on its boundary. */
export function contains({ box, level }: Region, point: readonly number[]): boolean {
  const slack = box.map(([low, high]) => ROUNDING * (high - low));
  if (!box.every(([low, high], axis) => point[axis] >= low - slack[axis] && point[axis] <= high + slack[axis])) {
    return false;
  }
  if (!level || level(point) <= 0) return true;
  return slack.some((step, axis) => [-step, step].some((move) => level(point.with(axis, point[axis] + move)) <= 0));
}
