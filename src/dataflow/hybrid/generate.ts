import type { Graph } from '../graph/graph.js';
import { LoopSlot } from '../quanta/layout.js';
import { type Choice, choicesOf, type Input, isOrdered, type Plan, type Quantum, type Task } from '../quanta/plan.js';
import { Class, classOf } from '../runtime/statistics.js';
import { Type } from '../runtime/values.js';
import { foldedAddresses, unreadReplies } from './analysis.js';
import { awaited, type Draft, isDraft, type Label, type Line, type Variable } from './draft.js';
import { immediate, Mode, NOWHERE, Opcode, type Place, place } from './instructions.js';
import { select } from './select.js';

const SIGNAL: Place = immediate(Type.void, 0);
const WITHOUT_RESULT: readonly Opcode[] = [Opcode.moveRemote, Opcode.store, Opcode.put];

/**
 * A quantum forks its children, and runs on into the last of them. Then it tests for the end of those that it forked,
 * and for replies that nothing else reads. So the root is the last to end, and releases the frame.
 */
class Generator {
  private lines: Line[] = [];
  private readonly forks: { readonly quantum: Quantum; readonly target: Label }[] = [];
  private readonly unread: readonly (readonly number[])[];
  private readonly addresses: ReadonlyMap<number, Task>;
  private readonly loopTop: Label = {};
  /** The variables that this continuation has synchronised on. */
  private present: Set<number> = new Set();
  /** The node to which the instructions now being written belong. */
  private node: number;

  constructor(
    private readonly graph: Graph,
    private readonly plan: Plan,
  ) {
    this.addresses = foldedAddresses(plan);
    this.unread = unreadReplies(plan);
    this.node = plan.block.nodes.length - 1;
  }

  generate(): Line[] {
    const { block, quanta, inPlace } = this.plan;
    const root = this.continuation(() => {
      if (inPlace) for (const param of block.params) this.test(param);
      this.lines.push(this.loopTop);
      this.run(quanta[0]);
    });
    const forked: Line[][] = [];
    for (const { quantum, target } of this.forks) {
      const end = { to: { variable: this.endOf(quantum) }, a: SIGNAL, stops: true, class: Class.identity };
      forked.push(
        this.continuation(() => {
          this.lines.push(target);
          this.run(quantum);
          this.emit(Opcode.move, end);
        }),
      );
    }
    const synchronised = new Set([root, ...forked].flat().filter(isDraft).flatMap(awaited));
    return [root, this.continuation(() => this.finish(synchronised)), ...forked].flat();
  }

  private continuation(write: () => void): Line[] {
    this.lines = [];
    this.present = new Set();
    write();
    return this.lines;
  }

  private emit(opcode: Opcode, fields: Partial<Draft> = {}): void {
    const blank = { to: NOWHERE, a: NOWHERE, b: NOWHERE, n: 0, stops: false, class: Class.other };
    this.lines.push({ opcode, ...blank, node: this.node, ...fields });
  }

  /** The variable that a forked quantum writes as it ends. */
  private endOf({ id }: Quantum): number {
    return this.plan.block.nodes.length + id;
  }

  private test(variable: number): void {
    if (!this.present.has(variable)) this.emit(Opcode.test, { a: { variable, waits: true }, class: Class.identity });
    this.present.add(variable);
  }

  private operand(input: Input, item: Task | Choice, quantum: Quantum): Place | Variable {
    if (input.kind === 'literal') return immediate(input.literal.type, input.literal.value);
    if (input.kind === 'constant') return place(Mode.frame, LoopSlot.constants + input.index);
    const waits = !this.present.has(input.node) && !isOrdered(this.plan, input.node, item, quantum);
    if (waits) this.present.add(input.node);
    return { variable: input.node, waits };
  }

  /** A quantum and all that it starts, to their end. */
  private run(first: Quantum): void {
    const chain: { quantum: Quantum; forked: Quantum[]; open: Choice[] }[] = [];
    for (let quantum: Quantum | undefined = first; quantum; quantum = quantum.children.at(-1)) {
      const open = this.body(quantum, quantum.children.length === 0);
      const forked = quantum.children.slice(0, -1);
      this.fork(forked);
      chain.push({ quantum, forked, open });
    }
    for (const { quantum, forked, open } of chain.reverse()) this.awaitEnd(quantum, forked, open);
  }

