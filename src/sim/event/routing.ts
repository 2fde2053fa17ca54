import { IntList } from '../../base/int-list.js';
import { type Assembly, ROW_BYTES } from '../assembly.js';
import type { GateCircuit } from './gate-circuit.js';
import type { Machine } from './machines.js';

export const SLOTS_PER_WORD = 32;

/** What an event on one net does to one machine. */
export interface Branch {
  readonly rule: 'parity' | 'counter' | 'table';
  /** The address of the machine's state. Under a table, the state is itself an address within that table. */
  readonly state: number;
  /** The slot of the machine's own net. */
  readonly slot: number;
  /** Added to the state as the net leaves its initial value, and subtracted as it returns. */
  step: number;
  /** The addresses of coordinates that other nets toggle too. Each holds its next step, and negates it on use. */
  readonly shared: number[];
}

/** A net that can have an event. */
export interface Slot {
  readonly net: number;
  /** The address of 1 while the net has its initial value, and of -1 otherwise. */
  readonly sign: number;
  readonly branches: Branch[];
  /** The rows that show it. */
  readonly sinks: number[];
}

/** Words of the schedule, from `first` up to `end`. Those before `machines` belong to inputs of the graph. */
export interface StageWords {
  readonly first: number;
  readonly machines: number;
  readonly end: number;
}

/** The static routes of all events. The schedule has a bit for each slot, and slots are in topological order. */
export interface Routing {
  readonly schedule: number;
  /** For each word of the schedule, its slots. */
  readonly words: readonly (readonly Slot[])[];
  readonly stages: readonly StageWords[];
}

function byStage<T>(items: readonly T[], stages: number, stageOf: (item: T) => number): T[][] {
  const groups = Array.from({ length: stages }, (): T[] => []);
  for (const item of items) groups[stageOf(item)]?.push(item);
  return groups;
}

class Router {
  readonly words: Slot[][] = [];
  private readonly slotOf: Int32Array;
  private readonly tables: Map<Uint8Array, number> = new Map();
  private readonly cells: IntList = new IntList();
  private readonly cellBase: number;

  constructor(
    private readonly assembly: Assembly,
    { aig }: GateCircuit,
    machines: readonly Machine[],
  ) {
    this.slotOf = new Int32Array(aig.size).fill(-1);
    const cells = machines.reduce((count, { inputs }) => count + 2 + inputs.length, aig.inputs.length);
    this.cellBase = assembly.rows(Math.ceil((4 * cells) / ROW_BYTES));
  }

  /** Gives these nets slots, starting with a new word. */
  place(nets: readonly number[]): void {
    for (const [i, net] of nets.entries()) {
      if (i % SLOTS_PER_WORD === 0) this.words.push([]);
      const word = this.words.length - 1;
      this.slotOf[net] = word * SLOTS_PER_WORD + (i % SLOTS_PER_WORD);
      this.words[word].push({ net, sign: this.cell(1), branches: [], sinks: [] });
    }
  }

  slot(net: number): Slot {
    return this.words[Math.floor(this.slotOf[net] / SLOTS_PER_WORD)][this.slotOf[net] % SLOTS_PER_WORD];
  }

  connect({ net, inputs, state: initial, rule }: Machine): void {
    const slot = this.slotOf[net];
    const state = this.cell(typeof rule === 'string' ? initial : this.table(rule) + initial);
    for (const { nets, step } of inputs) {
      const shared = nets.length > 1 ? this.cell(step) : undefined;
      for (const source of nets) {
        const { branches } = this.slot(source);
        if (branches.at(-1)?.slot !== slot) {
          branches.push({ rule: typeof rule === 'string' ? rule : 'table', state, slot, step: 0, shared: [] });
        }
        const branch = branches[branches.length - 1];
        if (shared === undefined) branch.step += step;
        else branch.shared.push(shared);
      }
    }
  }

  finish(): void {
    this.assembly.preset(this.cellBase, new Uint8Array(this.cells.data.buffer, 0, 4 * this.cells.length));
  }

  private cell(value: number): number {
    this.cells.push(value);
    return this.cellBase + 4 * (this.cells.length - 1);
  }

  private table(states: Uint8Array): number {
    const address = this.tables.get(states) ?? this.assembly.data(states);
    this.tables.set(states, address);
    return address;
  }
}

export function routeEvents(
  assembly: Assembly,
  circuit: GateCircuit,
  machines: readonly Machine[],
  stageCount: number,
): Routing {
  const { aig, stageOf, sinks } = circuit;
  const router = new Router(assembly, circuit, machines);
  const sources = byStage(aig.inputs, stageCount, (literal) => stageOf[literal >> 1]);
  const stages = byStage(machines, stageCount, ({ net }) => stageOf[net]).map((group, stage) => {
    const first = router.words.length;
    router.place(sources[stage].map((literal) => literal >> 1));
    const firstOfMachines = router.words.length;
    router.place(group.map(({ net }) => net));
    return { first, machines: firstOfMachines, end: router.words.length };
  });
  for (const machine of machines) router.connect(machine);
  for (const { literal, address } of sinks) if (literal >> 1 !== 0) router.slot(literal >> 1).sinks.push(address);
  router.finish();
  return { schedule: assembly.rows(Math.ceil((4 * router.words.length) / ROW_BYTES)), words: router.words, stages };
}
