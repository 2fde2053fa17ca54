import { GatefoldError } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { Aig, FALSE, type Literal, not, TRUE } from '../../logic/aig.js';
import type { Respell } from './bus-style.js';
import { buildFunction } from './expression.js';
import { type CellContext, expandName, listPins, type Pin, type PinList } from './pins.js';
import { buildStateTable, tableNames } from './state-table.js';
import { type Attribute, type Group, libertyError } from './syntax.js';

/** One bit that a cell stores. */
export interface CellState {
  readonly kind: 'flipFlop' | 'latch';
  readonly name: string;
  /** The graph's input that stands for it. */
  readonly value: Literal;
  readonly next: Literal;
  /** A flip-flop loads as this rises, and a latch while it is 1. */
  readonly clock: Literal;
  /** Never 1 together. */
  readonly set: Literal;
  readonly reset: Literal;
  /** Whatever else the library says of it, such as a second enable. */
  readonly conditions: readonly Literal[];
}

interface CellOutput {
  readonly pin: Pin;
  readonly value: Literal;
  /** Where the pin is driven: the constant true unless it has three states. */
  readonly enable: Literal;
  /** Where the library says that its value is unknown, even with the supplies on. */
  readonly unknown: Literal;
  /** Present if all that the library says of the pin is this `signal_type` of a scan output. */
  readonly scanned?: Attribute;
}

/** What a cell does. */
export interface CellLogic extends PinList {
  readonly name: string;
  readonly at: number;
  /** Its first inputs are those of `inputs`; the rest stand for state. */
  readonly aig: Aig;
  /** The input and inout pins. */
  readonly inputs: readonly Pin[];
  readonly outputs: readonly CellOutput[];
  readonly states: readonly CellState[];
  /** The output pins of which the library does not say what they do. */
  readonly undescribed: readonly Pin[];
  /** Present if `states` does not suffice to build the cell: what else it has, and where. */
  readonly obstacle?: { readonly what: string; readonly at: number };
}

const MAX_REFERENCE_DEPTH = 100;

function statedFunction({ attributes }: Pin): Attribute | undefined {
  const given = attributes.get('function') ?? attributes.get('state_function') ?? attributes.get('internal_node');
  return given?.value.trim() === '' ? undefined : given;
}

/** The state, its inverse and a bank's size, without the names of reference pins that may come before them. */
function variablesOf({ type, names }: Group): readonly string[] {
  return names.slice(type.endsWith('_bank') ? -3 : -2);
}

class CellBuilder {
  private readonly aig: Aig = new Aig();
  private readonly list: PinList;
  /** The value of each name, or the way to it. */
  private readonly values: Map<string, Literal | (() => Literal)> = new Map();
  private readonly members: Map<string, readonly string[]> = new Map();
  private readonly pastValues: Map<string, Literal> = new Map();
  private readonly source: Source;
  private readonly cell: Group;
  private readonly respell: Respell;
  private obstacle: CellLogic['obstacle'];
  /** With an `input_map` or a `reference_input`, one group serves several pins under other names. Such a cell is left undescribed. */
  private readonly mapsInputs: boolean;
  private depth = 0;

  constructor(context: CellContext) {
    this.source = context.source;
    this.cell = context.cell;
    this.respell = context.respell;
    this.list = listPins(context);
    this.mapsInputs = this.list.pins.some(
      ({ attributes }) => attributes.has('input_map') || attributes.has('reference_input'),
    );
    for (const [name, { members }] of this.list.arrays) this.members.set(name, members);
  }

