import type { Arm, Block, Node, Operand } from '../graph/graph.js';
import {
  type Choice,
  type Definition,
  type Input,
  type Method,
  type Plan,
  Quantum,
  type Task,
  valuesOf,
} from './plan.js';

const ALPHA = 1n;
const SPLIT_PHASE: readonly Node['op'][] = ['fetch', 'take', 'admit'];

/** A conditional, from the first sight of one of its arms. */
interface Branching {
  readonly host: Quantum;
  readonly choice: Omit<Choice, 'node'>;
  placed: boolean;
}

/** The nodes that do more than wire up the signal tree. Threads find their own end, so the rest are dropped. */
function neededNodes(block: Block): Set<number> {
  const isWiring = (node: Node): boolean =>
    ['gate', 'join', 'merge', 'switch', 'finish'].includes(node.op) && !('awaits' in node);
  const needed = new Set(block.nodes.flatMap((node, number) => (isWiring(node) ? [] : [number])));
  for (const { predicate } of block.conditionals) needed.add(predicate.node);
  for (const number of needed) {
    for (const input of block.nodes[number].inputs) if (input.kind === 'arc') needed.add(input.node);
  }
  return needed;
}

/** Iannucci's method of dependence sets (§3.1.3), extended to conditionals, for one block; and his §3.1.2's others. */
class Partitioner {
  readonly quanta: Quantum[] = [new Quantum(0, ALPHA)];
  readonly definitions: Definition[] = [];
  readonly updates: { param: number; input: Input }[] = [];
  /** The nodes that only pass on some other operand. */
  private readonly aliases: Map<number, Input> = new Map();
  private readonly bySet: Map<string, Quantum> = new Map();
  private readonly choices: Map<number, Branching> = new Map();
  private readonly groupNames: Map<number, bigint> = new Map();
  /** The quanta in which a conditional has its place. */
  private readonly hosts: Set<Quantum> = new Set();
  private readonly cycles: Task[] = [];
  private lastName: bigint = ALPHA;

  constructor(
    private readonly block: Block,
    private readonly groups: readonly number[],
    private readonly inPlace: boolean,
    private readonly method: Method,
  ) {
    const needed = neededNodes(block);
    for (const [number, node] of block.nodes.entries()) {
      if (node.op === 'merge') this.placeChoice(number, node.conditional);
      if (needed.has(number)) this.visit(number, node);
    }
    for (const { node, inputs } of this.cycles) inputs.unshift(this.input(block.nodes[node].inputs[0]));
  }

  private newName(): bigint {
    this.lastName <<= 1n;
    return this.lastName;
  }

  private input(operand: Operand): Input {
    if (operand.kind !== 'arc') return operand;
    return this.aliases.get(operand.node) ?? { kind: 'value', node: operand.node };
  }

  private visit(number: number, node: Node): void {
    if (node.op === 'param') this.parameter(number, node.index);
    else if (node.op === 'receive') this.request(number, this.definitions[node.link].origin);
    else if (node.op === 'merge') this.merge(number, node, node.conditional);
    else if ('awaits' in node) this.closeCycle(number, node);
    else if (node.op === 'next' && this.inPlace) this.update(number, node, node.index);
    else if (this.onlyPasses(node)) this.aliases.set(number, this.input(node.inputs[0]));
    else {
      const inputs = node.inputs.map((operand) => this.input(operand));
      const quantum = this.addTask(number, inputs, this.regionOf(node.arm));
      if (SPLIT_PHASE.includes(node.op)) this.request(number, quantum);
      else this.compute(number, quantum);
    }
  }

  /** A gate that only makes a token of a literal is needless here: code in a region runs when the region does. */
  private onlyPasses({ op, inputs, arm }: Node): boolean {
    if (op === 'switch' || (op === 'admit' && this.inPlace)) return true;
    if (op !== 'gate' || inputs[0].kind === 'arc') return false;
    const [trigger] = valuesOf([this.input(inputs[1])]);
    if (arm) return valuesOf([this.input(this.block.conditionals[arm.conditional].predicate)])[0] === trigger;
    return !this.block.loop && trigger === this.block.params[0];
  }

  private compute(number: number, origin: Quantum): void {
    this.definitions[number] = { how: 'computed', origin, set: origin.set };
  }

  private request(number: number, origin: Quantum, name: bigint = this.newName()): void {
    this.definitions[number] = { how: 'message', origin, set: origin.set | name };
    origin.requests.push(number);
  }

  /** Calls are not strict, so a parameter has a name of its own unless it is sure to come with others. */
  private parameter(number: number, index: number): void {
    const { kind } = this.block;
    if (kind === 'entry' || this.inPlace || (kind === 'procedure' && index === 0)) this.compute(number, this.quanta[0]);
    else {
      const name = this.groupNames.get(this.groups[index]) ?? this.newName();
      this.groupNames.set(this.groups[index], name);
      this.request(number, this.quanta[0], name);
    }
  }

