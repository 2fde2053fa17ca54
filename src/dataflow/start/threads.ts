import type { Graph, Node } from '../graph/graph.js';
import { LoopSlot } from '../quanta/layout.js';
import { type Choice, calleeOf, type Input, type Quantum, type Task, valuesOf } from '../quanta/plan.js';
import { Type } from '../runtime/values.js';
import type { BlockWriter } from './block-writer.js';
import { ABSENT, constant, inRegister, Op, type Operand, Register } from './instructions.js';
import { RegisterCache } from './register-cache.js';

const FRAME: Operand = inRegister(Register.dFP);
const SCRATCH: Operand = inRegister(Register.general);

/** Writes one thread of the data processor. In its cache, a negative number stands for that fixed slot of a loop. */
export class ThreadWriter {
  private readonly cache: RegisterCache;

  constructor(private readonly out: BlockWriter) {
    const place = (value: number): Operand =>
      value < 0 ? inRegister(Register.dFP, -value) : out.slot(Register.dFP, value);
    this.cache = new RegisterCache({
      load: (register, value) => out.emit(Op.load, [register, place(value)]),
      store: (register, value) => out.emit(Op.store, [place(value), register]),
    });
  }

  items(quantum: Quantum): void {
    for (const item of quantum.items) {
      this.out.node = item.node;
      if (item.kind === 'task') this.task(item, this.out.plan.block.nodes[item.node]);
      else this.choice(item);
    }
  }

  /** Leaves in the frame what other threads read, and has a handler tell them. */
  announce({ id }: Quantum): void {
    const { out } = this;
    this.cache.saveAll();
    if (!out.sync.ends[id].isSilent) out.emit(Op.start, [out.label(`t${id}_S`), FRAME, ABSENT]);
  }

  /** Signals the caller and releases the frame. Of a loop's iterations, only the last to end does. */
  finish(): void {
    const { out } = this;
    const { block, inPlace } = out.plan;
    out.node = block.nodes.length - 1;
    if (block.loop && !inPlace) {
      out.emit(Op.retire, [SCRATCH]);
      out.emit(Op.jfalse, [SCRATCH, out.label('retired')]);
    }
    if (block.kind !== 'entry') {
      this.reply(this.cache.read(block.loop ? -LoopSlot.constants : block.params[0]), block.results, ABSENT);
    }
    out.emit(Op.ffree);
    if (block.loop && !inPlace) out.lines.push(out.label('retired'));
  }

  private read(input: Input): Operand {
    if (input.kind === 'literal') return constant(input.literal.type, input.literal.value);
    return this.cache.read(input.kind === 'value' ? input.node : -(LoopSlot.constants + input.index));
  }

  private choice({ node, inputs, arms, repeats }: Choice): void {
    const { out, cache } = this;
    const [otherwise, end] = ['else', 'endif'].map((part) => out.label(`${part}${node}`));
    const predicate = this.read(inputs[0]);
    cache.saveAll();
    out.emit(Op.jfalse, [predicate, otherwise]);
    cache.branch([
      () => {
        this.items(arms[0]);
        for (const { param, input } of repeats ? out.plan.updates : []) {
          out.emit(Op.store, [out.slot(Register.dFP, param), this.read(input)]);
        }
        this.announce(arms[0]);
        out.emit(Op.jump, [repeats ? out.label('t0_D') : end]);
      },
      () => {
        out.lines.push(otherwise);
        this.items(arms[1]);
        this.announce(arms[1]);
      },
    ]);
    out.lines.push(end);
  }

  private task({ node: number, inputs }: Task, node: Node): void {
    const { out, cache } = this;
    const needed = neededInputs(node, out.graph);
    for (const value of valuesOf(inputs.slice(needed))) cache.consume(value);
    const operands = inputs.slice(0, needed).map((input) => this.read(input));
    const result = (): Operand => cache.define(number, out.plan.uses[number]);
    if (node.op === 'compute' || node.op === 'allocate')
      out.emit(Op.compute, [result(), ...operands], { n: node.operator });
    else if (node.op === 'link') out.emit(Op.link, [result(), out.label(`call${number}_S`)]);
    else if (node.op === 'open') {
      out.emit(Op.falloc, [result(), ...operands], {
        n: node.block ?? -1,
        comment: out.graph.blocks[node.block ?? -1]?.name,
      });
    } else if (node.op === 'merge') out.emit(Op.store, [out.slot(Register.dFP, number), operands[0]]);
    else if (node.op === 'fetch' || node.op === 'take' || node.op === 'admit') {
      out.emit(node.op === 'fetch' ? Op.iload : Op[node.op], [operands[0], out.inlet(number)]);
    } else {
      this.effect(number, node, operands[0], operands[1]);
      if (out.plan.uses[number] > 0) out.emit(Op.move, [result(), operands[0]]);
    }
  }

  /** What a node does besides passing on its first operand. */
  private effect(number: number, node: Node, a: Operand, b: Operand): void {
    const { out } = this;
    const { block, inPlace } = out.plan;
    if (node.op === 'store' || node.op === 'put') out.emit(node.op === 'put' ? Op.put : Op.istore, [a, b]);
    else if (node.op === 'return') this.reply(a, node.index, b);
    else if (node.op === 'next' && !inPlace) {
      out.emit(Op.start, [out.inlet(block.params[node.index]), this.cache.read(-LoopSlot.next), a]);
    } else if (node.op === 'constant')
      out.emit(Op.start, [out.label(`c${node.index}_S`, calleeOf(block, number)), a, b]);
    else if (node.op === 'send') {
      const callee = calleeOf(block, number);
      if (callee === undefined) this.reply(a, node.index, b);
      else out.emit(Op.start, [out.inlet(out.graph.blocks[callee].params[node.index], callee), a, b]);
    }
  }

  /** Sends a value to one of the handlers in the table that a continuation points to. */
  private reply(continuation: Operand, index: number, value: Operand): void {
    if (index > 0) this.out.emit(Op.entry, [SCRATCH, continuation, constant(Type.int, index)]);
    this.out.emit(Op.start, [index > 0 ? SCRATCH : continuation, continuation, value]);
  }
}

/** How many of a node's inputs carry data. The others only trigger it, which the thread's counter has seen to. */
function neededInputs(node: Node, { blocks }: Graph): number {
  if (node.op === 'link' || (node.op === 'open' && blocks[node.block ?? -1]?.kind === 'procedure')) return 0;
  return node.op === 'gate' || node.op === 'join' ? 1 : 2;
}
