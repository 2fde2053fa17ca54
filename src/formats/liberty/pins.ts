import type { Source } from '../../base/source.js';
import { type BitRange, bitName } from '../../netlist/model.js';
import type { Respell } from './bus-style.js';
import { type Attribute, type Group, libertyError, splitNames } from './syntax.js';

type PinDirection = 'input' | 'output' | 'inout' | 'internal';

/** One pin of one bit. */
export interface Pin {
  readonly name: string;
  readonly direction: PinDirection;
  /** Its own, over those of its bus or bundle. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** Its position in its bus or bundle, where a function that names another bus means the pin at the same position. */
  readonly lane: number;
  readonly at: number;
}

/** A cell's group, with what it takes from its library. */
export interface CellContext {
  readonly source: Source;
  readonly cell: Group;
  readonly types: readonly Group[];
  readonly respell: Respell;
}

export interface PinList {
  readonly powerPins: readonly string[];
  readonly pins: readonly Pin[];
  /** The pins of each bus and bundle. A bundle has no range. */
  readonly arrays: ReadonlyMap<string, { readonly members: readonly string[]; readonly range?: BitRange }>;
}

const MAX_BUS_WIDTH = 65_536;

function bitNames(source: Source, name: string, range: BitRange, at: number): string[] {
  const length = Math.abs(range.left - range.right) + 1;
  if (!(length <= MAX_BUS_WIDTH)) throw libertyError(source, `'${name}' needs a width from 1 to 65,536`, at);
  return Array.from({ length }, (_, position) => bitName({ name, range }, position));
}

/** The names that stand for `D` or for `D[3:0]`. */
export function expandName(source: Source, name: string, at: number): string[] {
  const [, base, left, right] = /^(.+)\[(\d+):(\d+)\]$/.exec(name) ?? [];
  return base === undefined ? [name] : bitNames(source, base, { left: Number(left), right: Number(right) }, at);
}

function busRange(source: Source, bus: Group, types: readonly Group[]): BitRange {
  const wanted = bus.attributes.get('bus_type');
  const type = types.find(({ names }) => names[0] === wanted?.value);
  if (!type) throw libertyError(source, 'this bus has no known bus_type', wanted?.at ?? bus.at, 'add its type group');
  const number = (key: string, otherwise: number): number =>
    Number.parseInt(type.attributes.get(key)?.value ?? `${otherwise}`, 10);
  const top = number('bit_width', 1) - 1;
  const descends = type.attributes.get('downto')?.value === 'true';
  return { left: number('bit_from', descends ? top : 0), right: number('bit_to', descends ? 0 : top) };
}

/** The pins of a cell in declared order, with buses and bundles taken apart. */
export function listPins({ source, cell, types: libraryTypes, respell }: CellContext): PinList {
  const pins = new Map<string, Pin>();
  const arrays = new Map<string, { members: string[]; range?: BitRange }>();
  const add = (name: string, attributes: Pin['attributes'], lane: number, at: number): void => {
    const stated = attributes.get('direction');
    const direction = stated?.value.toLowerCase() ?? (attributes.has('function') ? 'output' : 'input');
    if (direction !== 'input' && direction !== 'output' && direction !== 'inout' && direction !== 'internal') {
      throw libertyError(
        source,
        `'${direction}' is not a direction`,
        stated?.at ?? at,
        'use input, output, inout or internal',
      );
    }
    if (pins.has(name)) throw libertyError(source, `the pin '${name}' is declared twice`, at, 'remove one');
    pins.set(name, { name, direction, attributes, lane, at });
  };
  const namesOf = ({ names, at }: Group): string[] => names.flatMap((name) => expandName(source, respell(name), at));
  for (const group of cell.groups) {
    const { type, attributes, at } = group;
    if (type !== 'pin' && type !== 'bus' && type !== 'bundle') continue;
    if (group.names.length === 0) throw libertyError(source, `this ${type} has no name`, at, `write ${type} (NAME)`);
    if (type === 'pin') {
      for (const name of namesOf(group)) add(name, attributes, 0, at);
      continue;
    }
    const types = [...cell.groups.filter((inner) => inner.type === 'type'), ...libraryTypes];
    const range = type === 'bus' ? busRange(source, group, types) : undefined;
    const own = new Map(group.groups.flatMap((pin) => namesOf(pin).map((name) => [name, pin.attributes])));
    const unclaimed = new Set(own.keys());
    for (const name of group.names) {
      const members = range ? bitNames(source, name, range, at) : splitNames(attributes.get('members')?.value ?? '');
      arrays.set(name, { members, range });
      for (const [lane, member] of members.entries()) {
        add(member, new Map([...attributes, ...(own.get(member) ?? [])]), lane, at);
        unclaimed.delete(member);
      }
    }
    const [stray] = [...unclaimed].filter((name) => own.get(name)?.size);
    if (stray !== undefined) {
      const hint = type === 'bus' ? "check the bus's range, and the library's bus_naming_style" : 'list it in members';
      throw libertyError(source, `'${stray}' is not a pin of this ${type}`, at, hint);
    }
  }
  const powerPins = cell.groups.filter(({ type }) => type === 'pg_pin').flatMap(({ names }) => names);
  return { pins: [...pins.values()], arrays, powerPins };
}
