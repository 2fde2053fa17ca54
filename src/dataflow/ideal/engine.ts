import type { Span } from '../../base/source.js';
import { actionText } from '../graph/text.js';
import type { Engine, Panel, Wait } from '../runtime/machine.js';
import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { Structures } from '../runtime/structures.js';
import { loopsToWiden, Registry, Throttle } from '../runtime/throttle.js';
import { NONE } from '../runtime/tokens.js';
import { addressPart, highPart, type Literal, pack, Type } from '../runtime/values.js';
import { type IdealCode, LoopWord, Partner, type Step } from './code.js';
import { idealPanels, idealWaits } from './inspect.js';
import { Wave } from './wave.js';

/** Interprets the graph in steps. Every enabled node fires in each, and every token arrives for the next. */
export class IdealEngine implements Engine {
  cycle = 0;
  ready: Wave = new Wave();
  readonly structures: Structures;
  readonly throttles: Registry<Throttle> = new Registry();
  private following: Wave = new Wave();
  private widest = 0;
  private current = 0;

  constructor(
    readonly code: IdealCode,
    readonly runtime: Runtime,
    args: readonly Literal[],
  ) {
    const { tokens, heap, statistics } = runtime;
    this.structures = new Structures(heap, tokens, statistics, (reader) => {
      this.emit(tokens.code[reader], tokens.frame[reader], tokens.type[reader], tokens.value[reader]);
      tokens.release(reader);
    });
    const frame = this.open(0);
    for (const [index, { type, value }] of args.entries()) this.pass(frame, index, type, value);
    this.turn();
  }

  run(until: number, effort: number): boolean {
    const { statistics } = this.runtime;
    for (let spent = 0; this.ready.length > 0 && this.cycle < until && spent < effort; this.cycle++) {
      const before = statistics.instructions;
      spent += this.ready.length;
      for (let at = 0; at < this.ready.length; at++) this.process(at);
      this.widest = Math.max(this.widest, statistics.instructions - before);
      this.turn();
    }
    return this.ready.length > 0;
  }

  widen(): boolean {
    const stalled = this.throttles.all().filter(({ parked }) => parked !== NONE);
    for (const throttle of loopsToWiden(stalled)) this.resume(throttle.widen());
    this.turn();
    return this.ready.length > 0;
  }

  site(): Span {
    return this.code.nodes[this.current].span;
  }

  waits(): Wait[] {
    return idealWaits(this);
  }

  inspect(_pe: number, rows: number): Panel[] {
    return idealPanels(this, rows);
  }

  details(): Record<string, number> {
    return { criticalPath: this.cycle, peakParallelism: this.widest };
  }

  private turn(): void {
    const { tokens, settings, random } = this.runtime;
    const spent = this.ready;
    this.ready = this.following;
    this.following = spent;
    tokens.resting += this.ready.length - spent.length;
    tokens.peak = Math.max(tokens.peak, tokens.live + tokens.resting);
    spent.length = 0;
    if (settings.order) this.ready.arrange(settings.order, random);
  }

  /** Lets a predicate that was parked at its loop's bound try again. */
  private resume(token: number): void {
    const { tokens } = this.runtime;
    this.following.push(tokens.code[token], tokens.frame[token], tokens.type[token], tokens.value[token]);
    tokens.release(token);
  }

  /** `output` is twice the node's number, plus one for a switch's false side. */
  private emit(output: number, frame: number, type: Type, value: number): void {
    const { starts, destinations } = this.code;
    for (let at = starts[output]; at < starts[output + 1]; at++) {
      this.following.push(destinations[at], frame, type, value);
    }
  }

  /** Parameters and results are wires, so their tokens go straight to the nodes that use them. */
  private pass(frame: number, index: number, type: Type, value: number): void {
    const block = this.runtime.frames.blockOf(frame);
    this.emit(2 * (this.code.bases[block] + this.code.graph.blocks[block].params[index]), frame, type, value);
  }

  private answer(continuation: number, index: number, type: Type, value: number): void {
    this.emit(2 * (highPart(continuation) + index), addressPart(continuation), type, value);
  }

  private open(block: number): number {
    return this.runtime.frames.allocate(block, this.code.frameSizes[block], 0);
  }

  private process(at: number): void {
    const { ready } = this;
    const { tokens, memory, statistics } = this.runtime;
    const node = ready.code[at] >> 1;
    const isLeft = (ready.code[at] & 1) === 0;
    const frame = ready.frame[at];
    const type = ready.type[at];
    const value = ready.value[at];
    const step = this.code.steps[node];
    this.current = node;
    if (step.op === 'admit' && !this.throttleOf(frame).open) {
      this.throttleOf(frame).parked = tokens.create(2 * node, frame, type, value);
      return;
    }
    let otherType = step.partnerType;
    let other = step.partnerValue;
    if (step.partner === Partner.slot || step.partner === Partner.constant) {
      const address = frame + (other | 0);
      if (memory.presence[address] === Presence.empty) {
        memory.write(address, type, value);
        memory.presence[address] = Presence.waiting;
        tokens.resting++;
        if (this.runtime.observer) this.report(node, frame, [{ type, value }], false);
        return;
      }
      otherType = memory.type[address];
      other = memory.value[address];
      if (step.partner === Partner.slot) {
        memory.presence[address] = Presence.empty;
        tokens.resting--;
      }
    }
    statistics.mix[step.class]++;
    if (this.runtime.observer) {
      const operands = [{ type, value }, ...(step.partner === Partner.none ? [] : [{ type: otherType, value: other }])];
      this.report(node, frame, isLeft ? operands : operands.reverse(), true);
    }
    if (isLeft) this.fire(step, frame, type, value, otherType, other);
    else this.fire(step, frame, otherType, other, type, value);
  }

