import { Fault } from '../runtime/fault.js';
import { Operator } from '../runtime/operators.js';
import { Registry, Throttle } from '../runtime/throttle.js';
import { NONE, type TokenQueue } from '../runtime/tokens.js';
import { Builtin, Type } from '../runtime/values.js';
import { checkContext } from './checks.js';
import { addressOf, contextOf, type Instruction, initiationOf, Opcode, tagOf } from './code.js';
import { ContextWord } from './contexts.js';
import { ManagerObjects } from './manager-objects.js';
import type { Parts } from './parts.js';

/** The code of the managers, of which each PE's control section runs one: contexts, constants, heap and loop counters. */
export class Manager {
  readonly throttles: Registry<Throttle> = new Registry();
  readonly objects: ManagerObjects;
  private readonly lastInitiation: number;

  constructor(private readonly parts: Parts) {
    this.objects = new ManagerObjects(parts);
    this.lastInitiation = 2 ** parts.runtime.settings.parameters['initiation-bits'] - 1;
  }

  /** Serves a request, and gives the instructions that it had to load, each of which takes a cycle. */
  serve(request: number, pe: number, replies: TokenQueue): number {
    const { parts } = this;
    const { tokens } = parts.runtime;
    parts.site = tokens.code[request] >> 1;
    parts.counts.managerRequests++;
    parts.contexts.loaded = 0;
    const instruction = parts.code.instructions[parts.site];
    if (parts.code.assembled) checkContext(parts, tokens.frame[request]);
    if (this.answers(request, instruction, pe, replies)) replies.push(parts.toReply(request));
    return parts.contexts.loaded;
  }

  /** Does what a request asks, and says whether it now holds the reply. */
  private answers(request: number, instruction: Instruction, pe: number, out: TokenQueue): boolean {
    const { runtime, contexts, storage, code } = this.parts;
    const { tokens } = runtime;
    switch (instruction.opcode) {
      case Opcode.releaseContext:
        if (code.assembled) contexts.releaseAll(tokens.frame[request]);
        else contexts.release(tokens.frame[request]);
        tokens.release(request);
        return false;
      case Opcode.retire:
        this.retire(tokens.frame[request], instruction, out);
        tokens.release(request);
        return false;
      case Opcode.admit:
        return this.admit(request, pe);
      case Opcode.getContext:
        this.invoke(request, instruction, pe);
        return true;
      case Opcode.invoke:
        this.invokeWithStructures(request, instruction, pe, out);
        return true;
      case Opcode.increment:
      case Opcode.decrement:
        storage.count(tokens.type[request], tokens.value[request], instruction.opcode === Opcode.increment ? 1 : -1);
        return true;
      case Opcode.createManager:
        this.objects.create(request, instruction, pe, out);
        return true;
      case Opcode.exit:
        this.objects.exit(request, out);
        return false;
      default:
        this.expand(request, instruction, out);
        return instruction.opcode !== Opcode.use;
    }
  }

  /** Both the caller and the callee get the smash of the two structures. */
  private invokeWithStructures(request: number, instruction: Instruction, pe: number, out: TokenQueue): void {
    const { parts } = this;
    const { tokens } = parts.runtime;
    this.invoke(request, instruction, pe);
    const callee = tokens.value[request];
    const smash = parts.storage.allocateLinkage(instruction.sizes);
    out.push(parts.token(2 * addressOf(callee), contextOf(callee), 0, Type.pointer, smash));
    tokens.type[request] = Type.pointer;
    tokens.value[request] = smash;
  }

  private invoke(request: number, { argument }: Instruction, pe: number): void {
    const { runtime, contexts, code } = this.parts;
    const { tokens } = runtime;
    const block = argument < 0 ? runtime.entryOf(tokens.value[request]) : argument;
    const { loop, base } = code.blocks[block];
    const context = contexts.open(block, pe, pe);
    if (loop && !code.assembled) {
      const bound = runtime.boundOf(loop, tokens.type[request], tokens.value[request]);
      contexts.set(context, ContextWord.throttle, this.throttles.add(new Throttle(loop, bound)));
      contexts.set(context, ContextWord.iterations, 1);
    }
    tokens.type[request] = Type.tag;
    tokens.value[request] = tagOf(context, 0, base);
  }

  /** The requests that carry two operands. */
  private expand(request: number, { opcode, argument }: Instruction, out: TokenQueue): void {
    const { parts } = this;
    const { tokens, memory, alu } = parts.runtime;
    const first = tokens.value[request];
    const second = tokens.code[first];
    const { type, value } = tokens;
    if (opcode === Opcode.use) {
      type[request] = type[second];
      value[request] = value[second];
      this.objects.enter(value[first], parts.toReply(request), out);
    } else if (opcode === Opcode.allocate && parts.code.assembled) {
      if (type[first] !== Type.int || type[second] !== Type.int) throw new Fault('type error: bounds must be integers');
      const shape = argument === Operator.array ? Builtin.iArray : Builtin.mArray;
      value[request] = parts.storage.allocate(shape, { lower: value[first], upper: value[second] });
      type[request] = Type.pointer;
    } else if (opcode === Opcode.allocate) {
      value[request] = alu.apply(argument, type[first], value[first], type[second], value[second]);
      type[request] = alu.type;
    } else {
      memory.write(contextOf(value[first]) + ContextWord.constants + argument, type[second], value[second]);
      value[request] = value[first];
      type[request] = Type.tag;
    }
    tokens.release(first);
    tokens.release(second);
  }

  /** Counts the next iteration in, or else keeps the request until an earlier one ends. */
  private admit(request: number, pe: number): boolean {
    const { runtime, contexts } = this.parts;
    const { tokens } = runtime;
    const context = tokens.frame[request];
    const throttle = this.throttles.get(contexts.get(context, ContextWord.throttle));
    if (!throttle.open) {
      throttle.parked = request;
      return false;
    }
    if (!runtime.alu.test(tokens.type[request], tokens.value[request])) return true;
    throttle.running++;
    if (this.parts.initiationOf(request) === this.lastInitiation) this.continueInNewColour(context, pe);
    else contexts.set(context, ContextWord.iterations, contexts.get(context, ContextWord.iterations) + 1);
    return true;
  }

  private continueInNewColour(context: number, pe: number): void {
    const { contexts, counts } = this.parts;
    contexts.set(contexts.continueIn(context, this.lastInitiation + 1, pe), ContextWord.iterations, 1);
    counts.initiationOverflows++;
  }

  private retire(context: number, { argument }: Instruction, replies: TokenQueue): void {
    const { parts } = this;
    const { contexts } = parts;
    const id = contexts.get(context, ContextWord.throttle);
    const throttle = this.throttles.get(id);
    const parked = throttle.retire();
    if (parked !== NONE) replies.push(parked);
    if (throttle.running === 0) {
      const caller = parts.runtime.memory.value[context + ContextWord.constants];
      replies.push(
        parts.token(2 * (addressOf(caller) + argument), contextOf(caller), initiationOf(caller), Type.void, 0),
      );
      this.throttles.remove(id);
    }
    const iterations = contexts.get(context, ContextWord.iterations) - 1;
    contexts.set(context, ContextWord.iterations, iterations);
    if (iterations === 0) contexts.release(context);
  }
}
