/** A binary heap of integers, from which the one of least priority comes first. */
export class PriorityQueue {
  private readonly items: number[] = [];
  private readonly priorities: number[] = [];

  get size(): number {
    return this.items.length;
  }

  /** The priority of the item that `pop` would return. */
  get least(): number {
    return this.priorities[0];
  }

  push(item: number, priority: number): void {
    const { items, priorities } = this;
    let at = items.length;
    for (; at > 0 && priorities[(at - 1) >> 1] > priority; at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    items[at] = item;
    priorities[at] = priority;
  }

  pop(): number {
    const { items, priorities } = this;
    const [first] = items;
    const last = items.length - 1;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priorities[last]) break;
      this.move(child, at);
    }
    this.move(last, at);
    items.pop();
    priorities.pop();
    return first;
  }

  private move(from: number, to: number): void {
    this.items[to] = this.items[from];
    this.priorities[to] = this.priorities[from];
  }
}
