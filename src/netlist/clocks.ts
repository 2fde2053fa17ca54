import { coneOf, sinkNets } from './cones.js';
import { GateKind, type Net, type Netlist, NO_NET } from './model.js';

/** A net's source once buffers and inverters are passed, and whether they invert it. */
export function traceClock({ gates, driver }: Netlist, clock: Net): { net: Net; inverted: boolean } {
  let net = clock;
  let inverted = false;
  for (let gate = driver[net]; gate >= 0; gate = driver[net]) {
    if (gates.kind[gate] !== GateKind.Buffer && gates.kind[gate] !== GateKind.Not) break;
    inverted = inverted !== (gates.kind[gate] === GateKind.Not);
    net = gates.fanins[gates.faninStart[gate]];
  }
  return { net, inverted };
}

/** Whether an output or the data of some state depends on `input`. */
function feedsLogic(netlist: Netlist, input: Net): boolean {
  const registers = netlist.registers.map((register) =>
    register.kind === 'flipFlop' ? { ...register, clock: NO_NET } : register,
  );
  return coneOf(netlist, netlist.driver, sinkNets({ ...netlist, registers }))[input] === 1;
}

/** How the flip-flops of a netlist without memories are clocked. */
export interface Clocking {
  /** Every flip-flop loads at the same moment: on one edge of one input, or on the implicit clock. */
  readonly uniform: boolean;
  /** The input that is that clock and serves nothing else, or NO_NET. */
  readonly pureClock: Net;
}

export function clockingOf(netlist: Netlist): Clocking {
  const edges = new Set<number>();
  const traced = new Set<number>();
  for (const { kind, clock, invertedClock } of netlist.registers) {
    const pin = 2 * clock + Number(invertedClock);
    if (kind !== 'flipFlop' || clock === NO_NET || traced.has(pin)) continue;
    traced.add(pin);
    const { net, inverted } = traceClock(netlist, clock);
    edges.add(2 * net + Number(inverted !== invertedClock));
  }
  if (edges.size === 0) return { uniform: true, pureClock: NO_NET };
  const clock = [...edges][0] >> 1;
  const uniform = edges.size === 1 && netlist.inputs.some(({ net }) => net === clock);
  return { uniform, pureClock: uniform && !feedsLogic(netlist, clock) ? clock : NO_NET };
}
