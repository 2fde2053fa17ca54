import { ModuleBuilder } from '../../netlist/builder.js';
import { checkLimit } from '../../netlist/limits.js';
import { type Design, designOf } from '../../netlist/model.js';
import type { PackedTables } from './tables.js';

/** Bare truth tables as outputs `f0`, `f1`, … of inputs `x0`, `x1`, … */
export function designOfTables(name: string, { inputs, count, wordsPerTable, words, warnings }: PackedTables): Design {
  checkLimit('ports', inputs + count);
  const builder = new ModuleBuilder(name);
  const nets = Array.from({ length: inputs }, (_, index) => builder.port('input', `x${index}`)[0]);
  for (let index = 0; index < count; index++) {
    const [output] = builder.port('output', `f${index}`);
    builder.lut(words.subarray(index * wordsPerTable, (index + 1) * wordsPerTable), nets, output);
  }
  return { ...designOf(builder.finish()), warnings };
}
