// Tells the members of a cell apart by what follows when each is singled out. That costs a round of probes for every
// member, but it orders the bits of a comparator in one go, where the search would try every image at every level.
import { mix } from './hash.js';
import type { Vertex } from './ports.js';
import type { Side } from './side.js';

const LEAST_SIZE = 4;
const CELLS_SAMPLED = 3;

function outcomeOf(side: Side, vertex: Vertex): number {
  const partition = side.root.singlingOut([vertex]);
  side.refiner?.refineOnce(partition);
  return partition.trace;
}

/** The colour of a large cell of the root in which a few trials already differ. */
export function cellWorthTrying(side: Side): number | undefined {
  const { root } = side;
  const large = root.openColours().filter((colour) => root.sizes[colour] >= LEAST_SIZE);
  // A cell and the cell of its inverses would give the same answer.
  const distinct = large.filter((colour) => root.colours[root.order[colour] ^ 1] >= colour);
  return distinct
    .sort((a, b) => root.sizes[b] - root.sizes[a])
    .slice(0, CELLS_SAMPLED)
    .find((colour) => {
      const cell = root.members(colour);
      const samples = [0, cell.length >> 1, cell.length - 1].map((at) => outcomeOf(side, cell[at]));
      return new Set(samples).size > 1;
    });
}

export function trialSignatures(side: Side, colour: number): Int32Array {
  const signatures = new Int32Array(side.ports.vertices);
  for (const vertex of side.root.members(colour)) {
    const outcome = outcomeOf(side, vertex);
    signatures[vertex] += mix(outcome, 0);
    signatures[vertex ^ 1] += mix(outcome, 1);
  }
  return signatures;
}
