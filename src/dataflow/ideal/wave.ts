import type { Random } from '../../base/random.js';
import { enlarged } from '../runtime/memory.js';
import { MAX_TOKENS, outOfTokens, type TokenOrder } from '../runtime/tokens.js';
import type { Type } from '../runtime/values.js';

/** The tokens of one step. There may be millions, so they lie side by side, where the host reads them quickly. */
export class Wave {
  length = 0;
  code: Int32Array = new Int32Array(64);
  frame: Int32Array = new Int32Array(64);
  type: Uint8Array = new Uint8Array(64);
  value: Float64Array = new Float64Array(64);

  push(code: number, frame: number, type: Type, value: number): void {
    const at = this.length++;
    if (at === this.code.length) this.grow();
    this.code[at] = code;
    this.frame[at] = frame;
    this.type[at] = type;
    this.value[at] = value;
  }

  /** Rearranges tokens that are in the order of their making. */
  arrange(order: TokenOrder, random: Random): void {
    if (order === 'lifo') for (let i = 0; 2 * i < this.length; i++) this.swap(i, this.length - 1 - i);
    if (order === 'random') for (let i = 1; i < this.length; i++) this.swap(i, random.below(i + 1));
  }

  private swap(i: number, j: number): void {
    for (const field of [this.code, this.frame, this.type, this.value]) [field[i], field[j]] = [field[j], field[i]];
  }

  private grow(): void {
    if (this.code.length >= MAX_TOKENS) throw outOfTokens();
    const length = Math.min(MAX_TOKENS, 8 * this.code.length);
    this.code = enlarged(this.code, length);
    this.frame = enlarged(this.frame, length);
    this.type = enlarged(this.type, length);
    this.value = enlarged(this.value, length);
  }
}
