import { IntList } from '../../base/int-list.js';
import { type Aig, FALSE, type Literal } from '../../logic/aig.js';
import type { Sink } from '../kernel.js';
import type { LogicPlan, LogicWriter } from '../stepper.js';
import { writeProgram } from './emit.js';
import { Instruction, Program, type Value } from './program.js';

export const UNBUILT: Value = -1;

/** Copies a graph into a program depth first, so that a value is computed close to its first use. */
export class Translator {
  readonly program: Program = new Program();
  /** The value of each node. Those of the graph's inputs are the caller's to fill. */
  readonly values: Int32Array;
  /** Marks the nodes whose values have been asked for. */
  readonly used: Uint8Array;
  private readonly stack: IntList = new IntList();

  constructor(private readonly aig: Aig) {
    this.values = new Int32Array(aig.size).fill(UNBUILT);
    this.values[0] = FALSE;
    this.used = new Uint8Array(aig.size);
  }

  build(literal: Literal): Value {
    const { values, stack } = this;
    const { fanin0, fanin1 } = this.aig;
    if (values[literal >> 1] === UNBUILT) stack.push(literal >> 1);
    while (stack.length > 0) {
      const node = stack.data[stack.length - 1];
      // The later fanin tends to have the deeper cone; taking it first leaves fewer values waiting in registers.
      if (values[fanin1[node] >> 1] === UNBUILT) stack.push(fanin1[node] >> 1);
      else if (values[fanin0[node] >> 1] === UNBUILT) stack.push(fanin0[node] >> 1);
      else values[stack.pop()] = this.program.and(this.use(fanin0[node]), this.use(fanin1[node]));
    }
    return this.use(literal);
  }

  store({ literal, address }: Sink): void {
    this.program.access(Instruction.Store, address, this.build(literal));
  }

  private use(literal: Literal): Value {
    this.used[literal >> 1] = 1;
    return this.values[literal >> 1] ^ (literal & 1);
  }
}

export function stepProgram({ model, sourceRows, stages }: LogicPlan): Program {
  const translator = new Translator(model.aig);
  const { program, values } = translator;
  for (const input of model.aig.inputs) values[input >> 1] = program.load(sourceRows[input >> 1]);
  for (const [stage, sinks] of stages.entries()) {
    for (const sink of sinks) translator.store(sink);
    program.endRegion({ loops: false, read: stage + 1 < stages.length ? stage : undefined });
  }
  return program;
}

/** Evaluates all of the logic in every step, without a branch. */
export const writeCompiledLogic: LogicWriter = (assembly, plan) => writeProgram(assembly, stepProgram(plan));
