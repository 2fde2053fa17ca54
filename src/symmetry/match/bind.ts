// The search for a pairing knows only inputs and outputs. So each register becomes one output, which selects among its
// state, its pins and a label by means of extra inputs: a pairing can then keep that output only by keeping them all.
import { Aig, type Literal, TRUE } from '../../logic/aig.js';
import type { Circuit, CircuitOutput } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { type CutDesign, type CutRegister, PINS } from './registers.js';

/** Ports and registers pair only with those that have the same label, which is a positive number below 2^`bits`. */
export interface Labels {
  readonly bits: number;
  register(register: CutRegister): number;
  /** Without these, the declared ports pair freely. */
  readonly inputs?: ReadonlyMap<string, number>;
  readonly outputs?: ReadonlyMap<string, number>;
}

/** No name in a design holds a line break. */
const EXTRA = '\n';

export function isExtraPort(name: string): boolean {
  return name.includes(EXTRA);
}

/** The output that stands for a register. */
export function registerPort(name: string): string {
  return `${name}${EXTRA}`;
}

/** Every pairing that respects the registers and the labels is one of the bound circuits, which fixes the extra inputs. */
export function bindRegisters({ circuit, inputs, outputs, registers }: CutDesign, labels: Labels): Circuit {
  const aig = new Aig(circuit.aig.size);
  const own = circuit.inputs.map(() => aig.addInput());
  const extras = Array.from({ length: PINS.length + 1 + labels.bits }, () => aig.addInput());
  const [selectors, bits] = [extras.slice(0, PINS.length + 1), extras.slice(PINS.length + 1)];
  const roots = [
    ...outputs.flatMap(({ literal, care }) => [literal, care]),
    ...registers.flatMap(({ state, pins }) => [state, ...PINS.map((pin) => pins[pin])]),
  ];
  const copies = new ConeWalker(circuit.aig).copy(roots, aig, (position) => own[position]);
  // A label is the parity of some extra inputs, which half of all patterns tell from any other, and from its complement.
  const labelled = (literals: readonly Literal[], label: number): Literal =>
    literals.reduceRight(
      (rest, literal, i) => aig.mux(selectors[i], literal, rest),
      aig.xorAll(bits.filter((_, bit) => (label >> bit) & 1)),
    );
  const bound: CircuitOutput[] = outputs.map(({ name }, k) => {
    const [literal, care, label] = [copies[2 * k], copies[2 * k + 1], labels.outputs?.get(name)];
    if (label === undefined) return { name, literal, care };
    return { name, literal: labelled([literal], label), care: aig.or(care, selectors[0] ^ 1) };
  });
  const add = (name: string, literal: Literal): number => bound.push({ name, literal, care: TRUE });
  for (const [k, register] of registers.entries()) {
    const first = 2 * outputs.length + k * selectors.length;
    add(
      registerPort(register.name),
      labelled(copies.slice(first, first + selectors.length), labels.register(register)),
    );
  }
  for (const [position, name] of inputs.entries()) {
    const label = labels.inputs?.get(name);
    if (label !== undefined) add(registerPort(name), labelled([own[position]], label));
  }
  // The links of this chain leave the extra inputs no way to be exchanged or inverted.
  let chain = TRUE;
  for (const [i, extra] of extras.entries()) {
    chain = i & 1 ? aig.or(chain, extra) : aig.and(chain, extra);
    add(`${EXTRA}${EXTRA}${i}`, chain);
  }
  return {
    name: circuit.name,
    aig,
    inputs: [...circuit.inputs, ...extras.map((_, i) => `${EXTRA}${i}`)],
    outputs: bound,
  };
}
