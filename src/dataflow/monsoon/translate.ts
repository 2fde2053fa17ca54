import { type Block, consumersOf, type Graph, isDyadic, type LoopFacts } from '../graph/graph.js';
import { awaitedAt } from '../runtime/deadlock.js';
import type { Origin } from '../runtime/machine.js';
import { NONE } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import { Image, type Instruction, left, type Ring, right, type Segment } from './code.js';
import { RingWord } from './controls.js';
import { type Choice, selectInstructions } from './select.js';
import { shareSlots } from './slots.js';
import type { DecodeTables } from './tables.js';

/** Translates one block of the graph into a segment of ETS code. */
class BlockTranslator {
  private readonly choices: readonly (Choice | undefined)[];
  /** The block with the inputs that its instructions have. */
  private readonly block: Block;
  private readonly slots: Map<number, number> = new Map();
  private readonly addresses: number[] = [];
  private readonly entry: number;
  private frameSize: number;

  constructor(
    private readonly image: Image,
    original: Block,
    private readonly number: number,
  ) {
    this.choices = selectInstructions(original);
    const nodes = original.nodes.map((node, i) =>
      node.op === 'merge' ? node : { ...node, inputs: this.choices[i]?.inputs ?? [] },
    );
    this.block = { ...original, nodes };
    this.entry = image.instructions.length;
    this.frameSize = original.loop ? RingWord.constants + original.constants.length : 1;
  }

  translate(): Segment {
    const { block, entry } = this;
    const watched = this.assignSlots();
    for (const node of new Set([...block.params, ...block.nodes.keys()])) this.emit(node);
    for (const [node, outputs] of consumersOf(block).entries()) {
      const destinations = outputs.map((consumers) => consumers.map((to) => this.portOf(to.node, to.input)));
      this.connect(node, destinations);
    }
    const finish = block.nodes.length - 1;
    if (block.kind === 'procedure') this.at(finish).dest1 = left(this.image.add('release', this.origin(finish)));
    const ring = block.loop && this.closeIteration(finish, block.loop);
    return { name: block.name, entry, frameSize: this.frameSize, ring, watched };
  }

  /** A fetch needs a slot for its link in a chain. The gate of a cycle keeps its slot to itself, to name a deadlock. */
  private assignSlots(): Segment['watched'] {
    const { block, choices, image } = this;
    const chained = (node: number): boolean => image.tables.get(choices[node]?.mnemonic ?? '')?.chained ?? false;
    const needy = [...block.nodes.keys()].filter((node) => isDyadic(block.nodes[node]) || chained(node));
    const sharers = needy.filter((node) => !('awaits' in block.nodes[node]));
    const first = this.frameSize;
    for (const [i, slot] of shareSlots(block, sharers).entries()) {
      this.slots.set(sharers[i], first + slot);
      this.frameSize = Math.max(this.frameSize, first + slot + 1);
    }
    return needy.flatMap((node) =>
      awaitedAt(block.nodes[node]).map((wait) => {
        this.slots.set(node, this.frameSize);
        return { slot: this.frameSize++, wait };
      }),
    );
  }

  private origin(node: number): Origin {
    return { span: this.block.nodes[node].span, node: { block: this.number, node } };
  }

  private at(node: number): Instruction {
    return this.image.instructions[this.addresses[node]];
  }

  /** `admit` and `next` have the next frame's tag as their left operand. */
  private portOf(node: number, input: number): number {
    const { op } = this.block.nodes[node];
    return left(this.addresses[node]) + (op === 'admit' || op === 'next' ? 1 : input);
  }

  private operandForm(number: number): { suffix: string; r: number } {
    const node = this.block.nodes[number];
    if (node.op === 'admit' || node.op === 'next')
      return { suffix: node.op === 'next' ? '_r' : '_m', r: RingWord.next };
    const fixed = node.inputs.find(({ kind }) => kind !== 'arc');
    if (fixed?.kind === 'literal') return { suffix: '_k', r: this.image.literal(fixed.literal) };
    if (fixed?.kind === 'constant') return { suffix: '_r', r: RingWord.constants + fixed.index };
    return isDyadic(node) ? { suffix: '_m', r: this.slots.get(number) ?? 0 } : { suffix: '', r: 0 };
  }

