import { withCapacity } from '../base/int-list.js';
import type { Net } from './model.js';

/** A Map is quickest from a cold start, but one of millions of strings is slow to search and to collect. */
const MOST_IN_MAP: number = 2 ** 15;

/** Not scrambled: netlists number their names in order, and neighbours then share cache lines. */
function hashOf(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (Math.imul(hash, 101) + name.charCodeAt(at)) | 0;
  return hash;
}

/** Finds nets by name: in a Map while they are few, and then in a chained hash table of typed arrays. */
export class NameIndex {
  size = 0;
  private map: Map<string, Net> | undefined = new Map();
  /** The newest net of each bucket, plus one. */
  private buckets: Int32Array = new Int32Array(0);
  /** For each net: the hash of its name, and the next net of its bucket, plus one. */
  private links: Int32Array = new Int32Array(0);

  /** `names` holds the name of each net, and is filled by the caller. */
  constructor(private readonly names: readonly (string | undefined)[]) {}

  get(name: string): Net | undefined {
    if (this.map) return this.map.get(name);
    const { buckets, links } = this;
    const hash = hashOf(name);
    for (let net = buckets[hash & (buckets.length - 1)] - 1; net >= 0; net = links[2 * net + 1] - 1) {
      if (links[2 * net] === hash && this.names[net] === name) return net;
    }
    return undefined;
  }

  /** Adds a name that is not yet there. */
  add(name: string, net: Net): void {
    this.size++;
    if (!this.map) {
      if (this.size > this.buckets.length) this.grow();
      this.link(net, hashOf(name));
    } else if (this.map.set(name, net).size === MOST_IN_MAP) {
      this.buckets = new Int32Array(4 * MOST_IN_MAP);
      for (const [known, knownNet] of this.map) this.link(knownNet, hashOf(known));
      this.map = undefined;
    }
  }

  private link(net: Net, hash: number): void {
    const bucket = hash & (this.buckets.length - 1);
    this.links = withCapacity(this.links, 2 * net + 2);
    this.links[2 * net] = hash;
    this.links[2 * net + 1] = this.buckets[bucket];
    this.buckets[bucket] = net + 1;
  }

  private grow(): void {
    const { buckets: old, links } = this;
    this.buckets = new Int32Array(4 * old.length);
    for (let bucket = 0; bucket < old.length; bucket++) {
      for (let net = old[bucket] - 1; net >= 0; ) {
        const next = links[2 * net + 1] - 1;
        this.link(net, links[2 * net]);
        net = next;
      }
    }
  }
}
