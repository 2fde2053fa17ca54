import { Budget } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { buildBdd } from '../../logic/bdd/from-aig.js';
import { coverFromBdd } from '../../logic/bdd/isop.js';
import { BddOverflow } from '../../logic/bdd/node-store.js';
import type { Circuit, CircuitOutput } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { cubeToText } from '../../logic/cover.js';
import type { CubeTable } from '../../netlist/model.js';
import { checkTextLength } from '../text-builder.js';

const MAX_CUBES = 250_000;
const MAX_NODES = 500_000;
/** A diagram that sifting has not kept below this has no cover within the limit, as a rule, and sifting it is slow. */
const SIFT_UP_TO = 15_000;
const DEFAULT_SECONDS = 20;

/** Irredundant covers of an output's ON-set and of its don't-cares. */
function collapseOutput(cones: ConeWalker, output: CircuitOutput, budget: Budget): Record<'1' | '-', string[]> {
  const { aig, roots, support } = cones.extract([output.literal, output.care ^ 1]);
  try {
    const built = buildBdd(aig, roots, { nodeLimit: MAX_NODES, siftUpTo: SIFT_UP_TO, budget });
    const [on, free] = built.roots.map((root) => coverFromBdd(built.bdd, root, root, MAX_CUBES));
    const width = cones.aig.inputs.length;
    checkTextLength((on.length + free.length) * width);
    const widen = (cube: readonly number[]): string =>
      cubeToText(
        cube.map((entry) => 2 * support[entry >> 1] + (entry & 1)),
        width,
      );
    return { 1: on.map(widen), '-': free.map(widen) };
  } catch (error) {
    if (!(error instanceof BddOverflow)) throw error;
    throw new GatefoldError(`output '${output.name}' is too large for two levels: ${error.message}`, {
      hint: `write a multi-level format, such as BLIF${error.reason === 'time' ? ', or allow more with --timeout' : ''}`,
    });
  }
}

/** A circuit in two levels. Outputs share a row where they have the same cube. */
export function collapse(circuit: Circuit, seconds: number = DEFAULT_SECONDS): CubeTable {
  const { inputs, outputs } = circuit;
  const cones = new ConeWalker(circuit.aig);
  const budget = Budget.ofSeconds(seconds);
  const covers: Record<string, string[]>[] = [];
  const sizes = outputs.map(({ literal }, index) => ({ index, nodes: cones.nodes([literal]).length }));
  let cubeCount = 0;
  // The largest output is the likeliest to be refused, so it goes first.
  for (const { index } of sizes.sort((a, b) => b.nodes - a.nodes)) {
    covers[index] = collapseOutput(cones, outputs[index], budget);
    cubeCount += covers[index]['1'].length + covers[index]['-'].length;
    checkTextLength(cubeCount * (inputs.length + outputs.length));
  }
  const silent = '~'.repeat(outputs.length);
  const rows = new Map<string, string>();
  for (const [index, cover] of covers.entries()) {
    for (const [value, cubes] of Object.entries(cover)) {
      for (const cube of cubes) {
        const row = rows.get(cube) ?? silent;
        rows.set(cube, row.slice(0, index) + value + row.slice(index + 1));
      }
    }
  }
  return {
    inputs,
    outputs: outputs.map(({ name }) => name),
    unlisted: '0',
    rows: Array.from(rows, ([cube, values]) => ({ inputs: cube, outputs: values })),
  };
}
