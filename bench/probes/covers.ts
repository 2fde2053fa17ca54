// `covers.js gatefold|espresso FILE…` minimises each output of some PLAs on its own, and prints a line of JSON for
// each file. Reading is not timed.
import { espresso } from 'espresso-iisojs';
import { flatten } from '../../src/netlist/flatten.js';
import { toCircuit } from '../../src/netlist/lower.js';
import type { CubeTable, Design } from '../../src/netlist/model.js';
import { loadDesign } from '../../src/node/load.js';
import { minimize } from '../../src/synthesis/minimize/minimize.js';

/** The peer takes twice an input's position, plus one if it is not inverted. */
function peerCubes({ rows }: CubeTable, output: number, mark: string): number[][] {
  return rows
    .filter((row) => row.outputs[output] === mark)
    .map((row) => [...row.inputs].flatMap((value, i) => (value === '-' ? [] : 2 * i + Number(value))));
}

/** Each prepares its input, and returns the work to be timed, which gives the number of cubes. */
const MINIMISERS: Readonly<Record<string, (design: Design, table: CubeTable) => () => number>> = {
  gatefold(design, table): () => number {
    const circuit = toCircuit(flatten(design));
    return () => minimize(circuit, { separate: true, table }).cubes;
  },
  espresso(_, table): () => number {
    const outputs = table.outputs.map((_, k) => ({ on: peerCubes(table, k, '1'), free: peerCubes(table, k, '-') }));
    return () => outputs.reduce((cubes, { on, free }) => cubes + espresso(on, free).length, 0);
  },
};

const [name, ...files] = process.argv.slice(2);
for (const file of files) {
  const design = await loadDesign(file);
  if (!design.table) throw new Error(`${file} is not a table of cubes`);
  const work = MINIMISERS[name](design, design.table);
  const started = performance.now();
  const cubes = work();
  console.log(JSON.stringify({ cubes, seconds: (performance.now() - started) / 1000 }));
}
