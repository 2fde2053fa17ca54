import type { Random } from '../../base/random.js';
import { withCommas } from '../../base/text.js';
import { Fault } from './fault.js';
import { enlarged } from './memory.js';
import type { Type } from './values.js';

const FIRST_SIZE = 256;
export const MAX_TOKENS = 0x1000000;

export function outOfTokens(): Fault {
  return new Fault(`out of tokens: more than ${withCommas(MAX_TOKENS)} at once`);
}

/** The end of a chain of tokens, or no token. */
export const NONE = -1;

/**
 * Every token or message in a machine, known by its index here. The arrays move when the pool grows. Free places are
 * handed out in a sweep, in groups of 32, so the tokens of a long queue lie in order, where the host reads them quickly.
 */
export class TokenPool {
  /** The instruction and port that it goes to. */
  code: Int32Array = new Int32Array(FIRST_SIZE);
  /** The activation or the cell that it goes to. */
  frame: Int32Array = new Int32Array(FIRST_SIZE);
  type: Uint8Array = new Uint8Array(FIRST_SIZE);
  value: Float64Array = new Float64Array(FIRST_SIZE);
  /** Two words that each machine uses as it likes. */
  extra: Int32Array = new Int32Array(FIRST_SIZE);
  address: Int32Array = new Int32Array(FIRST_SIZE);
  /** The next token in whatever queue or list holds this one. */
  link: Int32Array = new Int32Array(FIRST_SIZE);
  live = 0;
  /** Tokens that are held outside the pool, as in frame slots. A machine keeps the count. */
  resting = 0;
  /** The most that were live or resting at once. */
  peak = 0;
  /** A bit for each free place, from the top bit down. Those of the group that the sweep has reached are in `spare`. */
  private free: Int32Array = new Int32Array(FIRST_SIZE / 32).fill(~0);
  private group = -1;
  private spare = 0;

  create(code: number, frame: number, type: Type, value: number): number {
    if (this.spare === 0) this.sweep();
    const token = 32 * this.group + Math.clz32(this.spare);
    this.spare ^= 1 << ~token;
    this.code[token] = code;
    this.frame[token] = frame;
    this.type[token] = type;
    this.value[token] = value;
    if (++this.live + this.resting > this.peak) this.peak = this.live + this.resting;
    return token;
  }

  release(token: number): void {
    this.free[token >> 5] |= 1 << ~token;
    this.live--;
  }

  /** Moves on to the next group with a free place. */
  private sweep(): void {
    if (this.live === MAX_TOKENS) throw outOfTokens();
    do {
      if (++this.group === this.free.length) this.turn();
    } while (this.free[this.group] === 0);
    this.spare = this.free[this.group];
    this.free[this.group] = 0;
  }

  /** At the end of the pool, the sweep starts again, unless it would find too little room. */
  private turn(): void {
    const { length } = this.code;
    if (4 * this.live > 3 * length && length < MAX_TOKENS) this.grow();
    else this.group = 0;
  }

  private grow(): void {
    const length = 2 * this.code.length;
    this.free = enlarged(this.free, length / 32).fill(~0, this.free.length);
    this.code = enlarged(this.code, length);
    this.frame = enlarged(this.frame, length);
    this.type = enlarged(this.type, length);
    this.value = enlarged(this.value, length);
    this.extra = enlarged(this.extra, length);
    this.address = enlarged(this.address, length);
    this.link = enlarged(this.link, length);
  }
}

export const TOKEN_ORDERS = ['fifo', 'lifo', 'random'] as const;
export type TokenOrder = (typeof TOKEN_ORDERS)[number];

/** A queue that is threaded through the pool, so an empty one costs next to nothing. */
export class TokenQueue {
  length = 0;
  private head: number = NONE;
  private tail: number = NONE;
  private readonly lifo: boolean;
  private readonly random: Random | undefined;

  /** In random order, each token joins at either end. */
  constructor(
    private readonly pool: TokenPool,
    order: TokenOrder = 'fifo',
    random?: Random,
  ) {
    this.lifo = order === 'lifo';
    this.random = order === 'random' ? random : undefined;
  }

  push(token: number): void {
    if (this.length > 0 && (this.random ? this.random.word() < 0 : this.lifo)) {
      this.pool.link[token] = this.head;
      this.head = token;
      this.length++;
    } else this.append(token);
  }

  /** Puts a token behind all the others, whatever the order. */
  append(token: number): void {
    if (this.length++ === 0) this.head = token;
    else this.pool.link[this.tail] = token;
    this.tail = token;
  }

  /** The queue must not be empty. */
  pop(): number {
    const token = this.head;
    this.head = this.pool.link[token];
    this.length--;
    return token;
  }

  /** The tokens that would leave first. */
  front(most: number): number[] {
    const tokens: number[] = [];
    for (let token = this.head; tokens.length < Math.min(most, this.length); token = this.pool.link[token]) {
      tokens.push(token);
    }
    return tokens;
  }
}
