import type { CubeTable, Design } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { legalPortNames } from '../legal-names.js';
import { combinationalCircuit, Target } from '../simplify.js';
import { collapse } from '../table/collapse.js';
import { TextBuilder } from '../text-builder.js';

function legalise(name: string): string {
  return name.replace(/[\s\p{Cc}#|\\]|^$/gu, '_');
}

function typeOf({ unlisted, rows }: CubeTable): string {
  const dontCares = rows.some((row) => row.outputs.includes('-')) ? 'd' : '';
  return `${unlisted === '1' ? '' : 'f'}${dontCares}${unlisted === '0' ? '' : 'r'}`;
}

/** Writes Espresso's format. A design that came as cubes keeps them; any other is collapsed to two levels. */
export function writePla(design: Design, options: WriteOptions): string {
  const target = new Target('PLA', options);
  const table = design.table ?? collapse(combinationalCircuit(design, target), options.timeout);
  const { inputs, outputs, unlisted } = table;
  const names = legalPortNames([...inputs, ...outputs], legalise, target);
  const out = new TextBuilder();
  out.line(`.i ${inputs.length}\n.o ${outputs.length}`);
  if (inputs.length > 0) out.line(`.ilb ${names.slice(0, inputs.length).join(' ')}`);
  out.line(`.ob ${names.slice(inputs.length).join(' ')}`);
  if (unlisted !== '0') out.line(`.type ${typeOf(table)}`);
  out.line(`.p ${table.rows.length}`);
  for (const row of table.rows)
    out.line(`${row.inputs} ${unlisted === '0' ? row.outputs.replaceAll('~', '0') : row.outputs}`);
  out.line('.e');
  return out.text();
}
