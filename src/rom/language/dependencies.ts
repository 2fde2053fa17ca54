import { type Log, mistake } from '../syntax/log.js';
import type { Token } from '../syntax/scanner.js';

interface Named {
  readonly kind: string;
  readonly name: Token;
}

/** Results for definitions that may use each other, in any order and to any depth, but not in a circle. */
export class Dependencies<Item extends Named, Result> {
  /** Holds nothing for an item whose mistake is reported. */
  private readonly results: Map<Item, Result | undefined> = new Map();

  /** `compute` is called once for an item, after everything that the item `uses`. */
  constructor(
    private readonly log: Log,
    private readonly uses: (item: Item) => Item[],
    private readonly compute: (item: Item) => Result,
  ) {}

  resultOf(root: Item): Result | undefined {
    if (!this.results.has(root)) this.resolve(root);
    return this.results.get(root);
  }

  private resolve(root: Item): void {
    const stack = [{ item: root, waiting: this.uses(root) }];
    const open = new Set([root]);
    while (stack.length > 0) {
      const { item, waiting } = stack[stack.length - 1];
      const next = waiting.pop();
      if (next === undefined) {
        if (!this.results.has(item)) {
          this.results.set(
            item,
            this.log.attempt(() => this.compute(item)),
          );
        }
        open.delete(item);
        stack.pop();
      } else if (!this.results.has(next)) {
        if (open.has(next)) this.reportCircle(next, [...open]);
        else stack.push({ item: next, waiting: this.uses(next) });
        open.add(next);
      }
    }
  }

  private reportCircle(item: Item, path: readonly Item[]): void {
    const names = [...path.slice(path.indexOf(item)), item].map(({ name }) => name.text);
    const shown = names.length > 9 ? [...names.slice(0, 4), '…', ...names.slice(-4)] : names;
    this.log.add(mistake(item.name, `circular ${item.kind}: ${shown.join(' → ')}`));
    this.results.set(item, undefined);
  }
}
