/**
 * Finds the poles of a function from its samples, and leaves out those that a rational fit invents.
 *
 * A fit of too low a degree misses faint poles, which may grow; one of too high a degree invents poles to follow
 * the noise. So the degree rises until the error reaches rounding or levels off, and a faint pole is believed only
 * if the next degree keeps it.
 */
import { minus, modulus } from '../linear/vector';
import { type Pole, polesOf, type RationalFit, rationalFits, type FitSample } from './rational-fit';

/** Tuned: the noise of an accurate solve. The fit aims at it whatever the tolerance. */
export const FIT_TARGET = 1e-13;
/** Tuned: a fit with this error is good enough for any tolerance: many solvers allow no better. */
const FIT_ACCEPTED = 1e-11;
/** Tuned: the error has levelled off if this many further fits do not lower it by the factor `PLATEAU_FALL`. */
const [PLATEAU_FITS, PLATEAU_FALL] = [3, 10];
/** Tuned: a pole whose effect is within this factor of the fit's error is part of that error. */
const NOISE_MARGIN = 10;
/** Tuned: a pole with more effect than this is genuine. */
const FAINT = 1e-5;
/** Tuned: a pole is kept by another fit if that has one within this share of its modulus. */
const SAME_PLACE = 0.3;
/** Tuned: a pole this many times farther out than the samples cannot be told from one at infinity. */
const HORIZON = 1e6;

export interface FoundPoles {
  readonly poles: Pole[];
  /** The level at which the error stalled, if it did so above rounding. */
  readonly noise: number;
  /** The samples at which the fit interpolates. */
  readonly support: readonly FitSample[];
}

/** Undefined if no fit comes within the tolerance. */
export function genuinePoles(samples: readonly FitSample[], tolerance: number): FoundPoles | undefined {
  const fits: RationalFit[] = [];
  const settled = ({ error }: RationalFit, k: number, needed: number): boolean => {
    const later = fits.slice(k + 1, k + 1 + PLATEAU_FITS);
    if (error <= FIT_TARGET) return later.length >= Math.min(1, needed);
    const level = later.length >= needed && later.every((fit) => fit.error > error / PLATEAU_FALL);
    return level && error <= Math.max(tolerance, FIT_ACCEPTED);
  };
  for (const fit of rationalFits(samples)) {
    fits.push(fit);
    if (fits.some((each, k) => settled(each, k, PLATEAU_FITS))) break;
  }
  const chosen = fits.findIndex((fit, k) => settled(fit, k, 0));
  if (chosen < 0) return undefined;
  const { error, support } = fits[chosen];
  const floor = NOISE_MARGIN * Math.max(error, FIT_TARGET);
  const reach = Math.max(...samples.map(({ z }) => modulus(z)));
  const significant = (fit: RationalFit): Pole[] =>
    polesOf(fit).filter((pole) => modulus(pole) < HORIZON * reach && effect(pole, samples) > floor);
  const ofNextFit = significant(fits[chosen + 1] ?? fits[chosen]);
  const kept = (pole: Pole): boolean =>
    modulus(pole) < reach && ofNextFit.some((other) => modulus(minus(other, pole)) < SAME_PLACE * modulus(pole));
  return {
    poles: significant(fits[chosen]).filter((pole) => effect(pole, samples) > FAINT || kept(pole)),
    noise: error > FIT_TARGET && chosen + PLATEAU_FITS < fits.length ? error : 0,
    support,
  };
}

/** The most that a pole changes a sample. One far beyond a sample adds nearly a constant, which does not count. */
function effect(pole: Pole, samples: readonly FitSample[]): number {
  const upper = { re: pole.re, im: Math.abs(pole.im) };
  return Math.max(
    ...samples.map(
      ({ z, scale }) => (Math.min(1, modulus(z) / modulus(pole)) * pole.residue) / (scale * modulus(minus(z, upper))),
    ),
  );
}
