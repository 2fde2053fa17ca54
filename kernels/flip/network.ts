// The circuit as multiplexers, of which AND and XOR gates are special cases. Node 0 is false; then come the inputs.
import { allocate, setWord, word } from './arena';
import { copyRow, invertRow } from './rows';

/** A node's record is one cache line. Its row comes first; the rest are addresses and inversion masks. */
const SELECT = 32;
const HIGH = 36;
const LOW = 40;
const INVERT_HIGH = 44;
const INVERT_LOW = 48;
const FANOUTS = 52;
const FANOUTS_END = 56;
/** Twice the number of fanouts, plus one for a node that an output reads. */
const NEEDED = 60;
/** An entry of the undo log is a row, and then the node that had it. */
const LOG_BYTES: usize = 48;

let nodes: usize = 0;
let nodeCount = 0;
let firstGate = 0;
/** The gates that are simulated, in topological order. */
let gates: usize = 0;
let gatesEnd: usize = 0;
let fanouts: usize = 0;
let dirty: usize = 0;
let log: usize = 0;
let logEnd: usize = 0;

export function rowOf(node: i32): usize {
  return nodes + ((<usize>node) << 6);
}

export function gateCount(): i32 {
  return <i32>((gatesEnd - gates) >> 2);
}

/** `literals` gives each gate's select, which is not inverted, and its values when that is 1 and 0. */
export function loadNetwork(inputs: i32, count: i32, literals: usize): void {
  firstGate = inputs + 1;
  nodeCount = firstGate + count;
  nodes = allocate(64 * nodeCount);
  gates = allocate(4 * count);
  fanouts = allocate(12 * count);
  dirty = allocate((nodeCount >> 3) + 8);
  log = allocate(LOG_BYTES * (count + 1));
  for (let i = 0; i < count; i++) {
    const gate = rowOf(firstGate + i);
    const high = word(literals, 3 * i + 1);
    const low = word(literals, 3 * i + 2);
    store<usize>(gate, rowOf(word(literals, 3 * i) >> 1), SELECT);
    store<usize>(gate, rowOf(high >> 1), HIGH);
    store<usize>(gate, rowOf(low >> 1), LOW);
    store<i32>(gate, -(high & 1), INVERT_HIGH);
    store<i32>(gate, -(low & 1), INVERT_LOW);
  }
}

export function needNothing(): void {
  for (let node = 0; node < nodeCount; node++) store<i32>(rowOf(node), 0, NEEDED);
}

export function need(row: usize): void {
  store<i32>(row, 1, NEEDED);
}

/** The k-th fanin of a gate, or 0 if it is the constant or repeats the one before. */
function fanin(gate: usize, k: i32): usize {
  const row = load<usize>(gate + 4 * k, SELECT);
  return row === nodes || (k === 2 && row === load<usize>(gate, HIGH)) ? 0 : row;
}

/** Lists the gates under the nodes that are needed, and links their fanouts. */
export function linkNeeded(): void {
  for (let node = nodeCount - 1; node >= firstGate; node--) {
    const gate = rowOf(node);
    if (load<i32>(gate, NEEDED) === 0) continue;
    for (let k = 0; k < 3; k++) {
      const row = fanin(gate, k);
      if (row !== 0) store<i32>(row, load<i32>(row, NEEDED) + 2, NEEDED);
    }
  }
  gatesEnd = gates;
  let edges = fanouts;
  for (let node = 1; node < nodeCount; node++) {
    const gate = rowOf(node);
    const readers = load<i32>(gate, NEEDED);
    store<usize>(gate, edges, FANOUTS);
    store<usize>(gate, edges, FANOUTS_END);
    edges += 4 * (readers >>> 1);
    if (node < firstGate || readers === 0) continue;
    store<usize>(gatesEnd, gate);
    gatesEnd += 4;
    for (let k = 0; k < 3; k++) {
      const row = fanin(gate, k);
      if (row === 0) continue;
      const end = load<usize>(row, FANOUTS_END);
      store<i32>(end, node);
      store<usize>(row, end + 4, FANOUTS_END);
    }
  }
}

function half(gate: usize, offset: usize): v128 {
  return v128.bitselect(
    v128.xor(v128.load(load<usize>(gate, HIGH) + offset), v128.load32_splat(gate, INVERT_HIGH)),
    v128.xor(v128.load(load<usize>(gate, LOW) + offset), v128.load32_splat(gate, INVERT_LOW)),
    v128.load(load<usize>(gate, SELECT) + offset),
  );
}

export function evaluate(): void {
  for (let at = gates, end = gatesEnd; at < end; at += 4) {
    const gate = load<usize>(at);
    const first = inline.always(half(gate, 0));
    const second = inline.always(half(gate, 16));
    v128.store(gate, first);
    v128.store(gate, second, 16);
  }
}

/** Logs a node that is about to change, and marks its fanouts. Returns the last of them, or 0. */
function announce(row: usize): i32 {
  inline.always(copyRow(logEnd, row));
  store<usize>(logEnd, row, 32);
  logEnd += LOG_BYTES;
  let fanout = 0;
  for (let edge = load<usize>(row, FANOUTS), end = load<usize>(row, FANOUTS_END); edge < end; edge += 4) {
    fanout = load<i32>(edge);
    setWord(dirty, fanout >> 5, word(dirty, fanout >> 5) | (1 << (fanout & 31)));
  }
  return fanout;
}

/** Flips an input and evaluates only the gates that a change reaches, in ascending order. Returns their number. */
export function flipSparsely(input: i32): i32 {
  logEnd = log;
  let last = announce(rowOf(input));
  invertRow(rowOf(input));
  let visited = 0;
  for (let index = firstGate >> 5; index <= last >> 5; index++) {
    for (let bits = word(dirty, index); bits !== 0; bits = word(dirty, index)) {
      setWord(dirty, index, bits & (bits - 1));
      const gate = rowOf((index << 5) + ctz(bits));
      const first = inline.always(half(gate, 0));
      const second = inline.always(half(gate, 16));
      visited++;
      if (!v128.any_true(v128.or(v128.xor(first, v128.load(gate)), v128.xor(second, v128.load(gate, 16))))) continue;
      last = max(last, inline.always(announce(gate)));
      v128.store(gate, first);
      v128.store(gate, second, 16);
    }
  }
  return visited;
}

export function undoFlip(): void {
  for (let entry = log; entry < logEnd; entry += LOG_BYTES) inline.always(copyRow(load<usize>(entry, 32), entry));
}
