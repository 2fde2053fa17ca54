import { NONE, type TokenQueue } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import { checkPacket } from './checks.js';
import {
  addressOf,
  contextOf,
  INITIATION_BITS,
  type Instruction,
  initiationOf,
  Opcode,
  Section,
  tagOf,
} from './code.js';
import { ContextWord } from './contexts.js';
import type { Parts } from './parts.js';

/** Executes operation packets, and builds their tokens. One serves all the PEs, and its fields are the packet. */
export class AluSection {
  private address = 0;
  private context = 0;
  private initiation = 0;
  private aType: Type = Type.void;
  private a: number = Number.NaN;
  private bType: Type = Type.void;
  private b: number = Number.NaN;
  private readonly lastInitiation: number;

  constructor(private readonly parts: Parts) {
    this.lastInitiation = 2 ** parts.runtime.settings.parameters['initiation-bits'] - 1;
  }

  execute(token: number, partner: number, pe: number, output: TokenQueue): void {
    const { parts } = this;
    const { alu, statistics } = parts.runtime;
    const instruction = this.unpack(token, partner);
    const { opcode, argument, destinations } = instruction;
    statistics.mix[instruction.class]++;
    if (parts.code.assembled) checkPacket(parts, instruction, this.context, { type: this.aType, value: this.a });
    switch (opcode) {
      case Opcode.compute:
        this.a = alu.apply(argument, this.aType, this.a, this.bType, this.b);
        this.aType = alu.type;
        break;
      case Opcode.switch:
        this.distribute(alu.test(this.bType, this.b) ? destinations : instruction.whenFalse, output);
        return;
      case Opcode.extractTag:
        this.a = tagOf(this.context, this.initiation, this.address + 1 + argument);
        this.aType = Type.tag;
        break;
      case Opcode.changeTag:
        output.push(
          parts.token(2 * (addressOf(this.a) + argument), contextOf(this.a), initiationOf(this.a), this.bType, this.b),
        );
        break;
      case Opcode.d:
        output.push(this.nextInitiation(instruction));
        break;
      case Opcode.compress:
        this.a = parts.storage.compress({ type: this.aType, value: this.a }, { type: this.bType, value: this.b });
        this.aType = Type.pointer;
        break;
      case Opcode.expand:
        this.expand(instruction, output);
        return;
      case Opcode.nextInitiation:
        this.advance(instruction, pe);
        break;
      case Opcode.firstInitiation:
        this.context = parts.contexts.firstOf(this.context);
        this.initiation = 0;
        break;
      case Opcode.identity:
        break;
      default:
        output.push(opcode < Opcode.getContext ? this.structureRequest() : this.managerRequest(instruction, pe));
        if (opcode !== Opcode.iStore) return;
    }
    this.distribute(destinations, output);
  }

  /** Aligns the tokens and any constant as operands A and B. */
  private unpack(token: number, partner: number): Instruction {
    const { tokens, memory } = this.parts.runtime;
    this.address = this.parts.site = tokens.code[token] >> 1;
    this.context = tokens.frame[token];
    this.initiation = tokens.extra[token];
    const instruction = this.parts.code.instructions[this.address];
    const { literal, constant } = instruction;
    let type: Type = Type.void;
    let value = 0;
    if (partner !== NONE) {
      type = tokens.type[partner];
      value = tokens.value[partner];
      tokens.release(partner);
    } else if (literal !== undefined) {
      type = literal.type;
      value = literal.value;
    } else if (constant !== NONE) {
      type = memory.type[this.context + ContextWord.constants + constant];
      value = memory.value[this.context + ContextWord.constants + constant];
    }
    const isLeft = (tokens.code[token] & 1) === 0;
    this.aType = isLeft ? tokens.type[token] : type;
    this.a = isLeft ? tokens.value[token] : value;
    this.bType = isLeft ? type : tokens.type[token];
    this.b = isLeft ? value : tokens.value[token];
    tokens.release(token);
    return instruction;
  }

  private distribute(destinations: readonly number[], output: TokenQueue): void {
    const { tokens } = this.parts.runtime;
    for (let i = 0; i < destinations.length; i++) {
      const token = tokens.create(destinations[i], this.context, this.aType, 0);
      // Set here, since a float that is passed to a function gets boxed.
      tokens.value[token] = this.a;
      tokens.extra[token] = this.initiation;
      output.append(token);
    }
  }

  /** The D operator. When the initiation number overflows, it goes on in the colour that the manager has set aside. */
  private nextInitiation({ block, argument }: Instruction): number {
    const { parts } = this;
    const overflows = this.initiation === this.lastInitiation;
    const context = overflows ? parts.contexts.get(this.context, ContextWord.successor) : this.context;
    return parts.token(
      2 * (parts.code.blocks[block].base + argument),
      context,
      overflows ? 0 : this.initiation + 1,
      this.aType,
      this.a,
    );
  }

  /** D in assembly code, where no manager has set a colour aside. A manager's own numbers just go round. */
  private advance({ block }: Instruction, pe: number): void {
    const { contexts, code, counts } = this.parts;
    if (this.initiation++ < this.lastInitiation) return;
    this.initiation = 0;
    if (code.blocks[block].isManager) return;
    if (!contexts.has(this.context, ContextWord.successor)) {
      contexts.continueIn(this.context, this.lastInitiation + 1, pe);
      counts.initiationOverflows++;
    }
    this.context = contexts.get(this.context, ContextWord.successor);
  }

  private expand({ destinations, whenFalse }: Instruction, output: TokenQueue): void {
    const { memory } = this.parts.runtime;
    const smash = this.a;
    for (const [i, list] of [destinations, whenFalse].entries()) {
      this.aType = memory.type[smash + 1 + i];
      this.a = memory.value[smash + 1 + i];
      this.distribute(list, output);
    }
  }

  private request(section: Section, address: number, type: Type, value: number): number {
    const request = this.parts.token(
      2 * this.address,
      this.context,
      (section << INITIATION_BITS) | this.initiation,
      type,
      value,
    );
    this.parts.runtime.tokens.address[request] = address;
    return request;
  }

  private structureRequest(): number {
    return this.request(Section.structures, this.a, this.bType, this.b);
  }

  /**
   * A request for a new context goes to the PE that is to run it, and one about a context to the PE that gave it.
   * Leave to go on is asked of the PE's own manager, as on the other machines, since the whole loop waits for it.
   */
  private managerRequest({ opcode, argument }: Instruction, pe: number): number {
    const { runtime } = this.parts;
    const { home } = runtime.memory;
    if (opcode === Opcode.getContext || opcode === Opcode.invoke || opcode === Opcode.createManager) {
      const loop = argument < 0 ? undefined : this.parts.code.blocks[argument].loop;
      return this.request(Section.manager, runtime.place(pe, loop), this.aType, this.a);
    }
    if (opcode === Opcode.admit || opcode === Opcode.increment || opcode === Opcode.decrement)
      return this.request(Section.manager, pe, this.aType, this.a);
    if (opcode !== Opcode.allocate && opcode !== Opcode.storeConstant && opcode !== Opcode.use) {
      return this.request(Section.manager, home[this.context], this.aType, this.a);
    }
    // Two operands travel as one value, the paper's "smash": a token that holds the first and names the second.
    const smash = runtime.tokens.create(runtime.tokens.create(0, 0, this.bType, this.b), 0, this.aType, this.a);
    return this.request(Section.manager, opcode === Opcode.allocate ? pe : home[contextOf(this.a)], Type.void, smash);
  }
}
