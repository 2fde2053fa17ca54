// Counterexamples set few inputs, so several share one pattern of the open block, whose other inputs stay random.
import { nodes } from '../graph';
import { randomBelow, tick } from '../host';
import { List } from '../memory';
import { enteredRows, rebuildClasses } from './classes';
import { closeBlock, firstLane, invalidateOpenBlock, mask, randomVector, signatures } from './signatures';

/** The block is closed after this many, since until then each one makes its simulation stale. */
const MAX_PER_BLOCK = 256;

/** The node of each input. */
export const inputNodes = new List<i32>();
/** For each input, the patterns of the open block in which a counterexample needs its value. */
const needed = new List<v128>();
let gathered = 0;

export function resetCounterexamples(): void {
  inputNodes.length = needed.length = gathered = 0;
}

export function addInputNode(node: i32): void {
  inputNodes.push(node);
  needed.push(mask(0));
}

/** Records a pattern on which these literals of inputs are true, and up to `neighbours` that differ from it in one. */
export function addCounterexample(literals: List<i32>, neighbours: i32): void {
  if (gathered === MAX_PER_BLOCK || !place(literals)) {
    startBlock();
    place(literals);
  }
  gathered++;
  for (let i = 0; i < min(neighbours, literals.length); i++) {
    const flipped = randomBelow(literals.length);
    literals[flipped] ^= 1;
    place(literals);
    literals[flipped] ^= 1;
  }
  invalidateOpenBlock();
}

/** Closes the open block, and opens a random one. */
function startBlock(): void {
  closeBlock();
  rebuildClasses(enteredRows());
  for (let input = 0; input < inputNodes.length; input++) {
    signatures[inputNodes[input]].open = randomVector();
    needed[input] = mask(0);
  }
  gathered = 0;
  invalidateOpenBlock();
}

/** Writes the literals into the first pattern that has room for them, if there is one. */
function place(literals: List<i32>): bool {
  let clashes = mask(0);
  for (let i = 0; i < literals.length; i++) {
    const node = literals[i] >> 1;
    const wrong = v128.xor(signatures[node].open, mask(literals[i] ^ 1));
    clashes = v128.or(clashes, v128.and(wrong, needed[nodes[node].fanin1]));
  }
  tick(literals.length);
  const lane = firstLane(v128.not(clashes));
  if (!v128.any_true(lane)) return false;
  for (let i = 0; i < literals.length; i++) {
    const node = literals[i] >> 1;
    signatures[node].open = v128.bitselect(mask(literals[i] ^ 1), signatures[node].open, lane);
    needed[nodes[node].fanin1] = v128.or(needed[nodes[node].fanin1], lane);
  }
  return true;
}
