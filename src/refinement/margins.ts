/**
 * Most errors are estimated from the gap between two runs. The two may err alike, so the gap counts this many bits
 * larger than it is. All of them are tuned.
 */
export const GAP_MARGIN = {
  /** An error model that holds makes the second run far better, so that the gap is the first one's whole error. */
  modelled: 0,
  /** The runs are of unlike methods, or a long step apart. */
  unlike: 2,
  /** The runs may be about as bad as each other, and agree by chance. */
  alike: 6,
  /** The same where the rule has proved to converge slowly, which makes it likelier. */
  slow: 11,
} as const;

/** Tuned: along a contour, an F that behaves like a low power or like e^(−√s) varies by at most this many bits. */
const USUAL_VARIATION = 20;
/** Tuned: the gap counts one bit larger for every two beyond that, up to this many. */
const LARGEST_MARGIN = 20;

/**
 * The margin for two rules on a contour along which |F| varies by this many bits. An F as steep as a high power is far
 * larger beside its singularities than the error model allows for, so neither rule need be near its planned error.
 */
export const marginForVariation = (variation: number): number =>
  variation <= USUAL_VARIATION
    ? GAP_MARGIN.modelled
    : Math.min((variation - USUAL_VARIATION) / 2 || Infinity, LARGEST_MARGIN);
