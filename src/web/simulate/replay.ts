// A run is fixed by its inputs, so any cycle is shown by running to it afresh. Going back then costs nothing extra.
import type { Progress } from '../../base/budget.js';
import { type Bus, faninsOf, GateKind, type Netlist } from '../../netlist/model.js';
import type { Wave } from '../../report/waveform-svg.js';
import { type SignalInfo, Simulator } from '../../sim/simulator.js';
import { Lister, type Listing } from './listing.js';
import { innerSignals } from './signals.js';
import type { InputChange } from './stimulus.js';
import type { Store } from './stores.js';

export interface ReplayRequest {
  readonly stimulus: readonly InputChange[];
  readonly watched: readonly string[];
  /** The cycles to record, and the one among them to look at closely. */
  readonly first: number;
  readonly last: number;
  readonly cursor: number;
}

/** The circuit at the cursor. */
export interface Moment {
  readonly inputs: readonly bigint[];
  readonly listings: readonly Listing[];
  readonly contention: readonly string[];
}

const MEMORIES_LISTED = 8;
/** The cycles between two reports of progress. */
const STRIDE = 16_384;

/** The address of each memory's first read port, as a bus with a name that no file can give. */
function addressBuses({ gates, memories }: Netlist): Bus[] {
  return memories.slice(0, MEMORIES_LISTED).map((_, memory) => {
    const port = gates.kind.findIndex((kind, gate) => kind === GateKind.MemoryRead && gates.parameter[gate] === memory);
    return { name: `\n${memory}`, nets: port < 0 ? [] : Array.from(faninsOf(gates, port)).reverse() };
  });
}

export class Replay {
  readonly signals: readonly SignalInfo[];
  readonly inputs: readonly SignalInfo[];
  private readonly simulator: Simulator;
  private readonly listings: (() => Listing)[];

  constructor(
    netlist: Netlist,
    stores: readonly Store[],
    private readonly onProgress: Progress,
  ) {
    const addresses = addressBuses(netlist);
    const simulator = new Simulator({ ...netlist, buses: [...netlist.buses, ...addresses] });
    this.simulator = simulator;
    this.signals = [...simulator.signals().filter(({ role }) => role !== 'internal'), ...innerSignals(netlist)];
    this.inputs = this.signals.filter(({ role }) => role === 'input');
    this.listings = addresses.map((bus, index) => {
      const memory = netlist.memories[index];
      const lister = new Lister(memory, stores.find((store) => store.usedAs(memory))?.rom);
      return () =>
        lister.list(Number(simulator.readBigInt(bus.name)), (address) => simulator.readMemory(memory.name, address));
    });
  }

  /** The changes that suit the circuit as it now is. The others are kept, since an edit may be undone. */
  usable(stimulus: readonly InputChange[]): InputChange[] {
    const widths = new Map(this.inputs.map(({ name, width }) => [name, BigInt(width)]));
    return stimulus.filter(({ name, value }) => widths.has(name) && BigInt(value) >> (widths.get(name) ?? 0n) === 0n);
  }

  run({ stimulus, watched, first, last, cursor }: ReplayRequest): Moment & { readonly waves: readonly Wave[] } {
    const simulator = this.simulator.reset();
    const wanted = new Set(watched);
    const waves = this.signals
      .filter(({ name }) => wanted.has(name))
      .map((signal) => ({ ...signal, values: [] as bigint[] }));
    const pending = this.usable(stimulus).reverse();
    const held = new Map<string, bigint>();
    const goTo = (cycle: number): void => {
      for (let change = pending.at(-1); change && change.cycle <= cycle; pending.pop(), change = pending.at(-1)) {
        this.clockUntil(change.cycle, last);
        held.set(change.name, BigInt(change.value));
        simulator.set(change.name, BigInt(change.value));
      }
      this.clockUntil(cycle, last);
    };
    const record = (from: number, to: number): void => {
      for (let cycle = from; cycle <= to; cycle++) {
        goTo(cycle);
        for (const { name, role, values } of waves) values.push(role === 'clock' ? 0n : simulator.readBigInt(name));
      }
    };
    record(first, cursor);
    const inputs = this.inputs.map(({ name }) => held.get(name) ?? 0n);
    const moment = { inputs, listings: this.listings.map((list) => list()), contention: simulator.contention() };
    record(cursor + 1, last);
    return { ...moment, waves };
  }

  private clockUntil(cycle: number, total: number): void {
    const { simulator } = this;
    while (simulator.cycle < cycle) {
      simulator.clock(Math.min(STRIDE, cycle - simulator.cycle));
      this.onProgress(simulator.cycle, total);
    }
  }
}
