/** `Array.prototype.flatMap` for lists of lists. The built-in is several times slower, which shows in a first call. */
export function flatMap<T, R>(list: readonly T[], listOf: (item: T, index: number) => readonly R[]): R[] {
  const all: R[] = [];
  for (let k = 0; k < list.length; k++) {
    const items = listOf(list[k], k);
    for (let j = 0; j < items.length; j++) all.push(items[j]);
  }
  return all;
}

/** The first result of `find` that is not undefined. Later items are not tried. */
export function firstFound<T, R>(list: readonly T[], find: (item: T) => R | undefined): R | undefined {
  for (const item of list) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}
