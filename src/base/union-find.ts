/** Disjoint sets of the numbers below a size. A set is named by its least member. */
export class UnionFind {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let i = 0; i < size; i++) this.parent[i] = i;
  }

  find(item: number): number {
    const { parent } = this;
    let at = item;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Joins two sets, and says whether they were apart. */
  union(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    this.parent[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }

  /** Every set, ascending, in the order of least members. */
  sets(): number[][] {
    const sets = new Map<number, number[]>();
    for (let item = 0; item < this.parent.length; item++) {
      const root = this.find(item);
      if (root === item) sets.set(item, [item]);
      else sets.get(root)?.push(item);
    }
    return [...sets.values()];
  }
}