  private fire(step: Step, frame: number, aType: Type, a: number, bType: Type, b: number): void {
    const { alu } = this.runtime;
    const output = 2 * this.current;
    switch (step.op) {
      case 'compute':
      case 'allocate': {
        const result = alu.apply(step.argument, aType, a, bType, b);
        this.emit(output, frame, alu.type, result);
        break;
      }
      case 'switch':
        this.emit(alu.test(bType, b) ? output : output + 1, frame, aType, a);
        break;
      case 'join':
      case 'gate':
        this.emit(output, frame, aType, a);
        break;
      case 'fetch':
      case 'take':
        this.structures[step.op](a | 0, this.runtime.tokens.create(output, frame, Type.void, 0));
        break;
      case 'store':
      case 'put':
        this.structures[step.op](a | 0, bType, b);
        this.emit(output, frame, Type.void, 0);
        break;
      default:
        this.link(step, frame, aType, a, bType, b);
    }
  }

  /** The nodes that reach from one activation into another. */
  private link(step: Step, frame: number, aType: Type, a: number, bType: Type, b: number): void {
    const { memory } = this.runtime;
    const output = 2 * this.current;
    switch (step.op) {
      case 'open':
        this.emit(output, frame, Type.tag, this.invoke(step.argument, aType, a));
        return;
      case 'link':
        this.emit(output, frame, Type.tag, pack(frame, this.current + 1));
        return;
      case 'send':
        this.pass(a | 0, step.argument, bType, b);
        return;
      case 'finish':
        this.finish(step, frame, a);
        return;
      case 'constant':
        memory.write(a + LoopWord.constants + step.argument, bType, b);
        break;
      case 'return':
        this.answer(a, step.argument, bType, b);
        break;
      case 'next':
        this.pass(memory.value[frame + LoopWord.nextFrame] | 0, step.argument, aType, a);
        break;
      default:
        if (this.runtime.alu.test(aType, a)) this.openIteration(step, frame);
    }
    this.emit(output, frame, aType, a);
  }

  private invoke(given: number, type: Type, value: number): number {
    const { runtime } = this;
    const block = given < 0 ? runtime.entryOf(value) : given;
    const frame = this.open(block);
    const { loop } = this.code.graph.blocks[block];
    if (!loop) return frame;
    const unfolds = loop.limit === 'default' && runtime.settings.bound === undefined;
    const bound = runtime.boundOf(unfolds ? { ...loop, limit: 'unbounded' } : loop, type, value);
    runtime.memory.write(frame + LoopWord.throttle, Type.int, this.throttles.add(new Throttle(loop, bound)));
    return frame;
  }

  private throttleOf(frame: number): Throttle {
    return this.throttles.get(this.runtime.memory.value[frame + LoopWord.throttle] | 0);
  }

  private openIteration({ block }: Step, frame: number): void {
    const { memory, frames } = this.runtime;
    const next = this.open(frames.blockOf(frame));
    for (let word: number = LoopWord.throttle; word < LoopWord.constants + block.constants.length; word++) {
      memory.write(next + word, memory.type[frame + word], memory.value[frame + word]);
    }
    memory.write(frame + LoopWord.nextFrame, Type.tag, next);
    this.throttleOf(frame).running++;
  }

  private finish({ block }: Step, frame: number, continuation: number): void {
    const { memory, frames } = this.runtime;
    if (block.kind === 'procedure') this.answer(continuation, block.results, Type.void, 0);
    if (block.kind === 'loop') {
      const throttle = this.throttleOf(frame);
      const parked = throttle.retire();
      if (parked !== NONE) this.resume(parked);
      if (throttle.running === 0) {
        this.answer(memory.value[frame + LoopWord.constants], block.results, Type.void, 0);
        this.throttles.remove(memory.value[frame + LoopWord.throttle]);
      }
    }
    frames.release(frame, this.code.frameSizes[frames.blockOf(frame)]);
  }

  private report(node: number, frame: number, operands: readonly Literal[], fired: boolean): void {
    const { nodes, refs, steps, graph } = this.code;
    const values = operands.map(({ type, value }) => this.runtime.heap.describe(type, value)).join(', ');
    const text = `${steps[node].block.name} %${refs[node].node} @${frame}: ${actionText(nodes[node], graph)} (${values})`;
    this.runtime.observer?.({ cycle: this.cycle + 1, pe: 0, text, fired, span: nodes[node].span, node: refs[node] });
  }
}