  /** The value comes from a later node, so it is as unpredictable as a fetch. */
  private closeCycle(number: number, node: Node): void {
    const inputs = [this.input(node.inputs[1])];
    const quantum = this.quantumFor(inputs, this.regionOf(node.arm), this.newName());
    const task: Task = { kind: 'task', node: number, inputs };
    quantum.items.push(task);
    this.cycles.push(task);
    this.compute(number, quantum);
  }

  /** All parameters change at once, so one that takes another's value goes through a copy. */
  private update(number: number, node: Node, index: number): void {
    const param = this.block.params[index];
    const input = this.input(node.inputs[0]);
    if (input.kind !== 'value' || this.block.nodes[input.node].op !== 'param') this.updates.push({ param, input });
    else if (input.node !== param) {
      this.compute(number, this.addTask(number, [input], this.regionOf(node.arm)));
      this.updates.push({ param, input: { kind: 'value', node: number } });
    }
  }

  private merge(number: number, node: Node, conditional: number): void {
    const { host, choice } = this.choiceOf(conditional);
    const writers = choice.arms.map((arm, side) => this.addTask(number, [this.input(node.inputs[side])], arm));
    if (writers.every(({ isArm }) => isArm)) this.compute(number, host);
    else this.definitions[number] = { how: 'merged', origin: host, set: host.set | this.newName() };
  }

  private addTask(node: number, inputs: Input[], region: Quantum): Quantum {
    const quantum = this.quantumFor(inputs, region);
    quantum.items.push({ kind: 'task', node, inputs });
    return quantum;
  }

  private quantumFor(inputs: readonly Input[], region: Quantum, name: bigint = 0n): Quantum {
    const sources = valuesOf(inputs).map((value) => this.definitions[value]);
    const set = sources.reduce((union, source) => union | source.set, region.set | name);
    if (this.method === 'single') return region;
    if (this.method === 'depth-first') return this.pathTo(inputs, region, name) ?? this.newQuantum(set, region, false);
    if (set === region.set && this.method === 'dependence-sets') return region;

    const key = this.method === 'instruction' ? `${this.quanta.length}` : `${region.id} ${set.toString(32)}`;
    let quantum = this.bySet.get(key);
    if (!quantum) {
      const parent = sources
        .map(({ origin }) => origin)
        .reduce((latest, origin) => (origin.region === region && origin.id > latest.id ? origin : latest), region);
      quantum = this.newQuantum(set, parent, false);
      this.bySet.set(key, quantum);
    }
    return quantum;
  }

  /** A quantum that ends in the source of one of these inputs. Going on along such a path adds no dependence. */
  private pathTo(inputs: readonly Input[], region: Quantum, name: bigint): Quantum | undefined {
    if (name !== 0n) return undefined;
    const ends = valuesOf(inputs).map((value) => {
      const { origin } = this.definitions[value];
      const last = origin.items.at(-1);
      const isOpen = origin.region === region && origin !== region && !this.hosts.has(origin);
      return isOpen && last?.node === value ? origin : undefined;
    });
    return ends.find((quantum) => quantum !== undefined);
  }

  private newQuantum(set: bigint, parent: Quantum, isArm: boolean): Quantum {
    const quantum = new Quantum(this.quanta.length, set, parent, isArm);
    this.quanta.push(quantum);
    return quantum;
  }

  private regionOf(arm: Arm | undefined): Quantum {
    return arm ? this.choiceOf(arm.conditional).choice.arms[arm.side ? 0 : 1] : this.quanta[0];
  }

  private choiceOf(conditional: number): Branching {
    const known = this.choices.get(conditional);
    if (known) return known;
    const { predicate, arm } = this.block.conditionals[conditional];
    const inputs = [this.input(predicate)];
    const host = this.quantumFor(inputs, this.regionOf(arm));
    const arms = [this.newQuantum(host.set, host, true), this.newQuantum(host.set, host, true)];
    const repeats = this.inPlace && this.block.nodes[predicate.node].op === 'admit';
    const entry = { host, choice: { kind: 'choice' as const, inputs, arms, repeats }, placed: false };
    this.choices.set(conditional, entry);
    this.hosts.add(host);
    return entry;
  }

  /** A conditional takes its place at its first merge, which follows everything that its arms read. */
  private placeChoice(node: number, conditional: number): void {
    const entry = this.choiceOf(conditional);
    if (!entry.placed) entry.host.items.push({ ...entry.choice, node });
    entry.placed = true;
  }
}

/** Partitions a block. Parameters with the same number in `groups` are sure to come together. */
export function partitionBlock(
  block: Block,
  groups: readonly number[],
  inPlace: boolean = false,
  method: Method = 'dependence-sets',
): Plan {
  const { quanta, definitions, updates } = new Partitioner(block, groups, inPlace, method);
  const uses = new Int32Array(block.nodes.length);
  for (const { items } of quanta) for (const { inputs } of items) for (const value of valuesOf(inputs)) uses[value]++;
  for (const value of valuesOf(updates.map(({ input }) => input))) uses[value]++;
  return { block, quanta, definitions, uses, inPlace, updates };
}
