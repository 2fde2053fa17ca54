import type { Alu } from '../runtime/alu.js';
import type { Memory } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE, type TokenPool } from '../runtime/tokens.js';
import { pack, Type } from '../runtime/values.js';
import type { Image } from './code.js';
import type { Datapath } from './datapath.js';
import type { FormToken } from './form-token.js';
import type { Latches } from './latches.js';
import { Path, type Plan, type Port, planPorts } from './plans.js';
import type { MonsoonProcessor } from './processor.js';

/** Does for a token with a plan just what the datapath would, without the stages that the plan leaves idle. */
export class ShortPaths {
  private readonly ports: readonly Port[];
  private readonly tokens: TokenPool;
  private readonly memory: Memory;
  private readonly alu: Alu;
  private readonly mix: Float64Array;
  private readonly latches: Latches;
  private readonly formToken: FormToken;

  constructor(
    private readonly datapath: Datapath,
    image: Image,
    private readonly runtime: Runtime,
  ) {
    this.ports = planPorts(image, datapath.frameStages.literals);
    this.tokens = runtime.tokens;
    this.memory = runtime.memory;
    this.alu = runtime.alu;
    this.mix = runtime.statistics.mix;
    this.latches = datapath.latches;
    this.formToken = datapath.formToken;
  }

  /** As `Datapath.execute`, which takes the other tokens, and all of them while the run is observed. */
  execute(token: number, pe: MonsoonProcessor): number {
    const { tokens, memory } = this;
    const code = tokens.code[token];
    const port = this.ports[code];
    const word = port.offset + (tokens.frame[token] & port.frameMask);
    const plan = port.plans[memory.presence[word]];
    if (plan === undefined || this.runtime.observer !== undefined) return this.datapath.execute(token, pe);
    this.latches.site = code >> 1;
    this.mix[plan.class]++;
    memory.presence[word] = plan.next;
    tokens.resting += plan.resting;
    let { first, second } = plan;
    switch (plan.path) {
      case Path.wait:
        memory.type[word] = tokens.type[token];
        memory.value[word] = tokens.value[token];
        break;
      case Path.pass:
        if (plan.aIsWord) this.load(token, word);
        break;
      case Path.branch:
        if (!this.test(plan, token, word)) first = second;
        second = NONE;
        if (plan.aIsWord) this.load(token, word);
        break;
      case Path.compute:
        this.compute(plan, token, word);
        break;
      default:
        return this.send(plan, token, word, pe);
    }
    if (first === NONE) {
      tokens.release(token);
      return NONE;
    }
    if (second !== NONE) pe.user.push(this.copy(token, second));
    tokens.code[token] = first;
    return token;
  }

  private load(token: number, word: number): void {
    this.tokens.type[token] = this.memory.type[word];
    this.tokens.value[token] = this.memory.value[word];
  }

  private copy(token: number, destination: number): number {
    const { tokens } = this;
    const copy = tokens.create(destination, tokens.frame[token], tokens.type[token], 0);
    tokens.value[copy] = tokens.value[token];
    return copy;
  }

  private test({ bIsWord }: Plan, token: number, word: number): boolean {
    const { tokens, memory, alu } = this;
    return bIsWord
      ? alu.test(memory.type[word], memory.value[word])
      : alu.test(tokens.type[token], tokens.value[token]);
  }

  private compute({ op, aIsWord, bIsWord }: Plan, token: number, word: number): void {
    const { tokens, memory, alu } = this;
    const type = tokens.type[token];
    const value = tokens.value[token];
    tokens.value[token] = alu.apply(
      op,
      aIsWord ? memory.type[word] : type,
      aIsWord ? memory.value[word] : value,
      bIsWord ? memory.type[word] : type,
      bIsWord ? memory.value[word] : value,
    );
    tokens.type[token] = alu.type;
  }

  private send(plan: Plan, token: number, word: number, pe: MonsoonProcessor): number {
    const { tokens, memory, latches, formToken } = this;
    const frame = tokens.frame[token];
    const type = tokens.type[token];
    const value = tokens.value[token];
    const a = plan.aIsWord ? memory.value[word] : value;
    latches.yType = plan.aIsWord ? memory.type[word] : type;
    latches.y = latches.yType === Type.tag ? a + pack(0, plan.s) : a;
    tokens.release(token);
    const sent = formToken.toY();
    if (plan.path === Path.send && plan.bIsWord) this.load(sent, word);
    else {
      tokens.type[sent] = plan.path === Path.send ? type : Type.tag;
      tokens.value[sent] = plan.path === Path.send ? value : pack(frame, plan.first);
    }
    if (plan.second === NONE) return formToken.dispatch(sent, NONE, pe);
    const signal = tokens.create(plan.second, frame, Type.tag, 0);
    tokens.value[signal] = a;
    return formToken.dispatch(sent, signal, pe);
  }
}
