import type { Budget } from '../../base/budget.js';
import { Aig, type Literal } from '../../logic/aig.js';
import { ConeWalker } from '../../logic/cone.js';
import { buildMiter, type Miter } from '../../logic/prove/miter.js';
import type { Mapping, Ports } from './ports.js';

const WORK_PER_VISIT = 0.01;
const WORK_PER_NEW_NODE = 0.15;

/** The left circuit, and on top of it the right one as one mapping after another wires it. */
export class MappedCopy {
  private readonly aig: Aig;
  private readonly cones: ConeWalker;
  /** For each root of the left circuit, the literal of its image. */
  private rights: Literal[] = [];
  /** For each node of the right circuit, its literal here. */
  private readonly images: Int32Array;

  constructor(
    private readonly left: Ports,
    private readonly right: Ports,
  ) {
    const { size, fanin0, fanin1 } = left.aig;
    this.aig = new Aig(size + right.aig.size);
    // The left graph is hashed already, so each of its nodes keeps its number.
    for (let node = 1; node < size; node++) {
      if (fanin0[node] < 0) this.aig.addInput();
      else this.aig.and(fanin0[node], fanin1[node]);
    }
    this.cones = new ConeWalker(this.aig);
    this.images = new Int32Array(right.aig.size);
  }

  /** The miter of each root of the left circuit with its image. The copy for the last mapping is dropped. */
  wire(mapping: Mapping, budget: Budget): Miter {
    const { aig, left, right, images } = this;
    const { size, fanin0, fanin1, inputs } = right.aig;
    aig.truncate(left.aig.size);
    for (const [input, literal] of aig.inputs.entries()) {
      images[inputs[mapping[2 * input] >> 1] >> 1] = literal ^ (mapping[2 * input] & 1);
    }
    const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
    for (let node = inputs.length + 1; node < size; node++) {
      const a = imageOf(fanin0[node]);
      const b = imageOf(fanin1[node]);
      images[node] = left === right && a === fanin0[node] && b === fanin1[node] ? 2 * node : aig.and(a, b);
    }
    budget.charge(WORK_PER_VISIT * size + WORK_PER_NEW_NODE * (aig.size - left.aig.size));
    this.rights = left.roots.map((_, root) => imageOf(right.roots[left.rootImage(mapping, root)]));
    return miterOf(aig, left.roots, this.rights);
  }

  /** The miter of some of those roots, as a graph of its own with all the inputs. */
  miter(roots: readonly number[], budget: Budget): Miter {
    const aig = new Aig();
    const inputs = this.aig.inputs.map(() => aig.addInput());
    const sides = [this.left.roots, this.rights].flatMap((side) => roots.map((root) => side[root]));
    const copies = this.cones.copy(sides, aig, (position) => inputs[position]);
    budget.charge(WORK_PER_NEW_NODE * aig.size);
    return miterOf(aig, copies.slice(0, roots.length), copies.slice(roots.length));
  }
}

function miterOf(aig: Aig, lefts: readonly Literal[], rights: readonly Literal[]): Miter {
  return buildMiter(
    aig,
    lefts.map((literal, i) => ({ left: { literal }, right: { literal: rights[i] } })),
  );
}
