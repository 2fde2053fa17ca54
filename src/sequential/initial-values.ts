import { Aig, FALSE, type Literal, TRUE } from '../logic/aig.js';
import { Correspondence } from './engines/correspondence.js';
import { type Partner, type Partners, partnersByName, partnersBySimulation, signaturesOf } from './partners.js';
import { type Pair, registerIds, sideOf } from './product.js';
import { copyAll, imageOf, reduce, type System, stateNode, WORK_PER_COPIED_NODE } from './system.js';
import type { Search } from './verify.js';

const HARD_WORK = 1e6;

/** By id, the initial value that each register declares. */
function declaredValues(pair: Pair): Map<number, 0 | 1 | undefined> {
  return new Map(
    pair.machines.flatMap(({ model }, side) =>
      registerIds(pair, side).map((id, index) => [id, model.netlist.registers[index].initial] as const),
    ),
  );
}

/** Partners by register correspondence, which also finds those that random runs never stir. */
async function partnersByInduction(pair: Pair, system: System, { budget, random }: Search): Promise<Partners> {
  const options = { stateOnly: true, depth: 1, hardWork: HARD_WORK };
  const equal = await new Correspondence(system, options, budget, random).prove(budget);
  const partners = new Map<number, Partner>();
  for (const id of equal ? registerIds(pair, 1) : []) {
    const literal = equal?.[stateNode(system, id)] ?? FALSE;
    const first = (literal >> 1) - stateNode(system, 0);
    if (first < 0 || sideOf(pair, first) === 1) continue;
    partners.set(id, { id: first, inverted: literal & 1 }).set(first, { id, inverted: literal & 1 });
  }
  return partners;
}

/**
 * A register with no declared value starts as its partner does, but which registers correspond depends on how they start.
 * These are the guesses, best first: each is a set of registers to start at 1, and is still to be borne out by a proof.
 */
export async function guessHighRegisters(pair: Pair, product: System, search: Search): Promise<number[][]> {
  const declared = declaredValues(pair);
  const undeclared = [...declared.keys()].filter((id) => declared.get(id) === undefined);
  if (undeclared.length === 0) return [];
  const highOf = (partners: Partners): number[] =>
    undeclared.filter((id) => {
      const partner = partners.get(id);
      if (!partner) return false;
      // Where neither of an inverted pair declares a value, the first design's starts at 0.
      const value = declared.get(partner.id) ?? (sideOf(pair, id) === 1 ? 0 : partner.inverted);
      return value !== partner.inverted;
    });
  const state = product.state.map((bit) => (declared.has(bit.id) ? { ...bit, initial: 0 as const } : bit));
  const fromZero = { ...product, state };
  const byName = partnersByName(pair);
  const byInduction = [...declared.values()].includes(1) ? await partnersByInduction(pair, fromZero, search) : [];
  const bySimulation = partnersBySimulation(pair, fromZero, search, false);
  const guesses = [new Map([...byName, ...bySimulation, ...byInduction]), byName].map(highOf);
  return [...new Map(guesses.filter((ids) => ids.length > 0).map((ids) => [ids.join(), ids])).values()];
}

/** The most of these state variables that keep a level once they all have it, as far as constants show. */
function steadyPart(
  system: System,
  places: number[],
  level: Literal,
  zeros: ReadonlySet<number>,
  { budget }: Search,
): number[] {
  let steady = places;
  for (let before = Infinity; steady.length < before && !budget.spent; ) {
    before = steady.length;
    const aig = new Aig(system.aig.size);
    const inputs = system.aig.inputs.map(() => aig.addInput());
    for (const i of zeros) inputs[system.inputCount + i] = FALSE;
    for (const i of steady) inputs[system.inputCount + i] = level;
    const images = copyAll(system.aig, aig, inputs);
    budget.charge(system.aig.size * WORK_PER_COPIED_NODE);
    steady = steady.filter((i) => imageOf(images, system.state[i].next) === level);
  }
  return budget.spent ? [] : steady;
}

/**
 * The registers of the first design that declare no value, stay 1 once they all are, and have no like in the second.
 * Synthesis may take such a register for the constant 1. Those that random runs set to 1 are also `loaded`.
 */
export function stuckRegisters(pair: Pair, product: System, search: Search): { stuck: number[]; loaded: number[] } {
  const declared = declaredValues(pair);
  const system = reduce(product);
  const low = [...system.state.keys()].filter((i) => system.state[i].initial === 0);
  const zeros = new Set(steadyPart(system, low, FALSE, new Set(), search));
  const free = low.filter(
    (i) => !zeros.has(i) && declared.has(system.state[i].id) && declared.get(system.state[i].id) === undefined,
  );
  const steady = steadyPart(system, free, TRUE, zeros, search).map((i) => system.state[i].id);
  const signatures = steady.length > 0 ? signaturesOf(product, search, 0) : [];
  const kept = new Set(steady.filter((id) => sideOf(pair, id) === 1).map((id) => signatures[id].join()));
  const stuck = steady.filter((id) => sideOf(pair, id) === 0 && !kept.has(signatures[id].join()));
  return { stuck, loaded: stuck.filter((id) => signatures[id].some((word) => word !== 0)) };
}
