import { GatefoldError } from '../base/errors.js';
import type { Circuit } from '../logic/circuit.js';
import { circuitTables } from '../logic/tabulate.js';
import { valueAt } from '../logic/truth-table.js';
import { checkWordCount } from './images/word-list.js';
import type { Field, Opcode, Rom } from './model.js';

const MAX_INPUTS = 20;

/** The ROM that computes a circuit. The first input is the address's highest bit, and the first output the word's. */
export function romOfCircuit(circuit: Circuit): Rom {
  const { name, inputs, outputs } = circuit;
  if (inputs.length > MAX_INPUTS || outputs.length === 0) {
    const message = `'${name}' has ${inputs.length} inputs and ${outputs.length} outputs`;
    throw new GatefoldError(message, { hint: `to become a ROM it needs an output, and at most ${MAX_INPUTS} inputs` });
  }
  checkWordCount(2 ** inputs.length, outputs.length);
  const tables = circuitTables(circuit);
  const words = Array.from({ length: 2 ** inputs.length }, (_, address) => {
    const row = inputs.reduce((reversed, _, bit) => (reversed << 1) | ((address >> bit) & 1), 0);
    return BigInt(`0b${tables.map(({ value }) => valueAt(value, row)).join('')}`);
  });
  const fields = outputs.map(
    ({ name }, position): Field => ({ name, position, width: 1, type: 'variable', default: 0n, formats: [] }),
  );
  const opcode: Opcode = { name: 'word', fields };
  const sources = words.map((_, address) => ({ address, opcode }));
  return { width: outputs.length, words, labels: new Map(), fields, opcodes: [opcode], sources, warnings: [] };
}
