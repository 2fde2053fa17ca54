/**
 * Lists of numbers, laid end to end: list i is `items` from `starts[i]` up to `starts[i + 1]`. A covering table is
 * rebuilt many times, and an array for each of its rows and columns would cost more than the work done on them.
 */
export class Lists {
  readonly count: number;

  constructor(
    readonly starts: Int32Array,
    readonly items: Int32Array,
  ) {
    this.count = starts.length - 1;
  }

  static of(lists: readonly (readonly number[])[]): Lists {
    const starts = new Int32Array(lists.length + 1);
    for (let list = 0; list < lists.length; list++) starts[list + 1] = starts[list] + lists[list].length;
    const items = new Int32Array(starts[lists.length]);
    for (let list = 0; list < lists.length; list++) items.set(lists[list], starts[list]);
    return new Lists(starts, items);
  }

  /** The number of items in all the lists. */
  get total(): number {
    return this.starts[this.count];
  }

  length(list: number): number {
    return this.starts[list + 1] - this.starts[list];
  }

  at(list: number): number[] {
    const found: number[] = [];
    for (let i = this.starts[list]; i < this.starts[list + 1]; i++) found.push(this.items[i]);
    return found;
  }

  hasEmpty(): boolean {
    for (let list = 0; list < this.count; list++) if (this.length(list) === 0) return true;
    return false;
  }

  /** Marks each item of a list. */
  mark(list: number, marks: Uint8Array): void {
    const { starts, items } = this;
    for (let i = starts[list]; i < starts[list + 1]; i++) marks[items[i]] = 1;
  }

  countUnmarked(list: number, marks: Uint8Array): number {
    const { starts, items } = this;
    let count = 0;
    for (let i = starts[list]; i < starts[list + 1]; i++) count += 1 - marks[items[i]];
    return count;
  }

  /** For each number below `range`, the lists that hold it, ascending. */
  transposed(range: number): Lists {
    const holders = new Lists(this.runningCounts(range), new Int32Array(this.total));
    for (let list = this.count - 1; list >= 0; list--) this.enter(list, holders);
    return holders;
  }

  /** The lists that are not marked, with each item replaced by its entry in `numbers`, or left out if that is -1. */
  select(marks: Uint8Array, numbers: Int32Array): Lists {
    const starts = new Int32Array(this.count + 1);
    const items = new Int32Array(this.total);
    let count = 0;
    for (let list = 0; list < this.count; list++) {
      if (marks[list]) continue;
      starts[count + 1] = this.renumber(list, numbers, items, starts[count]);
      count++;
    }
    return new Lists(starts.slice(0, count + 1), items);
  }

  /** Whether one list has no item that another lacks. Both must ascend. */
  isSubset(small: number, large: number): boolean {
    const { starts, items } = this;
    const smallEnd = starts[small + 1];
    const largeEnd = starts[large + 1];
    let i = starts[small];
    for (let k = starts[large]; i < smallEnd && smallEnd - i <= largeEnd - k && items[k] <= items[i]; k++) {
      if (items[k] === items[i]) i++;
    }
    return i === smallEnd;
  }

  /** The items of a list, folded into the bits of a word. A subset's word has no bit that its superset's lacks. */
  signature(list: number): number {
    const { starts, items } = this;
    let word = 0;
    for (let i = starts[list]; i < starts[list + 1]; i++) word |= 1 << (items[i] % 30);
    return word;
  }

  /** For each number up to `range`, how many items are no greater. */
  private runningCounts(range: number): Int32Array {
    const counts = new Int32Array(range + 1);
    for (let list = 0; list < this.count; list++) this.tally(list, counts);
    for (let item = 0; item < range; item++) counts[item + 1] += counts[item];
    return counts;
  }

  private tally(list: number, counts: Int32Array): void {
    const { starts, items } = this;
    for (let i = starts[list]; i < starts[list + 1]; i++) counts[items[i]]++;
  }

  /** Puts a list's number at the front of each of its items' holders. */
  private enter(list: number, holders: Lists): void {
    const { starts, items } = this;
    for (let i = starts[list]; i < starts[list + 1]; i++) holders.items[--holders.starts[items[i]]] = list;
  }

  /** Writes a list into `target` from `start`, and returns where it ends. */
  private renumber(list: number, numbers: Int32Array, target: Int32Array, start: number): number {
    const { starts, items } = this;
    let end = start;
    for (let i = starts[list]; i < starts[list + 1]; i++) if (numbers[items[i]] >= 0) target[end++] = numbers[items[i]];
    return end;
  }
}
