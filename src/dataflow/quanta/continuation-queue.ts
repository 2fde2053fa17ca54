import type { Runtime } from '../runtime/runtime.js';
import { TokenQueue } from '../runtime/tokens.js';

/** Rare enough to leave a recursion's frames few. */
const TURN = 16_384;

/**
 * A processor's enabled continuations. By default the newest runs first, but now and then one joins at the back,
 * or a loop that polls an M-structure could starve the very work that it waits for.
 */
export class ContinuationQueue extends TokenQueue {
  private untilTurn: number = TURN;

  constructor({ tokens, settings, random }: Runtime) {
    super(tokens, settings.order ?? 'lifo', random);
  }

  override push(token: number): void {
    if (--this.untilTurn > 0) super.push(token);
    else {
      this.untilTurn = TURN;
      this.append(token);
    }
  }
}
