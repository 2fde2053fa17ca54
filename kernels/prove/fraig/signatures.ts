// Simulation for the fraig. Patterns come in blocks of 128. A node's row holds its values on the closed blocks,
// inverted if need be so that the first is 0. Counterexamples gather in the open block, which is simulated on demand.
import { nodes } from '../graph';
import { randomBits, tick } from '../host';
import { List, Records, Span } from '../memory';

@unmanaged
export class Signature {
  /** Its values on the open block, as of `version`. */
  open: v128;
  version: i32;
  /** A node that was merged shares the row of its representative. */
  row: i32;
  /** 1 if the row holds the complement of its values. */
  inverted: i32;
  hash: i32;
}

/** In a biased block, an input takes its rarer value once in 2^k patterns, for k up to this. */
const MAX_BIAS = 5;
const MAX_MEGABYTES = 2048;
/** Rows are stored in planes of this many blocks, so that they can grow longer without being moved. */
const PLANE_BLOCKS = 4;

export const signatures = new Records<Signature>();
/** For each row, the node that owns it. */
export const owners = new List<i32>();
const planes = new Records<List<v128>>();
const stack = new List<i32>();
/** The number of closed blocks. */
let blocks = 0;
let randomBlocks = 0;
let maxVectors = 0;
let roomForRows = 0;
let replaced = 0;
let version = 0;

export function resetSignatures(random: i32, megabytes: i32, expectedNodes: i32): void {
  signatures.length = owners.length = planes.length = replaced = version = 0;
  blocks = randomBlocks = random;
  maxVectors = min(megabytes, MAX_MEGABYTES) << 16;
  signatures.reserve(expectedNodes);
  owners.reserve(expectedNodes);
  roomForRows = max(expectedNodes, 1);
  while (PLANE_BLOCKS * planes.length < blocks) addPlane();
}

function addPlane(): void {
  planes.add().reserve(PLANE_BLOCKS * roomForRows);
}

export function blockCount(): i32 {
  return blocks;
}

/** A node's row on one closed block. */
export function vectorOf(node: i32, block: i32): v128 {
  return partOf(signatures[node].row, block / PLANE_BLOCKS)[block & (PLANE_BLOCKS - 1)];
}

function partOf(row: i32, plane: i32): Span<v128> {
  return planes[plane].from(PLANE_BLOCKS * row);
}

function setVector(node: i32, block: i32, bits: v128): void {
  partOf(signatures[node].row, block / PLANE_BLOCKS)[block & (PLANE_BLOCKS - 1)] = bits;
}

export function mask(bit: i32): v128 {
  return i32x4.splat(-(bit & 1));
}

/** Only the lowest of these bits. */
export function firstLane(bits: v128): v128 {
  const low = i64x2.extract_lane(bits, 0);
  const high = i64x2.extract_lane(bits, 1);
  return i64x2.replace_lane(i64x2.splat(low & -low), 1, low === 0 ? high & -high : 0);
}

export function randomVector(): v128 {
  return i64x2.replace_lane(i64x2.splat(randomBits()), 1, randomBits());
}

/** Simulates the first node that has no signature yet. */
export function addSignature(): void {
  const index = signatures.length;
  const node = nodes[index];
  const signature = signatures.add();
  signature.row = owners.length;
  signature.inverted = 0;
  signature.version = -1;
  owners.push(index);
  if (owners.length > roomForRows) {
    roomForRows *= 2;
    for (let plane = 0; plane < planes.length; plane++) planes[plane].reserve(PLANE_BLOCKS * roomForRows);
  }
  signature.hash = folded(node.fanin0 >= 0 ? simulateAnd(index) : simulateSource(index));
  tick(8 + blocks / 2);
}

/** Fills a row, and returns the sum of its terms. */
function simulateAnd(index: i32): v128 {
  const node = nodes[index];
  const signature = signatures[index];
  const first = signatures[node.fanin0 >> 1];
  const second = signatures[node.fanin1 >> 1];
  signature.inverted = (first.inverted ^ node.fanin0) & (second.inverted ^ node.fanin1) & 1;
  const maskA = mask(first.inverted ^ node.fanin0);
  const maskB = mask(second.inverted ^ node.fanin1);
  const maskY = mask(signature.inverted);
  let sum = mask(0);
  for (let plane = 0, block = 0; block < blocks; plane++) {
    const a = partOf(first.row, plane);
    const b = partOf(second.row, plane);
    const y = partOf(signature.row, plane);
    for (let k = 0; k < PLANE_BLOCKS && block < blocks; k++, block++) {
      const bits = v128.xor(v128.and(v128.xor(a[k], maskA), v128.xor(b[k], maskB)), maskY);
      y[k] = bits;
      sum = i32x4.add(sum, scrambled(bits, block));
    }
  }
  return sum;
}