  build(): CellLogic {
    const { aig, cell, list, values } = this;
    const inputs = list.pins.filter(({ direction }) => direction === 'input' || direction === 'inout');
    const supplies = cell.groups.filter(({ type }) => type === 'pg_pin');
    for (const { names, attributes } of supplies) {
      values.set(names[0], /ground|pwell/.test(attributes.get('pg_type')?.value ?? '') ? FALSE : TRUE);
    }
    const described = list.pins.filter((pin) => pin.direction !== 'input' && this.definition(pin));
    for (const pin of described) values.set(pin.name, () => this.pinValue(pin));
    for (const { name } of inputs) values.set(name, aig.addInput());
    // All state is named before any is defined, since one group may read another's.
    const states = cell.groups.flatMap((group) => this.declareState(group)).flatMap((define) => define());
    const outputs = described.filter(({ direction }) => direction !== 'internal').map((pin) => this.output(pin));
    return {
      ...list,
      name: cell.names[0],
      at: cell.at,
      aig,
      inputs,
      outputs,
      states,
      undescribed: list.pins.filter((pin) => pin.direction === 'output' && !this.definition(pin)),
      obstacle: this.obstacle,
    };
  }

  private output(pin: Pin): CellOutput {
    const { aig } = this;
    const value = this.pinValue(pin);
    const driver = pin.attributes.get('driver_type')?.value ?? '';
    const drivesLevel = driver.includes('open_drain') ? not(value) : driver.includes('open_source') ? value : TRUE;
    const enable = aig.and(drivesLevel, not(this.optional(pin, 'three_state', pin.lane)));
    const unknown = aig.or(this.optional(pin, 'x_function', pin.lane), this.poweredDown(pin));
    return { pin, value, enable, unknown, scanned: statedFunction(pin) ? undefined : this.scanRole(pin) };
  }

  /** Such a function often names supplies that the cell does not declare, which tells nothing of its logic. */
  private poweredDown(pin: Pin): Literal {
    try {
      return this.optional(pin, 'power_down_function', pin.lane);
    } catch (error) {
      if (error instanceof GatefoldError) return FALSE;
      throw error;
    }
  }

  private scanRole({ name }: Pin): Attribute | undefined {
    const test = this.cell.groups.find(({ type }) => type === 'test_cell');
    const role = test?.groups.find(({ names }) => names.includes(name))?.attributes.get('signal_type');
    return role?.value.startsWith('test_scan_out') ? role : undefined;
  }

  private definition(pin: Pin): Attribute | undefined {
    if (this.mapsInputs) return undefined;
    const stated = statedFunction(pin);
    const role = stated ? undefined : this.scanRole(pin);
    const storage = role ? this.cell.groups.filter(({ type }) => /^(?:ff|latch|statetable)/.test(type)) : [];
    if (!role || storage.length !== 1 || storage[0].type !== 'ff') return stated;
    return { value: `${role.value.endsWith('inverted') ? '!' : ''}${variablesOf(storage[0])[0]}`, at: role.at };
  }

  private pinValue(pin: Pin): Literal {
    return this.function(this.definition(pin) as Attribute, pin.lane);
  }

  private function(attribute: Attribute, lane: number): Literal {
    const respelt = { ...attribute, value: this.respell(attribute.value) };
    return buildFunction(this.source, respelt, this.aig, (name, at) => this.lookUp(name, at, lane));
  }

  private optional({ attributes }: Pick<Pin, 'attributes'>, key: string, lane: number): Literal {
    const attribute = attributes.get(key);
    return attribute && attribute.value.trim() !== '' ? this.function(attribute, lane) : FALSE;
  }

  private lookUp(written: string, at: number, lane: number): Literal {
    const { source, values } = this;
    const members = this.members.get(written) ?? expandName(source, written, at);
    const name = members[members.length === 1 ? 0 : lane] ?? written;
    const value = values.get(name);
    if (typeof value === 'number') return value;
    if (!value) {
      const hint = didYouMean(name, values.keys()) ?? 'a function may name pins, and the state of an ff or a latch';
      throw libertyError(source, `cell '${this.cell.names[0]}' has no input or state '${name}'`, at, hint);
    }
    if (++this.depth > MAX_REFERENCE_DEPTH)
      throw libertyError(source, `'${name}' depends on itself`, at, 'state needs an ff or a latch group');
    const literal = value();
    this.depth--;
    values.set(name, literal);
    return literal;
  }

