import { Aig, type Literal } from '../../logic/aig.js';
import type { Mapping, Subject } from './subject.js';

/** The left circuit, and on top of it the right one as one mapping after another wires it. */
export class MappingMiter {
  readonly aig: Aig;
  /** For each node of the right circuit, its literal here. */
  private readonly images: Int32Array;

  constructor(
    private readonly left: Subject,
    private readonly right: Subject,
  ) {
    const { size, fanin0, fanin1 } = left.aig;
    this.aig = new Aig(size + right.aig.size);
    // The left graph is hashed already, so each of its nodes keeps its number.
    for (let node = 1; node < size; node++) {
      if (fanin0[node] < 0) this.aig.addInput();
      else this.aig.and(fanin0[node], fanin1[node]);
    }
    this.images = new Int32Array(right.aig.size);
  }

  /** For each root of the left circuit, a literal that is true where its image differs. Earlier ones are dropped. */
  differences(mapping: Mapping): Literal[] {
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
    return left.roots.map((root, i) => aig.xor(root, imageOf(right.roots[left.rootImage(mapping, i)])));
  }
}
