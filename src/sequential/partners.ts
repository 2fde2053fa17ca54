import { popcount } from '../base/bits.js';
import type { Netlist } from '../netlist/model.js';
import { nameOfNet } from '../netlist/net-places.js';
import { both, pairNames } from './ports.js';
import { type Pair, registerIds, stateId } from './product.js';
import { Runner, Stimulus } from './runner.js';
import type { System } from './system.js';
import type { Search } from './verify.js';

/** The id of a register of the other design, and 1 if it holds the complement. */
export interface Partner {
  readonly id: number;
  readonly inverted: number;
}

/** By the id of a register of either design. */
export type Partners = ReadonlyMap<number, Partner>;

/** A signature leaves out the first cycles, in which a reset or a load can make up for different initial values. */
const WARM_UP_CYCLES = 96;
const SIGNATURE_CYCLES = 32;
/** The most words to compare in the search for nearest signatures. */
const MAX_COMPARED_WORDS = 3e7;

export function registerName(netlist: Netlist, index: number): string {
  const { q, name } = netlist.registers[index];
  return nameOfNet(netlist, q) ?? name ?? `#${q}`;
}

/** Whether a tool made the name up, so that it means nothing in another design. */
export function isGeneratedName(name: string): boolean {
  return /(^|\.)(_\d+_|(new_)?_?n\d+_?|net\d+)($|\.)|[$#]/.test(name);
}

export function partnersByName(pair: Pair): Partners {
  const names = both((side) => {
    const { netlist } = pair.machines[side].model;
    return netlist.registers.map((_, index) => registerName(netlist, index));
  });
  const partners = new Map<number, Partner>();
  for (const [id, index] of pairNames(names).entries()) {
    if (index < 0 || isGeneratedName(names[0][id])) continue;
    const other = stateId(pair, 1, index);
    partners.set(id, { id: other, inverted: 0 }).set(other, { id, inverted: 0 });
  }
  return partners;
}

/** For each state variable, its values in random runs. */
export function signaturesOf(product: System, { budget, random }: Search, warmUp: number): Int32Array[] {
  const runner = new Runner(product, budget);
  const stimulus = new Stimulus(product.inputCount, random);
  const signatures = product.state.map(() => new Int32Array(SIGNATURE_CYCLES));
  for (let cycle = -warmUp; cycle < SIGNATURE_CYCLES; cycle++) {
    if (cycle < 0 && cycle % 2 === 0) for (let i = 0; i < product.inputCount; i++) runner.inputs[i] = random.word();
    else stimulus.fill(runner.inputs);
    runner.evaluate();
    runner.advance();
    if (cycle >= 0) for (let id = 0; id < signatures.length; id++) signatures[id][cycle] = runner.state[id];
  }
  return signatures;
}

function distance(a: Int32Array, b: Int32Array): number {
  let bits = 0;
  for (let i = 0; i < a.length; i++) bits += popcount(a[i] ^ b[i]);
  return bits;
}

/**
 * Registers that behave alike in random runs of the product, which proves nothing. With `nearly`, a register that has no
 * such partner takes the one of its name, or else the one that differs least, if that is little.
 */
export function partnersBySimulation(pair: Pair, product: System, search: Search, nearly: boolean): Partners {
  const signatures = signaturesOf(product, search, nearly ? 0 : WARM_UP_CYCLES);
  const byName = partnersByName(pair);
  const bits = 32 * SIGNATURE_CYCLES;
  const zeros = new Int32Array(SIGNATURE_CYCLES);
  const activity = signatures.map((words) => Math.min(distance(words, zeros), bits - distance(words, zeros)));
  const partners = new Map<number, Partner>();
  let compared = 0;
  for (const side of [0, 1]) {
    const others = registerIds(pair, 1 - side);
    const index = new Map(others.map((id) => [signatures[id].join(), id]));
    for (const id of registerIds(pair, side)) {
      const words = signatures[id];
      const named = byName.get(id)?.id;
      const same = index.get(words.join());
      const alike = activity[id] === 0 ? undefined : (same ?? index.get(words.map((word) => ~word).join()));
      const gap = (other: number): number =>
        Math.min(distance(words, signatures[other]), bits - distance(words, signatures[other]));
      let best = named !== undefined && (gap(named) === 0 || (nearly && alike === undefined)) ? named : alike;
      if (best === undefined && nearly && activity[id] > 0 && compared < MAX_COMPARED_WORDS) {
        compared += others.length * SIGNATURE_CYCLES;
        let least = activity[id] / 3;
        for (const other of others) if (gap(other) < least) [best, least] = [other, gap(other)];
      }
      if (best === undefined) continue;
      const apart = distance(words, signatures[best]);
      partners.set(id, { id: best, inverted: Number(best === named ? apart === bits : 2 * apart > bits) });
    }
  }
  return partners;
}
