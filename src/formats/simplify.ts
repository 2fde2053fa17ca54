// What writers do with the parts of a design that their format cannot hold. Nothing is lost without a warning.
import { GatefoldError } from '../base/errors.js';
import type { Circuit } from '../logic/circuit.js';
import { clockingOf } from '../netlist/clocks.js';
import { flatten } from '../netlist/flatten.js';
import { toCircuit } from '../netlist/lower.js';
import { expandMemories } from '../netlist/memories.js';
import { type Design, GateKind, type Netlist, NO_NET } from '../netlist/model.js';
import { hasAsynchronousPin, withSynchronousResets } from '../netlist/synchronous.js';
import type { WriteOptions } from './format.js';

/** The format being written, and the way to tell the user what it lacks. */
export class Target {
  constructor(
    readonly format: string,
    private readonly options: WriteOptions,
  ) {}

  warn(message: string, hint?: string): void {
    this.options.onWarning?.({ severity: 'warning', message, hint });
  }

  lacks(what: string, consequence: string, hint?: string): void {
    this.warn(`${this.format} has no ${what}, so ${consequence}`, hint);
  }

  dropsDontCares(): void {
    this.lacks("don't-cares", 'each is given a fixed value', "BLIF, PLA and CSV keep don't-cares");
  }
}

/** The design as plain gates and registers: flat, and without memories. */
function gatesAndRegisters(design: Design, target: Target): Netlist {
  const netlist = flatten(design);
  if (netlist.gates.kind.includes(GateKind.Tristate)) {
    target.lacks('tri-state drivers', 'they become AND and OR gates, and a floating net reads 0');
  }
  if (netlist.memories.length > 0) target.lacks('memories', 'they become gates and flip-flops');
  if (netlist.faults.length > 0) target.lacks('fault statements', 'they are left out');
  return expandMemories(netlist);
}

/** For a format whose registers have clocks, but no set or reset. */
export function synchronousNetlist(design: Design, target: Target): Netlist {
  const netlist = gatesAndRegisters(design, target);
  if (!netlist.registers.some(hasAsynchronousPin)) return netlist;
  target.lacks('asynchronous set or reset', 'they become gates', 'a pulse must now last over a clock edge');
  return withSynchronousResets(netlist);
}

/** For a format whose flip-flops all share one implicit clock, and which has no don't-cares. */
export function singleClockNetlist(design: Design, target: Target): Netlist {
  const netlist = synchronousNetlist(design, target);
  const { uniform, pureClock } = clockingOf(netlist);
  const latch = netlist.registers.find(({ kind }) => kind === 'latch');
  if (latch || !uniform) {
    const what = latch ? 'level-sensitive latches' : 'gated clocks, or more than one clock or edge';
    throw new GatefoldError(`${target.format} cannot hold ${what}`, {
      span: latch?.span,
      hint: 'write BLIF or Verilog',
    });
  }
  const clock = netlist.inputs.find(({ net }) => net === pureClock);
  if (netlist.registers.some((register) => register.clock !== NO_NET)) {
    target.lacks('clock pins', clock ? `the input '${clock.name}' is left out` : 'the clock becomes implicit');
  }
  if (netlist.outputs.some(({ dontCare }) => dontCare !== NO_NET)) target.dropsDontCares();
  return {
    ...netlist,
    inputs: netlist.inputs.filter((input) => input !== clock),
    registers: netlist.registers.map((register) => ({ ...register, clock: NO_NET })),
  };
}

/** For a format that holds only functions. */
export function combinationalCircuit(design: Design, target: Target): Circuit {
  const netlist = gatesAndRegisters(design, target);
  if (netlist.registers.length > 0) target.lacks('flip-flops', "each is cut into an input 'q' and an output 'q.next'");
  return toCircuit(netlist);
}
