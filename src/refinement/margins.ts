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
