import type { Diagnostic } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { Attributes, BitRange, CubeTable } from '../../netlist/model.js';
import type { Rom } from '../../rom/model.js';

/** A wire or a bus. */
export interface FhdlNet {
  readonly name: string;
  readonly width: number;
  /** Absent if no width is declared. */
  readonly range?: BitRange;
  /** Whether it is a port of its network. */
  readonly isInput: boolean;
  readonly isOutput: boolean;
  readonly constant?: bigint;
  readonly activeLow: boolean;
  readonly noConnect: boolean;
  readonly attributes: Attributes;
  /** A gate is listed once for each time that it names the net. */
  readonly readers: readonly FhdlGate[];
  readonly drivers: readonly FhdlGate[];
  readonly span: Span;
}

/** `width` bits of a net, from the one that is `low` places above its least significant. */
export interface NetSlice {
  readonly net: FhdlNet;
  readonly low: number;
  readonly width: number;
}

/** What one input or output of a gate is connected to. A constant or an open pin is as wide as the gate needs. */
export type Pin = { readonly span: Span } & (
  | ({ readonly kind: 'net' } & NetSlice)
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'open' }
  | { readonly kind: 'list'; readonly parts: readonly Pin[] }
);

export interface FhdlGate {
  /** Its label, or a generated name. */
  readonly name: string;
  readonly labelled: boolean;
  /** As written: a built-in type such as `nand` or `aoi22`, or the name of a network. */
  readonly type: string;
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
  readonly attributes: Attributes;
  readonly span: Span;
}

export interface FhdlFault {
  readonly name?: string;
  readonly gate: FhdlGate;
  readonly direction: 'input' | 'output';
  /** Among the gate's inputs or outputs, counted from 0. */
  readonly position: number;
  readonly type: string;
  readonly detail?: string;
  readonly span: Span;
}

/** One box of an algorithmic state machine's chart. */
export interface AsmBox {
  readonly name: string;
  readonly type: 'asm_state' | 'asm_test' | 'asm_cond_out';
  /** The inputs that a test reads, most significant first. */
  readonly condition: readonly NetSlice[];
  /** The output bits that are 1 while control passes through this box. */
  readonly raises: readonly NetSlice[];
  /** The number of the box that follows; for a test, one for each value of its condition. */
  readonly next: readonly number[];
  readonly span: Span;
}

/** What every kind of network has. */
export interface NetworkBase {
  readonly name: string;
  readonly attributes: Attributes;
  /** In declared order. */
  readonly inputs: readonly FhdlNet[];
  readonly outputs: readonly FhdlNet[];
  readonly nets: ReadonlyMap<string, FhdlNet>;
  readonly span: Span;
}

export interface CircuitNetwork extends NetworkBase {
  readonly kind: 'circuit';
  readonly gates: readonly FhdlGate[];
  readonly faults: readonly FhdlFault[];
}

export interface MemoryNetwork extends NetworkBase {
  readonly kind: 'rom' | 'ram';
  readonly contents: Rom;
}

export interface PlaNetwork extends NetworkBase {
  readonly kind: 'pla';
  readonly table: CubeTable;
}

export interface AsmNetwork extends NetworkBase {
  readonly kind: 'asm';
  /** The machine starts in the first `asm_state`. */
  readonly boxes: readonly AsmBox[];
}

export type Network = CircuitNetwork | MemoryNetwork | PlaNetwork | AsmNetwork;

/** The networks of some FHDL files, with the main one first. */
export interface Fhdl {
  readonly networks: readonly Network[];
  readonly warnings: readonly Diagnostic[];
}

export const MAX_BUS_WIDTH: number = 2 ** 16;

export function totalWidth(items: readonly { readonly width: number }[]): number {
  return items.reduce((total, { width }) => total + width, 0);
}
