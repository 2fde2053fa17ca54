import type { Block, Operand } from '../graph/graph.js';
import type { PARTITIONS } from '../runtime/settings.js';

export type Method = (typeof PARTITIONS)[number];

/** An operand once switches are gone: a value is known by the node that defines it. */
export type Input = Exclude<Operand, { kind: 'arc' }> | { readonly kind: 'value'; readonly node: number };

/** A node of the graph. A merge is one task in each arm, which copies that arm's result. */
export interface Task {
  readonly kind: 'task';
  readonly node: number;
  readonly inputs: Input[];
}

/** A conditional. Each arm starts with the quantum that needs no more than the predicate does, which runs in line. */
export interface Choice {
  readonly kind: 'choice';
  /** Its first merge, which gives its place in the source. */
  readonly node: number;
  readonly inputs: readonly Input[];
  readonly arms: readonly Quantum[];
  /** Whether the true arm is the body of a loop that runs in place. */
  readonly repeats: boolean;
}

/** A scheduling quantum: the nodes of one block or arm that have the same input dependence set, in order. */
export class Quantum {
  readonly items: (Task | Choice)[] = [];
  /** The quanta of the same region that can do nothing until this one has run. */
  readonly children: Quantum[] = [];
  /** The values that it asks for, which come later as messages. */
  readonly requests: number[] = [];
  /** The first quantum of its block or arm. */
  readonly region: Quantum;
  private readonly lineage: bigint;

  constructor(
    readonly id: number,
    /** One bit for each name. Bit 0 is α, the start of the activation. */
    readonly set: bigint,
    readonly parent?: Quantum,
    readonly isArm: boolean = false,
  ) {
    this.region = parent && !isArm ? parent.region : this;
    this.lineage = (parent?.lineage ?? 0n) | (1n << BigInt(id));
    if (!isArm) parent?.children.push(this);
  }

  descendsFrom(other: Quantum): boolean {
    return ((this.lineage >> BigInt(other.id)) & 1n) === 1n;
  }
}

/** How a value comes to be. */
export interface Definition {
  /** `computed` by its origin; a `message` that its origin asks for; or `merged` by whichever arm its origin picks. */
  readonly how: 'computed' | 'message' | 'merged';
  readonly origin: Quantum;
  /** Its output dependence set. */
  readonly set: bigint;
}

/** A code block, partitioned. */
export interface Plan {
  readonly block: Block;
  /** The first is the root. */
  readonly quanta: readonly Quantum[];
  /** By node. */
  readonly definitions: readonly Definition[];
  /** For each node, how many inputs read its value. */
  readonly uses: Int32Array;
  /** Whether it is a loop of one quantum, which needs just one frame and a backward branch. */
  readonly inPlace: boolean;
  /** For such a loop, the parameters that change, and their next values. */
  readonly updates: readonly { readonly param: number; readonly input: Input }[];
}

/** Whether the order of the code alone puts a value before an item of a quantum. Otherwise the item must synchronise. */
export function isOrdered({ block, definitions }: Plan, value: number, item: Task | Choice, quantum: Quantum): boolean {
  const { how, origin } = definitions[value];
  const closesCycle = origin === quantum && 'awaits' in block.nodes[item.node];
  return how === 'computed' && quantum.descendsFrom(origin) && !closesCycle;
}

export function choicesOf({ items }: Quantum): Choice[] {
  return items.filter((item) => item.kind === 'choice');
}

export function valuesOf(inputs: readonly Input[]): number[] {
  return inputs.flatMap((input) => (input.kind === 'value' ? [input.node] : []));
}

/** The block that a `send` or a `constant` goes to, unless a closure decides that. */
export function calleeOf({ nodes }: Block, send: number): number | undefined {
  let node = nodes[send];
  while (node.op !== 'open' && node.inputs[0].kind === 'arc') node = nodes[node.inputs[0].node];
  return node.op === 'open' ? node.block : undefined;
}

const LETTERS = 'αβγδεζηθικλμνξοπρστυφχψω';
const MOST_SHOWN = 12;

/** A dependence set as Iannucci writes it, such as `{α,β}`. */
export function setText(set: bigint): string {
  const bits = set.toString(2);
  const names: string[] = [];
  for (let at = bits.lastIndexOf('1'); at >= 0; at = at === 0 ? -1 : bits.lastIndexOf('1', at - 1)) {
    if (names.length === MOST_SHOWN) return `{${names},…}`;
    const name = bits.length - 1 - at;
    names.push(LETTERS[name % LETTERS.length] + (Math.floor(name / LETTERS.length) || ''));
  }
  return `{${names}}`;
}
