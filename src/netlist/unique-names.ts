/** Hands out names, no two alike. */
export class UniqueNames {
  private readonly taken: Set<string>;
  private readonly suffixes: Map<string, number> = new Map();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** `wanted` if it is free, else the first free one of `wanted_2`, `wanted_3`, … */
  claim(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) {
      const suffix = (this.suffixes.get(wanted) ?? 1) + 1;
      this.suffixes.set(wanted, suffix);
      name = `${wanted}_${suffix}`;
    }
    this.taken.add(name);
    return name;
  }
}
