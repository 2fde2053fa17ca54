import { GateKind } from '../../netlist/model.js';

export interface Primitive {
  readonly kind: GateKind;
  /** For a three-state gate or a switch: whether it inverts, and whether a 0 enables it. */
  readonly inverts?: boolean;
  readonly activeLow?: boolean;
  /** For `pullup` and `pulldown`, which make no gate. */
  readonly pull?: 0 | 1;
}

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map([
  ['and', { kind: GateKind.And }],
  ['nand', { kind: GateKind.Nand }],
  ['or', { kind: GateKind.Or }],
  ['nor', { kind: GateKind.Nor }],
  ['xor', { kind: GateKind.Xor }],
  ['xnor', { kind: GateKind.Xnor }],
  ['buf', { kind: GateKind.Buffer }],
  ['not', { kind: GateKind.Not }],
  ['bufif1', { kind: GateKind.Tristate }],
  ['bufif0', { kind: GateKind.Tristate, activeLow: true }],
  ['notif1', { kind: GateKind.Tristate, inverts: true }],
  ['notif0', { kind: GateKind.Tristate, inverts: true, activeLow: true }],
  ['pullup', { kind: GateKind.One, pull: 1 }],
  ['pulldown', { kind: GateKind.Zero, pull: 0 }],
  ['nmos', { kind: GateKind.Tristate }],
  ['pmos', { kind: GateKind.Tristate, activeLow: true }],
]);
