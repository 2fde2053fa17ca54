import { IntList } from '../../base/int-list.js';
import { type Memory, Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import type { Code } from './code.js';

/** The words of a context: its map register, the manager's notes, and its constant area. */
export enum ContextWord {
  /** Its colour, plus the number of colours times its copy of the code. */
  hue = 1,
  /** The first PE of its domain. */
  domain,
  /** The subdomain of initiation 0. */
  subdomain,
  /**
   * For a loop: its counter, the context with the next colour, and the iterations in this one that have not ended.
   * Assembly code has no counters, and keeps the loop's first context in that word.
   */
  throttle,
  successor,
  iterations,
  constants,
}

/** The hues of one code block in one domain. */
interface Palette {
  readonly free: IntList;
  used: number;
}

/** Colours, copies of code, and the mapping of activities onto domains and subdomains (Arvind et al., §2 and §3). */
export class Contexts {
  /** Copies of code blocks that were loaded because every colour of the earlier ones was taken. */
  extraCopies = 0;
  /** The instructions that the latest `open` had to load. */
  loaded = 0;
  private readonly palettes: Map<number, Palette> = new Map();
  private readonly memory: Memory;
  private readonly domainSize: number;
  private readonly subdomainSize: number;
  private readonly initiationsPerSubdomain: number;
  private readonly colours: number;

  constructor(
    private readonly code: Code,
    private readonly runtime: Runtime,
  ) {
    const { domain, subdomain, initiations, 'colour-bits': colourBits } = runtime.settings.parameters;
    this.memory = runtime.memory;
    this.domainSize = Math.min(domain, runtime.settings.pes);
    this.subdomainSize = Math.min(subdomain, this.domainSize);
    this.initiationsPerSubdomain = initiations;
    this.colours = 2 ** colourBits;
  }

  /** A context whose manager is at `manager`, and whose first initiation runs in the subdomain that holds `pe`. */
  open(block: number, manager: number, pe: number): number {
    const context = this.runtime.frames.allocate(block, this.sizeOf(block), manager);
    const domain = pe - (pe % this.domainSize);
    const palette = this.paletteOf(block, domain);
    const isNew = palette.free.length === 0;
    const hue = isNew ? palette.used++ : palette.free.pop();
    const copies = isNew && hue > 0 && hue % this.colours === 0;
    this.loaded = copies ? this.code.blocks[block].length : 0;
    if (copies) this.extraCopies++;
    this.set(context, ContextWord.hue, hue);
    this.set(context, ContextWord.domain, domain);
    this.set(context, ContextWord.subdomain, Math.floor((pe - domain) / this.subdomainSize));
    return context;
  }

  release(context: number): void {
    const { frames } = this.runtime;
    const block = frames.blockOf(context);
    this.paletteOf(block, this.get(context, ContextWord.domain)).free.push(this.get(context, ContextWord.hue));
    frames.release(context, this.sizeOf(block));
  }

  /** The context in which a loop goes on once its initiation number has overflowed. It has the same constants. */
  continueIn(context: number, initiations: number, manager: number): number {
    const { memory } = this;
    const block = this.runtime.frames.blockOf(context);
    const { base, constants } = this.code.blocks[block];
    const successor = this.open(block, manager, this.peOf(context, initiations, base));
    for (let word = ContextWord.constants; word < ContextWord.constants + constants; word++) {
      if (this.has(context, word))
        memory.write(successor + word, memory.type[context + word], memory.value[context + word]);
    }
    this.set(
      successor,
      ContextWord.throttle,
      this.code.assembled ? this.firstOf(context) : this.get(context, ContextWord.throttle),
    );
    this.set(context, ContextWord.successor, successor);
    return successor;
  }

  /** In assembly code, the context in which a loop began. */
  firstOf(context: number): number {
    return this.has(context, ContextWord.throttle) ? this.get(context, ContextWord.throttle) : context;
  }

  /** In assembly code, a loop's colours are all released together. */
  releaseAll(context: number): void {
    for (let at = this.firstOf(context); at !== NONE; ) {
      const successor = this.has(at, ContextWord.successor) ? this.get(at, ContextWord.successor) : NONE;
      this.release(at);
      at = successor;
    }
  }

  has(context: number, word: ContextWord): boolean {
    return this.memory.presence[context + word] === Presence.full;
  }

  get(context: number, word: ContextWord): number {
    return this.memory.value[context + word] | 0;
  }

  set(context: number, word: ContextWord, value: number): void {
    this.memory.write(context + word, Type.int, value);
  }

  /** The PE of an activity. Initiations go round the subdomains, and the code is cut into one piece for each PE of one. */
  peOf(context: number, initiation: number, address: number): number {
    const { pes, placement } = this.runtime.settings;
    if (pes === 1) return 0;
    const { base, length, loop } = this.code.blocks[this.code.instructions[address].block];
    const domain = this.get(context, ContextWord.domain);
    const size = Math.min(this.domainSize, pes - domain);
    const width = Math.min(this.subdomainSize, size);
    const turns = loop?.spread && placement !== 'local' ? Math.floor(initiation / this.initiationsPerSubdomain) : 0;
    const subdomain = (this.get(context, ContextWord.subdomain) + turns) % Math.floor(size / width);
    return domain + subdomain * width + Math.floor((address - base) / Math.ceil(length / width));
  }

  /** As `copy.colour`. */
  describe(context: number): string {
    const hue = this.get(context, ContextWord.hue);
    return `${Math.floor(hue / this.colours)}.${hue % this.colours}`;
  }

  private sizeOf(block: number): number {
    const { loop, constants } = this.code.blocks[block];
    return loop ? ContextWord.constants + constants : ContextWord.throttle;
  }

  private paletteOf(block: number, domain: number): Palette {
    const key = block * this.runtime.settings.pes + domain;
    let palette = this.palettes.get(key);
    if (!palette) {
      palette = { free: new IntList(), used: 0 };
      this.palettes.set(key, palette);
    }
    return palette;
  }
}
