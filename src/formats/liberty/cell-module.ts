import { popcount } from '../../base/bits.js';
import type { Source } from '../../base/source.js';
import { FALSE, type Literal, not, TRUE } from '../../logic/aig.js';
import { ConeWalker } from '../../logic/cone.js';
import { coverFromTable, cubeToText } from '../../logic/cover.js';
import { tabulate } from '../../logic/tabulate.js';
import {
  complement,
  countOnes,
  type TruthTable,
  tableFromRows,
  tablesEqual,
  valueAt,
} from '../../logic/truth-table.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { GateKind, type Module, type Net, NO_NET } from '../../netlist/model.js';
import type { CellLogic, CellState } from './cell-logic.js';
import type { PinList } from './pins.js';
import { libertyError } from './syntax.js';

/** A function of more inputs is built of two-input gates, since its table could be large. */
const MAX_COVER_INPUTS = 12;

/** The plain gate that has this table, if there is one. */
function plainKind(table: TruthTable): GateKind | undefined {
  const rows = 2 ** table.inputs;
  const ones = countOnes(table);
  const [first, last] = [valueAt(table, 0), valueAt(table, rows - 1)];
  if (ones === 0 || ones === rows) return first ? GateKind.One : GateKind.Zero;
  if (rows === 2) return last ? GateKind.Buffer : GateKind.Not;
  if (ones === 1 && (first || last)) return last ? GateKind.And : GateKind.Nor;
  if (ones === rows - 1 && !(first && last)) return last ? GateKind.Or : GateKind.Nand;
  const parity = tableFromRows(table.inputs, (row) => (popcount(row) & 1) ^ first);
  if (tablesEqual(table, parity)) return first ? GateKind.Xnor : GateKind.Xor;
  return undefined;
}

function addPorts(builder: ModuleBuilder, { pins, arrays }: PinList): void {
  const buses = new Map(
    [...arrays].flatMap(([name, { members, range }]) => (range ? members.map((m) => [m, { name, range }]) : [])),
  );
  for (const { name, direction, lane } of pins) {
    const bus = buses.get(name);
    if (direction !== 'internal' && (!bus || lane === 0)) builder.port(direction, bus?.name ?? name, bus?.range);
  }
}

class CellModule {
  private readonly builder: ModuleBuilder;
  private readonly cones: ConeWalker;
  /** The net of each literal that has one. */
  private readonly nets: Map<Literal, Net> = new Map();

  constructor(private readonly cell: CellLogic) {
    // The module has no places of its own, so that a fault on its pins is cited at the instance.
    this.builder = new ModuleBuilder(cell.name);
    this.cones = new ConeWalker(cell.aig);
  }

  build(): Module {
    const { builder, cell, nets } = this;
    addPorts(builder, cell);
    for (const [i, { name }] of cell.inputs.entries()) nets.set(cell.aig.inputs[i], builder.net(name));
    // Where an output is the state itself, the register drives it, and so takes the name of the net outside.
    const direct = new Set<string>();
    for (const { name, value } of cell.states) {
      const output = cell.outputs.find((candidate) => candidate.value === value && candidate.enable === TRUE);
      if (output) direct.add(output.pin.name);
      nets.set(value, output ? builder.net(output.pin.name) : builder.newNet(name));
    }
    for (const state of cell.states) this.addState(state);
    for (const { pin, value, enable } of cell.outputs) {
      if (direct.has(pin.name)) continue;
      if (enable === TRUE) this.addGate(value, builder.net(pin.name));
      else builder.gate(GateKind.Tristate, [this.inner(value), this.inner(enable)], builder.net(pin.name));
    }
    return builder.finish();
  }

  private addState({ kind, value, next, clock, set, reset }: CellState): void {
    const invertedClock = this.nets.has(not(clock)) && !this.nets.has(clock);
    const optional = (literal: Literal): Net => (literal === FALSE ? NO_NET : this.inner(literal));
    const pins = {
      d: this.inner(next),
      clock: this.inner(clock ^ Number(invertedClock)),
      set: optional(set),
      reset: optional(reset),
    };
    this.builder.register({ kind, q: this.inner(value), invertedClock, ...pins });
  }

  /** A net within the cell. Its gate is not counted, so that a mapped netlist has one gate for each output of a cell. */
  private inner(literal: Literal): Net {
    const { builder, nets } = this;
    if (!nets.has(literal)) {
      const { implied } = builder;
      const net = builder.newNet();
      builder.implied = true;
      this.addGate(literal, net);
      builder.implied = implied;
      nets.set(literal, net);
    }
    return nets.get(literal) as Net;
  }

  private addGate(literal: Literal, output: Net): void {
    const { aig, support, roots } = this.cones.extract([literal]);
    const inputs = Array.from(support, (position) => this.nets.get(this.cell.aig.inputs[position]) as Net);
    if (inputs.length > MAX_COVER_INPUTS) {
      this.addTree(literal, output);
      return;
    }
    const [table] = tabulate(aig, roots);
    const kind = plainKind(table);
    if (kind !== undefined) {
      this.builder.gate(kind, kind === GateKind.Zero || kind === GateKind.One ? [] : inputs, output);
      return;
    }
    const [on, off] = [coverFromTable(table), coverFromTable(complement(table))];
    const value = on.length <= off.length ? 1 : 0;
    this.builder.cover(
      { value, cubes: (value ? on : off).map((cube) => cubeToText(cube, inputs.length)) },
      inputs,
      output,
    );
  }

  private addTree(root: Literal, output: Net): void {
    const { builder, nets } = this;
    const { aig } = this.cell;
    const { implied } = builder;
    const netOf = (literal: Literal): Net =>
      nets.get(literal) ?? builder.compute(GateKind.Not, [nets.get(not(literal)) as Net]);
    builder.implied = true;
    for (const node of this.cones.nodes([root])) {
      if (aig.isAnd(node))
        nets.set(2 * node, builder.compute(GateKind.And, [netOf(aig.fanin0[node]), netOf(aig.fanin1[node])]));
    }
    builder.implied = implied;
    builder.gate(root & 1 ? GateKind.Not : GateKind.Buffer, [netOf(root & ~1)], output);
  }
}

/** A cell as a module of the netlist model. Nothing drives the outputs that have no function. */
export function cellModule(source: Source, cell: CellLogic): Module {
  const { name, obstacle } = cell;
  if (!obstacle) return new CellModule(cell).build();
  const hint = `define the cell as a module in the netlist, or cut it out with --black-box ${name}`;
  throw libertyError(source, `'${name}' is ${obstacle.what}, which cannot be built`, obstacle.at, hint);
}

/** A cell as a black box. */
export function cellBox(name: string, pins: PinList): Module {
  const builder = new ModuleBuilder(name);
  addPorts(builder, pins);
  return { ...builder.finish(), blackBox: true };
}