  /** Names the state of a group, and returns the ways to define it. */
  private declareState(group: Group): (() => CellState[])[] {
    if (this.mapsInputs) return [];
    if (group.type === 'statetable') return this.declareTable(group);
    if (!/^(?:ff|latch)/.test(group.type)) return [];
    const [name = '', inverse = `!${name}`, count = '1'] = variablesOf(group);
    if (!/^[1-9]\d{0,3}$/.test(count)) throw libertyError(this.source, 'a bank holds from 1 to 9,999 bits', group.at);
    const laneNames = (base: string): string[] =>
      group.type.endsWith('_bank') ? Array.from({ length: Number(count) }, (_, lane) => `${base}[${lane}]`) : [base];
    const inverses = laneNames(inverse);
    this.members.set(name, laneNames(name)).set(inverse, inverses);
    return laneNames(name).map((bit, lane) => {
      const value = this.aig.addInput();
      this.values.set(bit, value).set(inverses[lane], () => this.inverseValue(group, value, lane));
      return () => this.storage(group, bit, value, lane);
    });
  }

  private conflictLevel({ attributes }: Group, variable: 1 | 2): string | undefined {
    return attributes.get(`clear_preset_var${variable}`)?.value.toUpperCase();
  }

  /** The second variable is the first's inverse, unless clear and preset together drive both to one level. */
  private inverseValue(group: Group, value: Literal, lane: number): Literal {
    const level = this.conflictLevel(group, 2);
    if (level !== this.conflictLevel(group, 1) || (level !== 'H' && level !== 'L')) return not(value);
    const both = this.aig.and(this.optional(group, 'clear', lane), this.optional(group, 'preset', lane));
    return this.aig.mux(both, level === 'H' ? TRUE : FALSE, not(value));
  }

  private storage(group: Group, name: string, value: Literal, lane: number): CellState[] {
    const { aig } = this;
    const isLatch = group.type.startsWith('latch');
    const given = (key: string): Literal => this.optional(group, key, lane);
    const [clear, preset] = [given('clear'), given('preset')];
    const level = this.conflictLevel(group, 1);
    const [data, clock] = isLatch ? ['data_in', 'enable'] : ['next_state', 'clocked_on'];
    const { attributes, type, at } = group;
    if (attributes.has(data) !== attributes.has(clock) && given(data) !== given(clock)) {
      throw libertyError(this.source, `this ${type} needs both ${data} and ${clock}`, at);
    }
    const secondEnable = attributes.get('enable_also');
    if (secondEnable) this.obstacle = { what: 'a latch with enable_also', at: secondEnable.at };
    const state: CellState = {
      kind: isLatch ? 'latch' : 'flipFlop',
      name,
      value,
      next: given(data),
      clock: given(clock),
      set: level === 'H' ? preset : aig.and(preset, not(clear)),
      reset: level === 'H' || level === 'N' ? aig.and(clear, not(preset)) : clear,
      conditions: [clear, preset, given('enable_also')],
    };
    const slaveClock = given('clocked_on_also');
    if (slaveClock === FALSE) return [state];
    const master = { ...state, name: `${name}_master`, value: aig.addInput() };
    return [master, { ...state, next: master.value, clock: slaveClock }];
  }

  private declareTable(table: Group): (() => CellState[])[] {
    const { aig, values, pastValues } = this;
    const { nodes } = tableNames(table);
    const stored = nodes.map(() => aig.addInput());
    for (const [i, name] of nodes.entries()) values.set(name, stored[i]);
    const before = (name: string): Literal => {
      this.obstacle = { what: 'a state table with edges', at: table.at };
      if (!pastValues.has(name)) pastValues.set(name, aig.addInput());
      return pastValues.get(name) as Literal;
    };
    const define = (): CellState[] =>
      buildStateTable(this.source, table, aig, { now: (name) => this.lookUp(name, table.at, 0), before }).map(
        ({ high, low, held }, i) => ({
          kind: 'latch',
          name: nodes[i],
          value: stored[i],
          next: high,
          clock: aig.or(high, low),
          set: FALSE,
          reset: FALSE,
          conditions: [held],
        }),
      );
    return [define];
  }
}

export function buildCellLogic(context: CellContext): CellLogic {
  return new CellBuilder(context).build();
}
