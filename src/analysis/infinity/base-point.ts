/** Carries the radicands' angles from infinity along the real axis to a sheet's base point, where its walks begin. */
import { S, inv } from '../../formula/algebra';
import { rewrite } from '../../formula/calculus';
import { constantValue, signOf } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import { exp, log } from '../../formula/functions/elementary';
import { isClear, probeOf } from '../../formula/probe';
import { compile } from '../../formula/program';
import { Obstructed, type Position, Sheet, Walker } from '../../formula/sheet';
import { binary } from '../../numbers/binary';
import { unwrap } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { isRealTransform } from '../real';
import { angleAtInfinity, expansionForBranch, undecidedBranch } from './angle';
import type { Asymptotics } from './asymptotics';
import { type ScaledTerm, multiplyTerms, raiseScale, termOf } from './scale';

/** Tuned: a walk begins at least this many times further out than every singularity. */
const FAR = 2 ** 20;
/** Tuned: there, each of the next two terms of a radicand must be below this share of the first. */
const SMALL_SHARE = 1 / 8;
/** Tuned: a radicand's angle must then be within this of its limit. Two such terms turn it by about 1/4. */
const LARGEST_LAG = 1;
/** Tuned: log s is tried in steps of this ratio, and up to here, where s is still within the range of exponents. */
const [LOG_RATIO, LARGEST_LOG] = [1.25, 2 ** 40];

/** The logarithm of a term's modulus, as a function of u = log s. */
function logModulus({ coefficient, power, logs, growth }: ScaledTerm): (u: number) => number {
  const A = binary(64);
  const size = A.log2Abs(constantValue(coefficient, 32)) * Math.LN2;
  const powers = [power, ...logs].map(Q.toNumber);
  // A deep logarithm is taken as 1 until it has grown that far.
  const ofPowers = (u: number, depth = 0): number =>
    depth < powers.length ? powers[depth] * u + ofPowers(Math.log(Math.max(u, 1)), depth + 1) : 0;
  const rate = growth.find((term) => signOf(term.coefficient) !== 0);
  const [sign, exponent] = rate ? [signOf(rate.coefficient), logModulus(rate)] : [0, () => 0];
  return (u) => size + ofPowers(u) + sign * Math.exp(exponent(u));
}

/** A log s from `least` up, past which a radicand is close to its leading term. That is far for 1 + 9i·s^(−0.01). */
function settlingLog(radicand: Expression, asymptotics: Asymptotics, least: number): number {
  const [lead, ...others] = expansionForBranch(radicand, asymptotics, 2).terms;
  if (!lead) throw undecidedBranch();
  const reciprocal = termOf(inv(lead.coefficient), raiseScale(lead, Q.MINUS_ONE));
  const shares = others.map((term) => logModulus(multiplyTerms(term, reciprocal)));
  let settled = least;
  for (let u = Math.max(least, 1); u < LARGEST_LOG; u *= LOG_RATIO)
    if (shares.some((share) => share(u) > Math.log(SMALL_SHARE))) settled = u * LOG_RATIO;
  if (settled >= LARGEST_LOG) throw undecidedBranch();
  return settled;
}

/** The position at a real point where each radicand's angle is near its limit. */
function settledAt(re: number, radicands: readonly Expression[], limits: readonly number[]): Position {
  const [point, program] = [{ re, im: 0 }, compile(...radicands)];
  const branches = program.radicands.map(({ id }) => limits[radicands.findIndex((x) => x.id === id)]);
  const readings = probeOf(program)(point, branches);
  const angles = readings.map(({ angle }, k) => unwrap(angle, limits[k]));
  if (!readings.every(isClear) || angles.some((angle, k) => Math.abs(angle - limits[k]) > LARGEST_LAG))
    throw undecidedBranch();
  return { point, angles };
}

const LOG_S = log(S);

/** x as a function of log s. */
const inLogarithm = (x: Expression): Expression =>
  rewrite(x, (y) => (y.id === LOG_S.id ? S : y.id === S.id ? exp(S) : undefined));

/** The angles at s = e^to, by a walk in log s from `from`, where s itself may be too large for a double. */
function walkInLogarithm(
  radicands: readonly Expression[],
  limits: readonly number[],
  from: number,
  to: number,
): readonly number[] {
  const stretched = radicands.map(inLogarithm);
  // Keeping clear of a point just past the end makes the steps shrink on the way.
  const sheet = new Sheet(
    stretched.map((expression) => ({ expression })),
    [{ re: to - 1, im: 0 }],
    from,
  );
  return new Walker(sheet, settledAt(from, stretched, limits)).moveTo({ re: to, im: 0 }).angles;
}

function walkToBase(sheet: Sheet, limits: readonly number[], asymptotics: Asymptotics): readonly number[] {
  const radicands = sheet.radicands.map(({ expression }) => expression);
  const far = FAR * sheet.scale;
  const settled = radicands
    .filter((x) => !isRealTransform(x, asymptotics))
    .reduce((least, x) => settlingLog(x, asymptotics, least), Math.log(far));
  try {
    const start =
      settled > Math.log(far)
        ? { point: { re: far, im: 0 }, angles: walkInLogarithm(radicands, limits, settled, Math.log(far)) }
        : settledAt(far, radicands, limits);
    return new Walker(sheet, start).moveTo({ re: sheet.scale, im: 0 }).angles;
  } catch (error) {
    throw error instanceof Obstructed ? undecidedBranch() : error;
  }
}

/**
 * The continuous angles at s = `sheet.scale`. No radicand is zero or singular beyond that point, so a real one keeps
 * its angle, and one with known roots has it in closed form. Any other is followed in small steps.
 */
export function baseAngles(sheet: Sheet, asymptotics: Asymptotics): readonly number[] {
  const { radicands, scale } = sheet;
  const limits = radicands.map(({ expression }) => angleAtInfinity(expression, asymptotics));
  if (!radicands.every(({ expression, roots }) => roots ?? isRealTransform(expression, asymptotics)))
    return walkToBase(sheet, limits, asymptotics);
  return radicands.map(({ roots = [] }, k) =>
    roots.reduce((angle, { re, im, power }) => angle + power * Math.atan2(-im, scale - re), limits[k]),
  );
}
