/** The methods that a user may name. */
import { hyperbola, parabola, talbot, talbotOptimized } from './contours';
import { weeks, weeksReal } from './laguerre';
import { cohen, dehoog, euler, fft } from './lines';
import type { NamedMethod } from './plan';
import { gaverWynn, postWidder, stehfest } from './real-axis';

export const NAMED_METHODS = {
  talbot: talbot,
  'talbot-optimized': talbotOptimized,
  parabola: parabola,
  hyperbola: hyperbola,
  weeks: weeks,
  'weeks-real': weeksReal,
  stehfest: stehfest,
  'gaver-wynn': gaverWynn,
  euler: euler,
  'post-widder': postWidder,
  cohen: cohen,
  dehoog: dehoog,
  fft: fft,
} as const satisfies Record<string, NamedMethod>;

export type MethodName = keyof typeof NAMED_METHODS;
