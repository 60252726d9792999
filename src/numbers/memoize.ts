/** The ways to keep what has been worked out: by key in a `Cache`, or on an object in a `Slot`. */

/** A map that computes what it lacks, and past its capacity forgets its oldest entry. */
export class Cache<Key, Value> extends Map<Key, Value> {
  constructor(private readonly capacity = Infinity) {
    super();
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.capacity && !this.has(key)) this.delete(this.keys().next().value as Key);
    return super.set(key, value);
  }

  of(key: Key, make: (key: Key) => Value): Value {
    let value = this.get(key);
    if (value === undefined && !this.has(key)) this.set(key, (value = make(key)));
    return value as Value;
  }
}

/** `make`, remembering its results for the last `capacity` keys that it had to compute. */
export function memoize<Key, Value>(capacity: number, make: (key: Key) => Value): (key: Key) => Value {
  const known = new Cache<Key, Value>(capacity);
  return (key: Key): Value => known.of(key, make);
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

  of(owner: Owner, make: (owner: Owner) => Value): Value {
    if (!this.has(owner)) this.set(owner, make(owner));
    return owner.slots[this.index] as Value;
  }

  set(owner: Owner, value: Value): void {
    owner.slots[this.index] = value;
  }
}
