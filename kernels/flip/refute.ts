// Closes the candidates that the last run refutes. A pattern and its single flips show three cofactors of every pair.
import { setWord, word } from './arena';
import { rowOf } from './network';
import { ESSENTIAL, Output, UNKNOWN } from './output';

/** The lanes from which the last call learned something. */
export const usefulLanes: usize = memory.data(32, 16);
/** The pairs that the last call compared. */
export let compared = 0;
let learned = 0;

function noteUseful(lanes: v128, half: usize): void {
  v128.store(usefulLanes + half, v128.or(v128.load(usefulLanes + half), lanes));
}

function rowAt(rows: usize, index: i32): usize {
  return rows + ((<usize>index) << 5);
}

/** The types that some lanes refute for a pair: bit k if `lanes` meets `where`, and bit k + 1 if it meets the rest. */
function split(lanes: v128, where: v128, k: i32): i32 {
  const inside = <i32>v128.any_true(v128.and(lanes, where));
  return (inside | ((<i32>v128.any_true(v128.andnot(lanes, where))) << 1)) << k;
}

/** What is left of a mask of types after one half of the lanes. The bits are in the order of `PAIR_TYPES`. */
function survivors(output: Output, a: i32, b: i32, mask: i32, half: usize): i32 {
  const valueA = v128.load(rowOf(word(output.inputs, a)) + half);
  const valueB = v128.load(rowOf(word(output.inputs, b)) + half);
  const changeA = v128.load(rowAt(output.changes, a) + half);
  const changeB = v128.load(rowAt(output.changes, b) + half);
  let forA = i32x4.splat(-1);
  let forB = forA;
  let forBoth = forA;
  if (output.care !== 0) {
    forA = v128.load(rowAt(output.specified, a) + half);
    forB = v128.load(rowAt(output.specified, b) + half);
    forBoth = v128.and(forA, forB);
    forA = v128.and(forA, v128.load(output.base + half, 32));
    forB = v128.and(forB, v128.load(output.base + half, 32));
  }
  // The two single flips of a pattern are opposite corners: 00 and 11 if its inputs differ, else 01 and 10.
  const apart = v128.xor(valueA, valueB);
  const unlike = v128.xor(changeA, changeB);
  const swapped = v128.and(forBoth, unlike);
  const mattersA = v128.and(forA, changeA);
  const mattersB = v128.and(forB, changeB);
  let refuted = inline.always(split(swapped, apart, 0));
  refuted |= inline.always(split(mattersA, valueB, 2)) | inline.always(split(mattersB, valueA, 4));
  if (mask >> 6 !== 0) {
    refuted |= inline.always(split(v128.andnot(forBoth, unlike), apart, 6));
    refuted |= inline.always(split(v128.andnot(forA, changeA), valueB, 8));
    refuted |= inline.always(split(v128.andnot(forB, changeB), valueA, 10));
  }
  if ((refuted & mask & 0x3f) !== 0) {
    let lanes = v128.and(swapped, chosen(apart, mask));
    lanes = v128.or(lanes, v128.and(mattersA, chosen(valueB, mask >> 2)));
    noteUseful(v128.or(lanes, v128.and(mattersB, chosen(valueA, mask >> 4))), half);
  }
  return mask & ~refuted;
}

/** The lanes of `where` if bit 0 is set, and the others if bit 1 is. */
function chosen(where: v128, bits: i32): v128 {
  return v128.bitselect(i32x4.splat(-(bits & 1)), i32x4.splat(-((bits >> 1) & 1)), where);
}

/** Tests every open type of a pair, and says whether none is left. */
function refuteTypes(output: Output, a: i32, b: i32): bool {
  const first = min(a, b);
  const second = max(a, b);
  let at: usize = 0;
  let before = 2;
  if (output.masks !== 0) {
    at = output.masks + 2 * <usize>(((first * (2 * output.inputCount - first - 3)) >>> 1) + second - 1);
    before = load<u16>(at);
  }
  let mask = before;
  for (let half: usize = 0; half < 32 && mask !== 0; half += 16) {
    mask = survivors(output, first, second, mask, half);
  }
  if (mask === before) return false;
  if (at !== 0) store<u16>(at, mask);
  learned++;
  return mask === 0;
}

