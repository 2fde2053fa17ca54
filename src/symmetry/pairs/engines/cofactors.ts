import type { Budget } from '../../../base/budget.js';
import type { Aig, Literal } from '../../../logic/aig.js';
import type { Comparison } from '../../../logic/prove/miter.js';
import type { OutputCone } from '../output.js';
import type { Assignment, Contrast } from '../sides.js';

const WORK_PER_NODE = 0.05;

/** Builds the two sides of a query in full, in another graph that has the same input nodes. */
export class Cofactors {
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  private readonly needed: Uint8Array;

  /** `aig` must not grow past its present size in the cones that are asked for. */
  constructor(private readonly aig: Aig) {
    this.left = new Int32Array(aig.size);
    this.right = new Int32Array(aig.size);
    this.needed = new Uint8Array(aig.size);
  }

  /** `join` makes the ANDs that an assignment changes, and `keep` the others. Twins are made one after the other. */
  build(
    assignments: readonly Assignment[],
    outputs: readonly OutputCone[],
    { join, keep }: Record<'join' | 'keep', (x: Literal, y: Literal) => Literal>,
    budget: Budget,
  ): Comparison[] {
    const { left, right, needed } = this;
    const { fanin0, fanin1, inputs } = this.aig;
    const [NEEDED, CHANGED] = [1, 2];
    needed.fill(0);
    for (const { value, care } of outputs) needed[value >> 1] = needed[care >> 1] = NEEDED;
    for (let node = needed.length - 1; node > inputs.length; node--) {
      if (needed[node]) needed[fanin0[node] >> 1] = needed[fanin1[node] >> 1] = NEEDED;
    }
    for (const input of inputs) left[input >> 1] = right[input >> 1] = input;
    for (const { node, left: leftValue, right: rightValue } of assignments) {
      [left[node], right[node], needed[node]] = [leftValue, rightValue, CHANGED];
    }
    const of = (side: Int32Array, literal: Literal): Literal => side[literal >> 1] ^ (literal & 1);
    let built = 0;
    for (let node = inputs.length + 1; node < needed.length; node++) {
      if (!needed[node]) continue;
      const x = fanin0[node];
      const y = fanin1[node];
      built++;
      if ((needed[x >> 1] | needed[y >> 1]) < CHANGED) left[node] = right[node] = keep(of(left, x), of(left, y));
      else {
        needed[node] = CHANGED;
        const same = left[x >> 1] === right[x >> 1] && left[y >> 1] === right[y >> 1];
        left[node] = (same ? keep : join)(of(left, x), of(left, y));
        right[node] = same ? left[node] : join(of(right, x), of(right, y));
      }
    }
    budget.charge(WORK_PER_NODE * (built + needed.length / 8));
    const side = (values: Int32Array, { value, care }: OutputCone): Comparison['left'] => ({
      literal: of(values, value),
      care: of(values, care),
    });
    return outputs.map((output) => ({ left: side(left, output), right: side(right, output) }));
  }
}

export function contrastOf(aig: Aig, { left, right }: Comparison): Contrast {
  return { differs: aig.xor(left.literal, right.literal), leftCare: left.care ?? 1, rightCare: right.care ?? 1 };
}
