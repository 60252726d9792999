/**
 * Samples of a function in, the poles that the samples vouch for out.
 *
 * A fit of too low a degree misses faint poles, which may grow; one of too high a degree invents poles to follow
 * the noise. So the degree rises until the error reaches rounding or levels off, and a faint pole is believed only
 * if the next degree keeps it.
 */
import { minus, modulus } from '../linear/vector';
import { type Pole, polesOf, type RationalFit, rationalFits, type Sample } from './rational-fit';

/** The noise of an accurate solve. The fit aims at it whatever the tolerance. */
export const FIT_TARGET = 1e-13;
/** A fit with this error is good enough for any tolerance: many solvers allow no better. */
const FIT_ACCEPTED = 1e-11;
/** The error has levelled off if this many further fits do not lower it tenfold. */
const PATIENCE = 3;
/** A pole whose effect is within this factor of the fit's error is part of that error. */
const NOISE_MARGIN = 10;
/** A pole with more effect than this is no invention. */
const FAINT = 1e-5;
/** A pole is kept by another fit if that has one within this share of its modulus. */
const SAME_PLACE = 0.3;
/** A pole this many times farther out than the samples cannot be told from one at infinity. */
const HORIZON = 1e6;

export interface Finding {
  readonly poles: Pole[];
  /** The level at which the error stalled, if it did so above rounding. */
  readonly noise: number;
  /** The samples at which the fit interpolates. */
  readonly support: readonly Sample[];
}

/** Undefined if no fit comes within the tolerance. */
export function genuinePoles(samples: readonly Sample[], tolerance: number): Finding | undefined {
  const fits: RationalFit[] = [];
  const settled = ({ error }: RationalFit, k: number, patience: number): boolean => {
    const later = fits.slice(k + 1, k + 1 + PATIENCE);
    if (error <= FIT_TARGET) return later.length >= Math.min(1, patience);
    const level = later.length >= patience && later.every((fit) => fit.error > error / 10);
    return level && error <= Math.max(tolerance, FIT_ACCEPTED);
  };
  for (const fit of rationalFits(samples)) {
    fits.push(fit);
    if (fits.some((each, k) => settled(each, k, PATIENCE))) break;
  }
  const chosen = fits.findIndex((fit, k) => settled(fit, k, 0));
  if (chosen < 0) return undefined;
  const { error, support } = fits[chosen];
  const floor = NOISE_MARGIN * Math.max(error, FIT_TARGET);
  const reach = Math.max(...samples.map(({ z }) => modulus(z)));
  const audible = (fit: RationalFit): Pole[] =>
    polesOf(fit).filter((pole) => modulus(pole) < HORIZON * reach && effect(pole, samples) > floor);
  const witnesses = audible(fits[chosen + 1] ?? fits[chosen]);
  const kept = (pole: Pole): boolean =>
    modulus(pole) < reach && witnesses.some((other) => modulus(minus(other, pole)) < SAME_PLACE * modulus(pole));
  return {
    poles: audible(fits[chosen]).filter((pole) => effect(pole, samples) > FAINT || kept(pole)),
    noise: error > FIT_TARGET && chosen + PATIENCE < fits.length ? error : 0,
    support,
  };
}

/** The most that a pole changes a sample. One far beyond a sample adds nearly a constant, which does not count. */
function effect(pole: Pole, samples: readonly Sample[]): number {
  const upper = { re: pole.re, im: Math.abs(pole.im) };
  return Math.max(
    ...samples.map(
      ({ z, scale }) => (Math.min(1, modulus(z) / modulus(pole)) * pole.residue) / (scale * modulus(minus(z, upper))),
    ),
  );
}