/** The bits of one word of row `a` whose pairs cannot be swapped. This is the common case, so it has its own loop. */
function refuteSwaps(output: Output, a: i32, first: i32, candidates: i32): i32 {
  const rowA = rowOf(word(output.inputs, a));
  const changesA = rowAt(output.changes, a);
  let useful0 = i32x4.splat(0);
  let useful1 = useful0;
  let closed = 0;
  for (let left = candidates; left !== 0; left &= left - 1) {
    const bit = ctz(left);
    const rowB = rowOf(word(output.inputs, first + bit));
    const changesB = rowAt(output.changes, first + bit);
    const lanes0 = v128.andnot(
      v128.xor(v128.load(changesA), v128.load(changesB)),
      v128.xor(v128.load(rowA), v128.load(rowB)),
    );
    const lanes1 = v128.andnot(
      v128.xor(v128.load(changesA, 16), v128.load(changesB, 16)),
      v128.xor(v128.load(rowA, 16), v128.load(rowB, 16)),
    );
    useful0 = v128.or(useful0, lanes0);
    useful1 = v128.or(useful1, lanes1);
    closed |= (<i32>v128.any_true(v128.or(lanes0, lanes1))) << bit;
  }
  noteUseful(useful0, 0);
  noteUseful(useful1, 16);
  learned += popcnt(closed);
  return closed;
}

/** Tests the open pairs of input `a`, but for those with an input in the bit set `done`. */
function refuteRow(output: Output, a: i32, done: usize): void {
  const words = (output.inputCount + 31) >> 5;
  const openWith = output.openWith;
  const swapsOnly = output.masks === 0 && output.care === 0;
  let total = 0;
  for (let index = 0; index < words; index++) {
    const candidates = word(openWith, a * words + index) & ~word(done, index);
    if (candidates === 0) continue;
    compared += popcnt(candidates);
    let closed = 0;
    if (swapsOnly) closed = refuteSwaps(output, a, index << 5, candidates);
    else {
      for (let left = candidates; left !== 0; left &= left - 1) {
        if (refuteTypes(output, a, (index << 5) + ctz(left))) closed |= left & -left;
      }
    }
    setWord(openWith, a * words + index, word(openWith, a * words + index) ^ closed);
    total += popcnt(closed);
    for (; closed !== 0; closed &= closed - 1) {
      const b = (index << 5) + ctz(closed);
      setWord(openWith, b * words + (a >> 5), word(openWith, b * words + (a >> 5)) ^ (1 << (a & 31)));
      setWord(output.openInRow, b, word(output.openInRow, b) - 1);
    }
  }
  setWord(output.openInRow, a, word(output.openInRow, a) - total);
  output.openPairs -= total;
}

/** One half of the lanes in which flipping an input changes the output's three-valued table. */
function mattering(output: Output, a: i32, half: usize): v128 {
  const change = v128.load(rowAt(output.changes, a) + half);
  if (output.care === 0) return change;
  const before = v128.load(output.base + half, 32);
  const after = v128.load(rowAt(output.specified, a) + half);
  return v128.or(v128.xor(before, after), v128.and(change, before));
}

/**
 * Returns the number of pairs and inputs that it learned about. Two inputs that matter in no lane can refute only a
 * complemented type, so they are passed over unless `everyPair` is set. `done` is scratch, a bit for each input.
 */
export function refuteOutput(output: Output, everyPair: bool, done: usize): i32 {
  memory.fill(usefulLanes, 0, 32);
  memory.fill(done, 0, 4 * ((output.inputCount + 31) >> 5));
  learned = compared = 0;
  for (let a = 0; a < output.inputCount; a++) {
    const unknown = load<u8>(output.dependence + a) === UNKNOWN;
    const open = word(output.openInRow, a) > 0;
    if (!unknown && !open) continue;
    const lanes0 = mattering(output, a, 0);
    const lanes1 = mattering(output, a, 16);
    const matters = v128.any_true(v128.or(lanes0, lanes1));
    if (matters && unknown) {
      store<u8>(output.dependence + a, ESSENTIAL);
      noteUseful(lanes0, 0);
      noteUseful(lanes1, 16);
      learned++;
    }
    if (!open || !(matters || everyPair)) continue;
    refuteRow(output, a, done);
    setWord(done, a >> 5, word(done, a >> 5) | (1 << (a & 31)));
  }
  return learned;
}
