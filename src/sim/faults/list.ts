import { GatefoldError } from '../../base/errors.js';
import { UnionFind } from '../../base/union-find.js';
import { Aig, FALSE, TRUE } from '../../logic/aig.js';
import { gateLiteral } from '../../netlist/gate-logic.js';
import { type Fault, GateKind, type Netlist } from '../../netlist/model.js';
import type { StepModel } from '../../netlist/step-model.js';
import type { Sites } from './sites.js';

/** Twice a site, plus the value at which it is stuck. */
export type FaultCode = number;

export interface FaultList {
  readonly codes: readonly FaultCode[];
  /** How many faults these stand for. */
  readonly uncollapsed: number;
  /** The netlist's own statements, in step with `codes`, if that is what the list holds. */
  readonly statements?: readonly Fault[];
}

/** A wider gate of a kind other than AND and OR is not searched for inputs that decide it alone. */
const MOST_COFACTORED_PINS = 12;

function statedFaults({ faults, gates, netCount }: Netlist): FaultList {
  const unsupported = faults.filter(({ type }) => !/^SA[01]$/i.test(type));
  if (unsupported.length > 0) {
    const hint = 'only SA0 and SA1 are; remove the statement, or pass --all to take every stuck-at fault instead';
    throw new GatefoldError(
      unsupported.map(({ type, span }) => ({ message: `faults of type ${type} are not simulated`, span, hint })),
    );
  }
  const codes = faults.map(({ gate, pin, type }) => {
    const site = pin === 'output' ? gates.output[gate] : netCount + gates.faninStart[gate] + pin;
    return 2 * site + Number(type.endsWith('1'));
  });
  return { codes, uncollapsed: codes.length, statements: faults };
}

/** Marks the lines that the user wrote, other than those that only carry the clock. */
function faultySites(sites: Sites, { literals, clock }: StepModel): Uint8Array {
  const { gates, inputs, registers } = sites.netlist;
  const marked = new Uint8Array(sites.count);
  const mark = (site: number): void => {
    const net = sites.netOf(site);
    const isWord = gates.kind[sites.netlist.driver[net]] === GateKind.MemoryRead;
    if (literals[net] >> 1 !== clock >> 1 && !isWord) marked[net] = marked[site] = 1;
  };
  for (const { net } of inputs) mark(net);
  for (const { q } of registers) mark(q);
  for (let gate = 0; gate < gates.count; gate++) if (!gates.implied[gate]) mark(gates.output[gate]);
  for (let pin = 0; pin < sites.pinNets.length; pin++) {
    if (pin >= sites.pinGates.length || !gates.implied[sites.pinGates[pin]]) mark(sites.ofPin(pin));
  }
  return marked;
}

/** The value of a gate's output when one of its inputs has this value, or undefined if the others still matter. */
function forcedOutput(netlist: Netlist, gate: number, position: number, value: number): number | undefined {
  const kind = netlist.gates.kind[gate];
  const pins = netlist.gates.faninStart[gate + 1] - netlist.gates.faninStart[gate];
  if (kind >= GateKind.Buffer && kind <= GateKind.Nor) {
    // Among these, the inverting kinds are the odd ones.
    return pins === 1 || value === Number(kind >= GateKind.Or) ? value ^ (kind & 1) : undefined;
  }
  if (kind >= GateKind.MemoryRead || pins > MOST_COFACTORED_PINS) return undefined;
  const aig = new Aig();
  const output = gateLiteral(
    aig,
    netlist,
    gate,
    Array.from({ length: pins }, (_, i) => (i === position ? value : aig.addInput())),
  );
  return output === FALSE || output === TRUE ? output : undefined;
}

/** One fault from each class of faults that are equivalent gate by gate. */
function allFaults(sites: Sites, model: StepModel, collapse: boolean): FaultList {
  const { netlist, pinGates } = sites;
  const marked = faultySites(sites, model);
  const classes = new UnionFind(2 * sites.count);
  for (let pin = 0; collapse && pin < pinGates.length; pin++) {
    const gate = pinGates[pin];
    for (const value of [0, 1]) {
      const forced = forcedOutput(netlist, gate, pin - netlist.gates.faninStart[gate], value);
      if (forced !== undefined) classes.union(2 * sites.ofPin(pin) + value, 2 * netlist.gates.output[gate] + forced);
    }
  }
  const taken = new Uint8Array(2 * sites.count);
  const codes: FaultCode[] = [];
  let uncollapsed = 0;
  for (let code = 0; code < 2 * sites.count; code++) {
    if (!marked[code >> 1]) continue;
    uncollapsed++;
    if (!taken[classes.find(code)]) codes.push(code);
    taken[classes.find(code)] = 1;
  }
  return { codes, uncollapsed };
}

export interface FaultListOptions {
  /** Take every stuck-at fault, even if the netlist has fault statements. */
  readonly all?: boolean;
  /** Keep one of each class of equivalent faults. Default true. Fault statements are never collapsed. */
  readonly collapse?: boolean;
}

export function faultList(
  sites: Sites,
  model: StepModel,
  { all = false, collapse = true }: FaultListOptions,
): FaultList {
  return sites.netlist.faults.length > 0 && !all ? statedFaults(sites.netlist) : allFaults(sites, model, collapse);
}
