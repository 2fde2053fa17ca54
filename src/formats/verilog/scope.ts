import type { BitRange, Net } from '../../netlist/model.js';
import type { Place } from './places.js';
import type { DataType } from './syntax.js';
import type { Word } from './words.js';

/** A value whose width is settled. */
export interface Value {
  readonly bits: Word;
  readonly signed: boolean;
  /** True if its top bit spreads to any width, as in `'bz` and `'1`. */
  readonly fills?: boolean;
  /** The nets that an assignment to it would drive, if it can be assigned. */
  readonly nets?: readonly Net[];
}

/** A declared wire or variable. Its nets are numbered upwards from its lowest bit. */
export interface Wire {
  readonly first: Net;
  readonly range: BitRange | undefined;
  type: DataType;
  readonly at: Place;
}

/** A parameter, or a generate loop's variable. */
export interface Constant {
  readonly value: Value;
  readonly range: BitRange;
  readonly at: Place;
}

export type Named = Wire | Constant;

export function widthOf(range: BitRange | undefined): number {
  return range ? Math.abs(range.left - range.right) + 1 : 1;
}

/** A wire's nets, lowest bit first. */
export function netsOf(wire: Wire): Net[] {
  return wire.range ? Array.from({ length: widthOf(wire.range) }, (_, i) => wire.first + i) : [wire.first];
}

export function isVariable({ storage }: DataType): boolean {
  return storage === 'reg' || storage === 'logic' || storage === 'integer';
}

/** The names of a module, or of a generate block within it. */
export class Scope {
  readonly names: Map<string, Named> = new Map();

  /** `prefix` comes before the names of the block's nets and instances, as in `stage[2].`. */
  constructor(
    readonly parent?: Scope,
    readonly prefix: string = '',
  ) {}

  find(name: string): Named | undefined {
    return this.names.get(name) ?? this.parent?.find(name);
  }
}
