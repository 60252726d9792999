/**
 * The loop behind a count of zeros by the argument principle. An angle is followed along a path, and a step over which
 * it might turn unseen is halved. The caller says what vouches for a step. For a formula that is an enclosure over the
 * whole step, which is a proof. For the symbols of an equation, which have only values, it is a small turn.
 */

/**
 * The state at `target`. `step` gives the state at a place, or undefined where it cannot vouch for the way there. Then
 * `halve` gives a nearer place. Where it gives none, a zero may lie on the path, and the result is undefined.
 */
export function followAngle<State, Place>(
  start: State,
  target: Place,
  step: (from: State, to: Place) => State | undefined,
  halve: (from: State, to: Place) => Place | undefined,
): State | undefined {
  let state = start;
  const ahead = [target];
  for (let place = ahead.pop(); place !== undefined; place = ahead.pop()) {
    const next = step(state, place);
    if (next === undefined) {
      const nearer = halve(state, place);
      if (nearer === undefined) return undefined;
      ahead.push(place, nearer);
    } else state = next;
  }
  return state;
}
