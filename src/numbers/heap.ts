/** A binary heap whose top is the item with the largest key. */
export class Heap<T> {
  /** In no useful order, but for the top. */
  readonly items: T[] = [];

  constructor(private readonly keyOf: (item: T) => number) {}

  get top(): T {
    return this.items[0];
  }

  push(item: T): void {
    const { items, keyOf } = this;
    let k = items.length;
    for (; k > 0 && keyOf(items[(k - 1) >> 1]) < keyOf(item); k = (k - 1) >> 1) items[k] = items[(k - 1) >> 1];
    items[k] = item;
  }

  pop(): void {
    const { items, keyOf } = this;
    const last = items.pop() as T;
    if (items.length === 0) return;
    let k = 0;
    for (let child = 1; child < items.length; k = child, child = 2 * k + 1) {
      if (child + 1 < items.length && keyOf(items[child + 1]) > keyOf(items[child])) child++;
      if (!(keyOf(items[child]) > keyOf(last))) break;
      items[k] = items[child];
    }
    items[k] = last;
  }
}
