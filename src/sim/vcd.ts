import { type Bus, type Net, NO_NET } from '../netlist/model.js';
import type { StepModel } from '../netlist/step-model.js';
import { UniqueNames } from '../netlist/unique-names.js';
import { laneOf, ROW_BYTES } from './assembly.js';
import type { Engine } from './engine.js';
import { internalSignals, NetNames } from './signals.js';
import type { Write } from './vectors/writer.js';

/** Nanoseconds for each vector. */
const PERIOD = 10;
const FIRST_CODE = 33;
const CODES = 94;

interface Variable {
  readonly bus: Bus;
  readonly code: string;
  /** Where each bit is among a block's results. */
  readonly rows: readonly number[];
  last: string;
}

function codeOf(index: number): string {
  const digit = String.fromCharCode(FIRST_CODE + (index % CODES));
  return index < CODES ? digit : digit + codeOf(Math.floor(index / CODES) - 1);
}

/** A name ends at white space, and one that starts with `$` would be a keyword. */
function identifier(name: string): string {
  return name.replace(/[\s\p{Cc}]/gu, '_').replace(/^\$|^$/, '\\$&');
}

function declaration({ bus: { name, nets, range }, code }: Pick<Variable, 'bus' | 'code'>): string {
  const bits = range ? ` [${range.left}:${range.right}]` : nets.length > 1 ? ` [${nets.length - 1}:0]` : '';
  return `$var wire ${nets.length} ${code} ${identifier(name)}${bits} $end\n`;
}

/** The ports, and the named signals or, for `*`, all of them. */
function tracedSignals({ netlist }: StepModel, watch: readonly string[]): Bus[] {
  const names = new NetNames(netlist);
  const chosen = watch.flatMap((name) =>
    name === '*' ? internalSignals(netlist) : [{ name, nets: names.nets(name) }],
  );
  // An inout port comes as an input and then as an output, which replaces it.
  return [...new Map([...chosen, ...netlist.ports].map((bus) => [bus.name, bus])).values()].sort(
    (a, b) => Number('direction' in b) - Number('direction' in a),
  );
}

/**
 * Writes a value change dump with one sample for each vector. The clock rises between vectors, so that state changes
 * on its edge, and falls halfway through.
 */
export class VcdWriter {
  /** The nets that the kernel must be told to watch. */
  readonly watched: Net[] = [];
  private readonly variables: Variable[] = [];
  private readonly clockCodes: string[] = [];
  private time = 0;

  constructor(
    model: StepModel,
    watch: readonly string[],
    private readonly write: Write,
  ) {
    const { netlist, literals, clock } = model;
    const signals = tracedSignals(model, watch);
    const firstRow = model.outputs.length + model.conflicts.length;
    let header = `$version Gatefold $end\n$timescale 1ns $end\n$scope module ${identifier(netlist.name)} $end\n`;
    if (model.clocks.length === 0 && netlist.registers.some((register) => register.clock === NO_NET)) {
      const name = new UniqueNames(signals.map((bus) => bus.name)).claim('clock');
      this.clockCodes.push(codeOf(signals.length));
      header += declaration({ bus: { name, nets: [NO_NET] }, code: this.clockCodes[0] });
    }
    for (const [index, bus] of signals.entries()) {
      const code = codeOf(index);
      header += declaration({ bus, code });
      if (bus.nets.length === 1 && literals[bus.nets[0]] === clock) this.clockCodes.push(code);
      else
        this.variables.push({
          bus,
          code,
          rows: bus.nets.map((net) => firstRow + this.watched.push(net) - 1),
          last: '',
        });
    }
    write(`${header}$upscope $end\n$enddefinitions $end\n`);
  }

  add({ results }: Engine, count: number): void {
    const active = this.variables.filter(({ rows, last }) => rows.some((row, i) => !isSteady(results, row, last[i])));
    for (let lane = 0; lane < count; lane++, this.time += PERIOD) {
      let changes = this.clockLevel(this.time > 0 ? 1 : 0);
      for (const variable of active) {
        let value = '';
        for (const row of variable.rows) value += laneOf(results, row, lane);
        if (value !== variable.last) changes += `${value.length > 1 ? `b${value} ` : value}${variable.code}\n`;
        variable.last = value;
      }
      if (this.time === 0) this.write(`#0\n$dumpvars\n${changes}$end\n`);
      else if (this.clockCodes.length > 0)
        this.write(`#${this.time}\n${changes}#${this.time + PERIOD / 2}\n${this.clockLevel(0)}`);
      else if (changes !== '') this.write(`#${this.time}\n${changes}`);
    }
  }

  finish(): void {
    this.write(`#${this.time}\n`);
  }

  private clockLevel(level: number): string {
    return this.clockCodes.map((code) => `${level}${code}\n`).join('');
  }
}

/** Whether every lane of a row holds this digit. */
function isSteady(rows: Uint8Array, row: number, digit: string | undefined): boolean {
  const lanes = digit === '1' ? 0xff : 0;
  return digit !== undefined && rows.subarray(row * ROW_BYTES, (row + 1) * ROW_BYTES).every((byte) => byte === lanes);
}
