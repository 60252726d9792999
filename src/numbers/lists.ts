/** `Array.prototype.flatMap` for lists of lists. The built-in is several times slower, which shows in a first call. */
export function flatMap<T, R>(list: readonly T[], listOf: (item: T, index: number) => readonly R[]): R[] {
  const all: R[] = [];
  for (let k = 0; k < list.length; k++) {
    const items = listOf(list[k], k);
    for (let j = 0; j < items.length; j++) all.push(items[j]);
  }
  return all;
}
