/** `make`, remembering its results for the last `capacity` keys that it had to compute. */
export function memoize<Key, Value>(capacity: number, make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key: Key): Value => {
    let value = known.get(key);
    if (value === undefined) {
      value = make(key);
      if (known.size >= capacity) known.delete(known.keys().next().value as Key);
      known.set(key, value);
    }
    return value;
  };
}

/** An object on which other modules may keep what they have worked out about it. */
export interface HasSlots {
  readonly slots: unknown[];
}

let slotCount = 0;

/**
 * Serves as a WeakMap would. The values of a WeakMap outlive the young generation of the garbage collector, and so
 * would the whole analysis of a formula that is used once.
 */
export class Slot<Owner extends HasSlots, Value> {
  private readonly index = slotCount++;

  has(owner: Owner): boolean {
    return this.index in owner.slots;
  }

  get(owner: Owner): Value | undefined {
    return owner.slots[this.index] as Value | undefined;
  }

  set(owner: Owner, value: Value): void {
    owner.slots[this.index] = value;
  }
}
