import { readDesign } from '../../../src/formats/read.js';
import { writeDesign } from '../../../src/formats/write.js';
import type { Design } from '../../../src/netlist/model.js';
import { Simulator } from '../../../src/sim/simulator.js';
import { filesOf } from '../../rom/support.js';

export const readCkt = (text: string, files: Record<string, string> = {}) =>
  readDesign('test.ckt', text, { include: filesOf(files) });

export const rewritten = async (design: Design) => readDesign('again.ckt', await writeDesign(design, 'fhdl'));

/** A circuit whose ports have these widths. */
export function circuitText(inputs: Record<string, number>, outputs: Record<string, number>, body: string) {
  const declare = (opcode: string, ports: Record<string, number>) =>
    Object.entries(ports)
      .map(([name, width]) => `${opcode} ${name}, width=${width}\n`)
      .join('');
  return `test: circuit\n${declare('inputs', inputs)}${declare('outputs', outputs)}${body}\nendcircuit\n`;
}

/** Simulators of a circuit as it is read, and as it is read back after being written. */
export async function bothWays(text: string) {
  const design = await readCkt(text);
  return [new Simulator(design), new Simulator(await rewritten(design))];
}
