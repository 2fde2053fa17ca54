import { Registry, Throttle } from '../runtime/throttle.js';
import { NONE, type TokenQueue } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import { addressOf, contextOf, type Instruction, initiationOf, Opcode, tagOf } from './code.js';
import { ContextWord } from './contexts.js';
import type { Parts } from './parts.js';

/** The code of the managers, of which each PE's control section runs one: contexts, constants, heap and loop counters. */
export class Manager {
  readonly throttles: Registry<Throttle> = new Registry();
  private readonly lastInitiation: number;

  constructor(private readonly parts: Parts) {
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
    const { opcode } = instruction;
    if (opcode === Opcode.releaseContext || opcode === Opcode.retire) {
      if (opcode === Opcode.retire) this.retire(tokens.frame[request], instruction, replies);
      else parts.contexts.release(tokens.frame[request]);
      tokens.release(request);
    } else if (opcode !== Opcode.admit || this.admit(request, instruction, pe)) {
      if (opcode === Opcode.getContext) this.invoke(request, instruction, pe);
      else if (opcode !== Opcode.admit) this.expand(request, instruction);
      replies.push(parts.toReply(request));
    }
    return parts.contexts.loaded;
  }

  private invoke(request: number, { argument }: Instruction, pe: number): void {
    const { runtime, contexts, code } = this.parts;
    const { tokens } = runtime;
    const block = argument < 0 ? runtime.entryOf(tokens.value[request]) : argument;
    const { loop, base } = code.blocks[block];
    const context = contexts.open(block, pe, pe);
    if (loop) {
      const bound = runtime.boundOf(loop, tokens.type[request], tokens.value[request]);
      contexts.set(context, ContextWord.throttle, this.throttles.add(new Throttle(loop, bound)));
      contexts.set(context, ContextWord.iterations, 1);
    }
    tokens.type[request] = Type.tag;
    tokens.value[request] = tagOf(context, 0, base);
  }

  /** The requests that carry two operands. */
  private expand(request: number, { opcode, argument }: Instruction): void {
    const { tokens, memory, alu } = this.parts.runtime;
    const first = tokens.value[request];
    const second = tokens.code[first];
    const { type, value } = tokens;
    if (opcode === Opcode.allocate) {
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
  private admit(request: number, { block }: Instruction, pe: number): boolean {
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
    if (this.parts.initiationOf(request) === this.lastInitiation) this.continueInNewColour(context, block, pe);
    else contexts.set(context, ContextWord.iterations, contexts.get(context, ContextWord.iterations) + 1);
    return true;
  }

  private continueInNewColour(context: number, block: number, pe: number): void {
    const { runtime, contexts, code, counts } = this.parts;
    const { memory } = runtime;
    const { base, constants } = code.blocks[block];
    const successor = contexts.open(block, pe, contexts.peOf(context, this.lastInitiation + 1, base));
    for (let word = ContextWord.constants; word < ContextWord.constants + constants; word++) {
      memory.write(successor + word, memory.type[context + word], memory.value[context + word]);
    }
    contexts.set(successor, ContextWord.throttle, contexts.get(context, ContextWord.throttle));
    contexts.set(successor, ContextWord.iterations, 1);
    contexts.set(context, ContextWord.successor, successor);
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
