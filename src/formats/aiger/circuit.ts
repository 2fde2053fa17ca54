import { Aig, TRUE } from '../../logic/aig.js';
import type { Circuit } from '../../logic/circuit.js';
import type { Input } from '../format.js';
import { namesOf } from './names.js';
import { parseAiger } from './parse.js';

/** A combinational binary AIGER file is already a sorted, sound AIG, so it needs no netlist and no audit. */
export function readAigerCircuit(input: Input): Circuit | undefined {
  const file = parseAiger(input);
  if (file.scanner.source || file.latches.length > 0) return undefined;
  const { ands } = file;
  const aig = new Aig(file.variables + 1);
  const literals = new Int32Array(file.variables + 1);
  for (let variable = 1; variable <= file.inputs.length; variable++) literals[variable] = aig.addInput();
  for (let at = 0; at < ands.length; at += 4) {
    const a = ands[at + 1];
    const b = ands[at + 2];
    literals[ands[at] >> 1] = aig.and(literals[a >> 1] ^ (a & 1), literals[b >> 1] ^ (b & 1));
  }
  const names = namesOf(file);
  const outputs = file.outputs.map(({ literal }, index) => ({
    name: names.outputs[index],
    literal: literals[literal >> 1] ^ (literal & 1),
    care: TRUE,
  }));
  return { name: input.stem, aig, inputs: names.sources, outputs };
}
