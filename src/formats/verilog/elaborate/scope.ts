import type { BitRange, Net } from '../../../netlist/model.js';
import type { Word } from '../../rtl/words.js';
import type { DataType } from '../parse/syntax.js';
import type { Place } from '../places.js';
import type { SymbolId } from '../symbols.js';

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
  readonly name: string;
  readonly first: Net;
  readonly range: BitRange | undefined;
  type: DataType;
  readonly at: Place;
}

/** A parameter, or a generate loop's variable. */
export interface Constant {
  readonly name: string;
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
  /** In declared order. */
  readonly declared: Named[] = [];
  private readonly sparse: Map<SymbolId, Named> = new Map();
  /** A scope that declares much of the design's symbols indexes them directly, which is far quicker than a map. */
  private readonly dense: (Named | undefined)[] | undefined;

  /** `prefix` comes before the names of the block's nets and instances, as in `stage[2].`. */
  constructor(
    readonly parent?: Scope,
    readonly prefix: string = '',
    denseSize: number = 0,
  ) {
    this.dense = denseSize > 0 ? new Array(denseSize).fill(undefined) : undefined;
  }

  add(symbol: SymbolId, named: Named): void {
    this.declared.push(named);
    if (this.dense) this.dense[symbol] = named;
    else this.sparse.set(symbol, named);
  }

  own(symbol: SymbolId): Named | undefined {
    return this.dense ? this.dense[symbol] : this.sparse.get(symbol);
  }

  find(symbol: SymbolId): Named | undefined {
    return this.own(symbol) ?? this.parent?.find(symbol);
  }
}
