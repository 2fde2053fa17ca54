import type { Runtime } from '../runtime/runtime.js';
import { NONE, TokenQueue } from '../runtime/tokens.js';

/** Rare enough to leave a recursion's frames few. */
const TURN = 16_384;
/** Stepping aside runs a recursion breadth first, so it stops once this many frames are in use. */
const MOST_FRAMES = 16_384;
/** The cells whose last put a processor remembers. */
const WATCHED = 64;

/**
 * A processor's enabled continuations. By default the newest runs first, so a loop that polls an M-structure could
 * starve the very work that it waits for. A put of the value that was put last time shows such a loop, and sends the
 * next continuation of that code to the back. So goes every 16,384th in any case, for loops that poll in other ways.
 */
export class ContinuationQueue extends TokenQueue {
  private untilTurn: number = TURN;
  /** The code block whose next continuation is to step aside. */
  private polling: number = NONE;
  /** Cells and their values, in pairs. */
  private lastPuts: Float64Array | undefined;

  constructor(private readonly runtime: Runtime) {
    super(runtime.tokens, runtime.settings.order ?? 'lifo', runtime.random);
  }

  notePut(frame: number, cell: number, value: number): void {
    const { frames, settings } = this.runtime;
    this.lastPuts ??= new Float64Array(2 * WATCHED);
    const at = 2 * (cell % WATCHED);
    const repeats = this.lastPuts[at] === cell && this.lastPuts[at + 1] === value;
    if (repeats && frames.live < Math.min(MOST_FRAMES, settings.maxFrames / 4)) this.polling = frames.blockOf(frame);
    this.lastPuts[at] = cell;
    this.lastPuts[at + 1] = value;
  }

  override push(token: number): void {
    const { frames, tokens } = this.runtime;
    if (this.polling !== NONE && frames.blockOf(tokens.frame[token]) === this.polling) {
      this.polling = NONE;
      this.append(token);
    } else if (--this.untilTurn > 0) super.push(token);
    else {
      this.untilTurn = TURN;
      this.append(token);
    }
  }
}
