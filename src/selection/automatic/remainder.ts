/**
 * Bounds what a plan leaves out. That is the integral along a vertical line through the contours' ends,
 * so F is sampled on such lines: beside each neglected singularity, whatever its weight, and upwards
 * wherever F could be far larger there than on the contours.
 */
import { isIsolatedPole } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import type { Complex } from '../../numbers/arithmetic';
import { logAdd } from '../../numbers/log-scale';
import { distance } from '../../numbers/plane';
import type { Plan } from './plan';

/** The natural logarithm of |F| on the line Re s = re. */
export interface LineSample {
  readonly re: number;
  readonly log: number;
}

/** Samples stay within this distance of the contours' ends, in units of 1/t, where e^(st) has fallen far enough. */
const FURTHEST = 40;
/** Heights grow by this factor, and go this many times past the singularities. */
const STRIDE = 5;
const MOST_SAMPLES = 60;
/** What is left out, with its mirror image, may exceed the samples by this many bits. */
const MARGIN_BITS = 3;

function logAt({ sampler }: Survey, s: Complex): number {
  const { log, noise } = sampler.read(s);
  return log + Math.max(0, noise) * Math.LN2;
}

/** The largest log|F| above or below `base`, up to where F falls or has settled to a power of s. */
function sweep(survey: Survey, base: Complex, first: number): number {
  const extent = survey.singularities.reduce((most, p) => Math.max(most, distance(p, base)), 0);
  let largest = -Infinity;
  for (let k = 0, offset = first, last = NaN, lastRise = NaN; k < MOST_SAMPLES; k++, offset *= STRIDE) {
    const log = logAt(survey, { re: base.re, im: base.im + offset });
    // Where F cannot be evaluated even roughly, it is far out among exponentials that have long since decided its size.
    if (!(log < Infinity) && k > 0) break;
    const rise = log - last;
    largest = Math.max(largest, log);
    if (Math.abs(offset) > STRIDE * extent && (rise < 0 || log === -Infinity || Math.abs(rise - lastRise) < 1)) break;
    [last, lastRise] = [log, rise];
  }
  return largest;
}

export function sampleRemainder(survey: Survey, { loops, neglected, edge }: Plan, t: number): LineSample[] {
  const besides = neglected.map((p) => ({
    re: Math.min(edge, Math.max(p.re + p.margin + 2 / t, edge - FURTHEST / t)),
    im: p.im,
  }));
  const samples = besides.map(({ re, im }) => ({
    re,
    log: logAt(survey, { re, im: im + Math.max(0.7 / t, Math.abs(im) * 2 ** -30) }),
  }));
  if (!survey.sampler.isSteep) return samples;
  const starts = [
    ...loops.map(({ centre, endHeight }) => ({ base: { re: edge, im: centre.im }, first: endHeight / t })),
    ...besides
      .filter((_, k) => k === 0 || !isIsolatedPole(neglected[k]) || neglected[k].order > 1)
      .map((base) => ({ base, first: FURTHEST / t })),
  ];
  for (const { base, first } of starts) {
    for (const side of survey.real && base.im === 0 ? [1] : [1, -1])
      samples.push({ re: base.re, log: sweep(survey, base, 1.5 * side * first) });
  }
  return samples;
}

/** log₂ of the bound at time t. */
export function remainderAt(samples: readonly LineSample[], t: number): number {
  let bound = -Infinity;
  for (const { re, log } of samples) bound = logAdd(bound, (re * t + log) * Math.LOG2E);
  return bound - Math.log2(t) + MARGIN_BITS;
}
