import type { Arithmetic } from '../numbers/arithmetic';

/** Tuned: bits of nodes and weights that the cache may hold: 16 MB. */
const CAPACITY = 2 ** 27;
/** Tuned: what one stored number takes besides its digits, in bits. */
const OVERHEAD = 1024;

const rules = new Map<string, { readonly rule: object; readonly size: number }>();
let held = 0;

/** The lists that `build` makes on this back end; `name` holds all its parameters. The oldest rules go first. */
export function cachedRule<T, R extends Record<keyof R, readonly T[]>>(
  A: Arithmetic<T>,
  name: string,
  build: () => R,
): R {
  const key = `${name} ${A.name} ${A.bits}`;
  const known = rules.get(key);
  if (known) return known.rule as R;
  const rule = build();
  const size =
    Object.values<readonly T[]>(rule).reduce((count, { length }) => count + length, 0) * (2 * A.bits + OVERHEAD);
  rules.set(key, { rule, size });
  held += size;
  for (const [oldest, entry] of rules) {
    if (held <= CAPACITY) break;
    rules.delete(oldest);
    held -= entry.size;
  }
  return rule;
}