  private fork(quanta: readonly Quantum[]): void {
    for (const quantum of quanta) {
      const target = {};
      this.forks.push({ quantum, target });
      this.emit(Opcode.continue, { target });
    }
  }

  /** Gives the conditionals whose arms have yet to be waited for. One that comes last of all waits in its arms. */
  private body(quantum: Quantum, isLast: boolean): Choice[] {
    const open: Choice[] = [];
    if (!quantum.isArm) this.lines.push({ set: quantum.set });
    for (const item of quantum.items) {
      if (item.kind === 'task') this.task(item, quantum);
      else if (isLast && item === quantum.items.at(-1)) this.branch(item, quantum, (arm) => this.run(arm));
      else {
        this.branch(item, quantum, (arm) => {
          this.body(arm, false);
          this.fork(arm.children);
        });
        open.push(item);
      }
    }
    return open;
  }

  private leavesWork({ arms }: Choice): boolean {
    return arms.some(
      (arm) =>
        arm.children.length + this.unread[arm.id].length > 0 || choicesOf(arm).some((inner) => this.leavesWork(inner)),
    );
  }

  private awaitEnd(quantum: Quantum, forked: readonly Quantum[], open: readonly Choice[]): void {
    for (const choice of open.filter((candidate) => this.leavesWork(candidate))) {
      this.branch(choice, quantum, (arm) => this.awaitEnd(arm, arm.children, choicesOf(arm)));
    }
    for (const child of forked) this.test(this.endOf(child));
    for (const value of this.unread[quantum.id]) this.test(value);
  }

  private branch(choice: Choice, quantum: Quantum, fill: (arm: Quantum) => void): void {
    const [whenTrue, whenFalse] = choice.arms;
    const otherwise: Label = {};
    const end: Label = {};
    this.node = choice.node;
    this.emit(Opcode.branchFalse, { a: this.operand(choice.inputs[0], choice, quantum), target: otherwise });
    const before = this.present;
    this.present = new Set(before);
    fill(whenTrue);
    this.node = choice.node;
    for (const { param, input } of choice.repeats ? this.plan.updates : []) {
      this.emit(Opcode.move, {
        to: { variable: param },
        a: this.operand(input, choice, whenTrue),
        class: Class.identity,
      });
    }
    const leave = this.lines.length;
    this.emit(Opcode.branch, { target: choice.repeats ? this.loopTop : end });
    const second = this.lines.push(otherwise);
    this.present = new Set(before);
    fill(whenFalse);
    this.present = before;
    if (this.lines.length === second && !choice.repeats) this.lines.splice(leave, 1);
    this.lines.push(end);
  }

  private task(task: Task, quantum: Quantum): void {
    const address = this.addresses.get(task.node);
    if (address === task) return;
    const node = this.plan.block.nodes[task.node];
    const [a, b = NOWHERE] = (address ?? task).inputs.map((input) => this.operand(input, task, quantum));
    const { opcode, n = 0 } = select(this.graph, this.plan, task.node, address?.node);
    const to = { variable: task.node };
    const fields = { n, class: opcode === Opcode.move ? Class.identity : classOf(node) };
    this.node = task.node;
    if (!WITHOUT_RESULT.includes(opcode)) {
      this.emit(opcode, { to, a: opcode === Opcode.link ? NOWHERE : a, b, ...fields });
      return;
    }
    this.emit(opcode, {
      ...(node.op === 'next' ? { a: place(Mode.frame, LoopSlot.next), b: a } : { a, b }),
      ...fields,
    });
    if (this.plan.uses[task.node] > 0) {
      this.emit(Opcode.move, { to, a: this.operand(task.inputs[0], task, quantum), class: Class.identity });
    }
  }

  private finish(synchronised: ReadonlySet<number>): void {
    const { block, inPlace } = this.plan;
    this.node = block.nodes.length - 1;
    if (block.loop && !inPlace) {
      for (const variable of synchronised) this.emit(Opcode.reset, { to: { variable } });
      this.emit(Opcode.endIteration);
    }
    const a = block.loop ? place(Mode.frame, LoopSlot.constants) : { variable: block.params[0] };
    if (block.kind !== 'entry') this.emit(Opcode.moveRemote, { a, b: SIGNAL, n: block.results });
    this.emit(Opcode.releaseContext, { stops: true });
  }
}

/** The code of one block, with its values still in variables. */
export function generate(graph: Graph, plan: Plan): Line[] {
  return new Generator(graph, plan).generate();
}
