/** What `run` gives, or undefined where it throws an error of this kind. */
export function unlessThrown<R>(kind: abstract new (...args: never[]) => Error, run: () => R): R | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof kind) return undefined;
    throw error;
  }
}
