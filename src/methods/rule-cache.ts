import type { Arithmetic } from '../numbers/arithmetic';
import type { Rule } from './rule';

/** Bits of nodes and weights that the cache may hold: 16 MB. */
const CAPACITY = 2 ** 27;
/** What one stored number takes besides its digits, in bits. */
const OVERHEAD = 1024;

const rules = new Map<string, { readonly rule: Rule<unknown>; readonly size: number }>();
let held = 0;

/** The rule that `build` makes on this back end; `name` holds all its parameters. The oldest rules go first. */
export function cachedRule<T>(A: Arithmetic<T>, name: string, build: () => Rule<T>): Rule<T> {
  const key = `${name} ${A.name} ${A.bits}`;
  const known = rules.get(key);
  if (known) return known.rule as Rule<T>;
  const rule = build();
  const size = 2 * rule.nodes.length * (2 * A.bits + OVERHEAD);
  rules.set(key, { rule, size });
  held += size;
  for (const [oldest, entry] of rules) {
    if (held <= CAPACITY) break;
    rules.delete(oldest);
    held -= entry.size;
  }
  return rule;
}
