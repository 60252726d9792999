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
