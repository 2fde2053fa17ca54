import { NONE, type TokenPool } from '../runtime/tokens.js';

/** The tokens that wait for partners, by tag. A hash table stands in for the associative memories of all the PEs. */
export class MatchingStore {
  private buckets: Int32Array = new Int32Array(256).fill(NONE);
  private size = 0;

  constructor(private readonly tokens: TokenPool) {}

  /** Removes and gives the token with the same tag. If there is none, this one is stored. */
  match(token: number): number {
    const { code, frame, extra, link } = this.tokens;
    const bucket = this.bucketOf(token);
    for (let before = NONE, at = this.buckets[bucket]; at !== NONE; before = at, at = link[at]) {
      if (code[at] !== (code[token] ^ 1) || frame[at] !== frame[token] || extra[at] !== extra[token]) continue;
      if (before === NONE) this.buckets[bucket] = link[at];
      else link[before] = link[at];
      this.size--;
      return at;
    }
    this.insert(token, bucket);
    if (++this.size > this.buckets.length) this.grow();
    return NONE;
  }

  all(): number[] {
    const waiting: number[] = [];
    for (const first of this.buckets) for (let at = first; at !== NONE; at = this.tokens.link[at]) waiting.push(at);
    return waiting;
  }

  /** Only the initiation is scrambled, so the tokens of neighbouring contexts stay near each other in the host's cache. */
  private bucketOf(token: number): number {
    const { code, frame, extra } = this.tokens;
    return (
      (frame[token] + Math.imul(extra[token], 40_503) + Math.imul(code[token] >> 1, 7_919)) & (this.buckets.length - 1)
    );
  }

  private insert(token: number, bucket: number): void {
    this.tokens.link[token] = this.buckets[bucket];
    this.buckets[bucket] = token;
  }

  private grow(): void {
    const waiting = this.all();
    this.buckets = new Int32Array(4 * this.buckets.length).fill(NONE);
    for (const token of waiting) this.insert(token, this.bucketOf(token));
  }
}