  private emit(node: number): void {
    const choice = this.choices[node];
    if (!choice) return;
    const { suffix, r } = this.operandForm(node);
    this.addresses[node] = this.image.add(choice.mnemonic + suffix, { r, s: choice.s, ...this.origin(node) });
    if (this.at(node).opcode.chained) this.image.addChain(this.slots.get(node) ?? 0);
  }

  /** One destination that reaches all of these, through a tree of identities. */
  private fanOut(node: number, destinations: readonly number[]): number {
    if (destinations.length <= 1) return destinations[0] ?? NONE;
    return left(this.image.add('identity', { ...this.fork(node, destinations), ...this.origin(node) }));
  }

  private fork(node: number, destinations: readonly number[]): { dest1: number; dest2: number } {
    const half = Math.max(1, destinations.length >> 1);
    return {
      dest1: this.fanOut(node, destinations.slice(0, half)),
      dest2: this.fanOut(node, destinations.slice(half)),
    };
  }

  private connect(node: number, [destinations, whenFalse]: number[][]): void {
    const choice = this.choices[node];
    if (!choice) return;
    const instruction = this.at(node);
    if (choice.forks) Object.assign(instruction, this.fork(node, destinations));
    else {
      this.image.direct(this.addresses[node], this.fanOut(node, destinations));
      instruction.dest2 = this.fanOut(node, whenFalse);
    }
    if (this.block.nodes[node].op !== 'link') return;
    instruction[choice.mnemonic === 'extract' ? 'dest2' : 'dest1'] = left(this.addresses[node + 1]);
  }

  /**
   * An iteration ends by sending its tag to the frame before, which may then start another iteration in it. The last
   * sends `()` instead, and starts a token round the ring. That token waits in each frame, as a predicate would, until
   * the next is free, releases the frame, and signals the caller when it finds the `()`.
   */
  private closeIteration(finish: number, facts: LoopFacts): Ring {
    const { block, image, entry } = this;
    const add = (mnemonic: string, fields: Partial<Instruction>): number =>
      image.add(mnemonic, { ...fields, ...this.origin(finish) });
    const admitNode = block.nodes.findIndex(({ op }) => op === 'admit');
    const admit = this.addresses[admitNode] - entry;
    const release = left(add('release', {}));
    const lastDone = add('gate_m', { r: this.slots.get(finish), dest1: release });
    const report = add('report_m', { r: RingWord.previous, s: left(admit), dest1: left(lastDone) });
    const announce = left(add('extract', { dest1: right(report), dest2: left(entry) }));

    const mark = add('load_k', { r: image.literal({ type: Type.void, value: 0 }), dest1: right(report) });
    const setOff = add('send_r', { r: RingWord.next, s: right(admit), dest1: right(lastDone) });
    const walker = add('extract', { dest1: right(setOff), dest2: left(entry) });
    Object.assign(this.at(finish), {
      dest1: announce,
      dest2: left(add('identity', { dest1: left(walker), dest2: left(mark) })),
    });

    const goOn = add('send', { s: right(admit), dest1: release });
    const signal = add('send_r', { r: RingWord.constants, s: left(block.results), dest1: release });
    const choose = add('if_tag', { dest1: left(goOn), dest2: right(signal) });
    this.at(admitNode).dest2 = left(add('load_r', { r: RingWord.next, dest1: left(choose) }));
    return { facts, constants: block.constants.length, announce, previous: left(report), span: block.span };
  }
}

/** Block i of the graph becomes segment i. */
export function translate(graph: Graph, tables: DecodeTables): Image {
  const image = new Image(tables, graph.shapes);
  for (const [number, block] of graph.blocks.entries())
    image.segments.push(new BlockTranslator(image, block, number).translate());
  return image;
}