/** The same for an input or the constant. */
function simulateSource(index: i32): v128 {
  const signature = signatures[index];
  signature.open = index === 0 ? mask(0) : randomVector();
  let sum = mask(0);
  for (let block = 0; block < blocks; block++) {
    const values = index === 0 ? mask(0) : inputBlock(block);
    if (block === 0) signature.inverted = i32x4.extract_lane(values, 0) & 1;
    setVector(index, block, v128.xor(values, mask(signature.inverted)));
    sum = i32x4.add(sum, scrambled(vectorOf(index, block), block));
  }
  return sum;
}

/** Lets the newest node share the row of the node that it was proved to equal. */
export function shareRow(representative: i32): void {
  owners.length--;
  signatures[signatures.length - 1].row = signatures[representative].row;
}

export function truncateSignatures(size: i32): void {
  signatures.length = min(signatures.length, size);
  while (owners.length > 0 && owners.last() >= size) owners.length--;
}

export function agreeOnClosedBlocks(a: i32, b: i32): bool {
  if (signatures[a].hash !== signatures[b].hash) return false;
  tick(blocks / 4);
  for (let k = 0; k < blocks; k++) if (v128.any_true(v128.xor(vectorOf(a, k), vectorOf(b, k)))) return false;
  return true;
}

/** Call it after changing an input's `open`. */
export function invalidateOpenBlock(): void {
  version++;
}

/** A node's values on the open block, inverted as its row is. */
export function openValues(root: i32): v128 {
  if (!isCurrent(root)) stack.push(root);
  while (stack.length > 0) {
    const index = stack.last();
    const node = nodes[index];
    tick(1);
    if (!isCurrent(node.fanin0 >> 1)) stack.push(node.fanin0 >> 1);
    else if (!isCurrent(node.fanin1 >> 1)) stack.push(node.fanin1 >> 1);
    else simulateOpen(stack.pop());
  }
  return v128.xor(signatures[root].open, mask(signatures[root].inverted));
}

/** Adds the open block to every row. Once memory is short, it takes the place of an earlier block. */
export function closeBlock(): void {
  const full = blocks === PLANE_BLOCKS * planes.length;
  const fresh = !full || blocks === randomBlocks || <i64>(blocks + PLANE_BLOCKS) * owners.length <= <i64>maxVectors;
  if (full && fresh) addPlane();
  const k = fresh ? blocks++ : randomBlocks + (replaced++ % (blocks - randomBlocks));
  for (let index = 0; index < signatures.length; index++) {
    if (!isCurrent(index)) simulateOpen(index);
    const signature = signatures[index];
    if (owners[signature.row] !== index) continue;
    if (!fresh) signature.hash -= folded(scrambled(vectorOf(index, k), k));
    const bits = v128.xor(signature.open, mask(signature.inverted));
    setVector(index, k, bits);
    signature.hash += folded(scrambled(bits, k));
  }
  tick(3 * signatures.length);
}

function isCurrent(index: i32): bool {
  return signatures[index].version === version || nodes[index].fanin0 < 0;
}

function simulateOpen(index: i32): void {
  const node = nodes[index];
  const a = v128.xor(signatures[node.fanin0 >> 1].open, mask(node.fanin0));
  const b = v128.xor(signatures[node.fanin1 >> 1].open, mask(node.fanin1));
  signatures[index].open = v128.and(a, b);
  signatures[index].version = version;
}

/** Every other random block is biased, half of it towards 0 and half towards 1, which reaches wide ANDs and ORs. */
function inputBlock(k: i32): v128 {
  let bits = randomVector();
  if ((k & 1) === 0 || k >= randomBlocks) return bits;
  for (let i = (k >> 1) % (MAX_BIAS - 1); i >= 0; i--) bits = v128.and(bits, randomVector());
  return v128.xor(bits, i64x2(0, -1));
}

/** A row's hash is the sum of one term for each block, so that a block can be added or replaced. */
function scrambled(bits: v128, k: i32): v128 {
  const first = i32x4.mul(
    i32x4.add(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(k * 0x3c6ef372)),
    i32x4.splat(0x2545f491),
  );
  return v128.xor(first, i32x4.shr_u(first, 15));
}

function folded(sum: v128): i32 {
  const lanes = i32x4.mul(sum, i32x4(0x1b873593, 0x61c88647, 0x27d4eb2f, 0x165667b1));
  const low = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1);
  return low + i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
}
