import { lowestBit } from '../../../base/bits.js';
import { IntList } from '../../../base/int-list.js';
import { Aig, FALSE, type Literal, TRUE } from '../../../logic/aig.js';
import type { Bdd } from '../../../logic/bdd/bdd.js';
import type { Edge } from '../../../logic/bdd/node-store.js';
import { sharedEvaluator } from '../../../logic/tabulate.js';

/** Cases are evaluated this many words at a time. */
const BLOCK_WORDS = 16;
const BLOCK: number = 32 * BLOCK_WORDS;
const UNDETERMINED = 2;

/**
 * The graph in three-valued logic: each signal becomes "certainly 1" and "certainly 0". Input 2i says that input i is
 * certainly 1, and input 2i + 1 that it is certainly 0.
 */
function threeValued(aig: Aig, root: Literal): { rails: Aig; one: Literal; zero: Literal } {
  const rails = new Aig(2 * aig.size);
  const certain = new Int32Array(2 * aig.size).fill(TRUE, TRUE, TRUE + 1);
  for (const input of aig.inputs) for (const literal of [input, input ^ 1]) certain[literal] = rails.addInput();
  const { fanin0, fanin1 } = aig;
  for (let node = 1; node <= root >> 1; node++) {
    if (fanin0[node] < 0) continue;
    certain[2 * node] = rails.and(certain[fanin0[node]], certain[fanin1[node]]);
    certain[2 * node + 1] = rails.or(certain[fanin0[node] ^ 1], certain[fanin1[node] ^ 1]);
  }
  return { rails, one: certain[root], zero: certain[root ^ 1] };
}

/** Cases that fix the first variables of an order: for each of those, a row with one bit for each case. */
interface Cases {
  readonly count: number;
  readonly rows: readonly Int32Array[];
}

/** Each of the chosen cases twice, with the next variable at 0 and at 1. */
function branch({ rows }: Cases, chosen: Int32Array): Cases {
  const words = BLOCK_WORDS * Math.ceil((2 * chosen.length) / BLOCK);
  const copies = rows.map((row) => {
    const copy = new Int32Array(words);
    for (let i = 0; i < chosen.length; i++) copy[i >> 4] |= (-((row[chosen[i] >> 5] >> chosen[i]) & 1) & 3) << (2 * i);
    return copy;
  });
  return { count: 2 * chosen.length, rows: [...copies, new Int32Array(words).fill(0xaaaaaaaa)] };
}

/**
 * Builds the BDD of a literal from the top, by fixing variables in the BDD's order until three-valued
 * simulation determines it. No inner gate needs a BDD, so this copes with arithmetic whose result has few
 * boundaries, such as the high bits of a square. Throws `BddOverflow` at the BDD's limits.
 */
export function splitIntoCases(bdd: Bdd, aig: Aig, root: Literal): Edge {
  const { rails, one, zero } = threeValued(aig, root);
  const simd = sharedEvaluator().load(rails, BLOCK_WORDS);
  for (const position of rails.inputs.keys()) simd.input(position).fill(0);

  const evaluate = ({ count, rows }: Cases): Uint8Array => {
    const outcomes = new Uint8Array(BLOCK * Math.ceil(count / BLOCK)).fill(UNDETERMINED);
    for (let first = 0; first < count; first += BLOCK) {
      bdd.checkBudget(simd.work);
      for (const [level, row] of rows.entries()) {
        const values = row.subarray(first / 32, first / 32 + BLOCK_WORDS);
        simd.input(2 * bdd.variableAt[level]).set(values);
        simd.input(2 * bdd.variableAt[level] + 1).set(values.map((word) => ~word));
      }
      simd.run();
      for (let w = 0; w < BLOCK_WORDS; w++) {
        const ones = simd.word(one, w);
        for (let known = ones | simd.word(zero, w); known !== 0; known &= known - 1) {
          outcomes[first + 32 * w + lowestBit(known)] = ones & known & -known ? TRUE : FALSE;
        }
      }
    }
    return outcomes.subarray(0, count);
  };

  const levels: Uint8Array[] = [];
  for (let cases: Cases = { count: 1, rows: [] }; cases.count > 0; ) {
    // A case takes a bit for each variable that it fixes, and a node about as much as 64 of those.
    bdd.checkRoom(cases.count * Math.max(1, cases.rows.length / 64));
    const outcomes = evaluate(cases);
    const undetermined = new IntList();
    for (let i = 0; i < outcomes.length; i++) if (outcomes[i] === UNDETERMINED) undetermined.push(i);
    levels.push(outcomes);
    cases = branch(cases, undetermined.view());
  }
  const join = (below: Int32Array, outcomes: Uint8Array, level: number): Int32Array => {
    let next = 0;
    return Int32Array.from(outcomes, (outcome) =>
      outcome === UNDETERMINED ? bdd.node(bdd.variableAt[level], below[next++], below[next++]) : outcome,
    );
  };
  return levels.reduceRight(join, new Int32Array(0))[0];
}
