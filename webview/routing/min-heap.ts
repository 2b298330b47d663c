/** A queue that gives back its item of the lowest rank first. */
export class MinHeap<Item extends { readonly rank: number }> {
  private readonly items: Item[] = [];

  push(item: Item): void {
    let index = this.items.length;
    while (index > 0) {
      const above = (index - 1) >> 1;
      const parent = this.items[above] as Item;
      if (parent.rank <= item.rank) break;
      this.items[index] = parent;
      index = above;
    }
    this.items[index] = item;
  }

  pop(): Item | undefined {
    const first = this.items[0];
    const last = this.items.pop();
    if (last === undefined || this.items.length === 0) return first;
    let index = 0;
    for (;;) {
      let below = 2 * index + 1;
      if (this.rankAt(below + 1) < this.rankAt(below)) below++;
      if (this.rankAt(below) >= last.rank) break;
      this.items[index] = this.items[below] as Item;
      index = below;
    }
    this.items[index] = last;
    return first;
  }

  private rankAt(index: number): number {
    return this.items[index]?.rank ?? Infinity;
  }
}
