// The flip simulator's kernel, in AssemblyScript. `src/symmetry/pairs/simulate/flip-simulator.ts` binds it.
import { allocate, setWord, word } from './arena';
import {
  evaluate,
  flipSparsely,
  gateCount,
  linkNeeded,
  loadNetwork,
  need,
  needNothing,
  rowOf,
  undoFlip,
} from './network';
import { Output, UNKNOWN } from './output';
import { compared, refuteOutput } from './refute';
import { copyRow, invertRow, ROW_BYTES, xorRows } from './rows';

export { allocate, clearArena } from './arena';
export { usefulLanes } from './refute';

/** Visiting a gate by events costs about as much as evaluating this many in order. */
const EVENT_COST = 4;

let inputCount = 0;
/** A row for each input node. */
let patterns: usize = 0;
let scratch: usize = 0;
/** The outputs being simulated. */
let wired: usize = 0;
let wiredCount = 0;
/** For each input node, where its taps end. A tap is an output, and the place of that input among the output's. */
let tapEnds: usize = 0;
let taps: usize = 0;
/** For each input node, the gates that its last flip by events visited. */
let activity: usize = 0;

/** Returns where patterns go. */
export function loadCircuit(inputs: i32, gates: i32, literals: usize, tapCount: i32): usize {
  inputCount = inputs;
  loadNetwork(inputs, gates, literals);
  scratch = allocate(inputs + 4);
  tapEnds = allocate(4 * (inputs + 2));
  activity = allocate(4 * (inputs + 1));
  taps = allocate(8 * tapCount);
  patterns = allocate(ROW_BYTES * (inputs + 1));
  return patterns;
}

/** A care literal of 1 says that there are no don't-cares. The first seven words of the result are its ledger's. */
export function addOutput(inputs: i32, value: i32, care: i32, typed: bool): Output {
  const output = changetype<Output>(allocate(offsetof<Output>()));
  output.inputCount = inputs;
  output.inputs = allocate(4 * inputs);
  output.dependence = allocate(inputs);
  output.openInRow = allocate(4 * inputs);
  output.openWith = allocate(4 * inputs * ((inputs + 31) >> 5));
  if (typed) output.masks = allocate(<usize>inputs * <usize>(inputs - 1));
  output.value = rowOf(value >> 1);
  output.base = allocate(2 * ROW_BYTES);
  output.changes = allocate(ROW_BYTES * inputs);
  if (care !== 1) {
    output.care = rowOf(care >> 1);
    output.invertCare = -(care & 1);
    output.specified = allocate(ROW_BYTES * inputs);
  }
  return output;
}

function wiredOutput(index: i32): Output {
  return changetype<Output>(<usize>word(wired, index));
}

/** Simulates only the logic under the listed outputs from now on. */
export function wire(outputs: usize, count: i32): void {
  wired = outputs;
  wiredCount = count;
  needNothing();
  memory.fill(tapEnds, 0, 4 * (inputCount + 2));
  memory.fill(activity, 0, 4 * (inputCount + 1));
  for (let i = 0; i < count; i++) {
    const output = wiredOutput(i);
    need(output.value);
    if (output.care !== 0) need(output.care);
    for (let a = 0; a < output.inputCount; a++) {
      const next = word(output.inputs, a) + 1;
      setWord(tapEnds, next, word(tapEnds, next) + 1);
    }
  }
  linkNeeded();
  for (let node = 1; node <= inputCount; node++) setWord(tapEnds, node, word(tapEnds, node) + word(tapEnds, node - 1));
  for (let i = 0; i < count; i++) {
    const output = wiredOutput(i);
    for (let a = 0; a < output.inputCount; a++) {
      const node = word(output.inputs, a);
      const tap = word(tapEnds, node);
      setWord(tapEnds, node, tap + 1);
      setWord(taps, 2 * tap, changetype<i32>(output));
      setWord(taps, 2 * tap + 1, a);
    }
  }
}

function copyCare(to: usize, output: Output): void {
  xorRows(to, output.care, rowOf(0), output.invertCare);
}

function capture(input: i32): void {
  for (let tap = word(tapEnds, input - 1), end = word(tapEnds, input); tap < end; tap++) {
    const output = changetype<Output>(<usize>word(taps, 2 * tap));
    const offset = ROW_BYTES * <usize>word(taps, 2 * tap + 1);
    xorRows(output.changes + offset, output.value, output.base, 0);
    if (output.care !== 0) copyCare(output.specified + offset, output);
  }
}

/** Whether flipping an input is known to disturb so many gates that evaluating them all is quicker. */
function isBusy(input: i32): bool {
  return EVENT_COST * word(activity, input) > gateCount();
}

/** Whether an output reads this input; with `openOnly`, one that still has something to learn about it. */
function isWanted(input: i32, openOnly: bool): bool {
  for (let tap = word(tapEnds, input - 1), end = word(tapEnds, input); tap < end; tap++) {
    const output = changetype<Output>(<usize>word(taps, 2 * tap));
    const a = word(taps, 2 * tap + 1);
    if (!openOnly || word(output.openInRow, a) > 0 || load<u8>(output.dependence + a) === UNKNOWN) return true;
  }
  return false;
}

/** Simulates the patterns and their single flips. Returns the cost, in evaluations of a gate. */
export function run(openOnly: bool): f64 {
  for (let input = 1; input <= inputCount; input++) copyRow(rowOf(input), patterns + ROW_BYTES * input);
  evaluate();
  for (let i = 0; i < wiredCount; i++) {
    const output = wiredOutput(i);
    copyRow(output.base, output.value);
    if (output.care !== 0) copyCare(output.base + ROW_BYTES, output);
  }
  let cost = <f64>gateCount() + 2 * <f64>word(tapEnds, inputCount);
  // Evaluating in order leaves the rows of the gates changed, so those flips come last.
  for (let input = 1; input <= inputCount; input++) {
    const skipped = !isWanted(input, openOnly);
    store<u8>(scratch + input, <u8>(!skipped && isBusy(input)));
    if (skipped || isBusy(input)) continue;
    setWord(activity, input, flipSparsely(input));
    capture(input);
    undoFlip();
    cost += EVENT_COST * word(activity, input) + (gateCount() >> 6);
  }
  for (let input = 1; input <= inputCount; input++) {
    if (load<u8>(scratch + input) === 0) continue;
    invertRow(rowOf(input));
    evaluate();
    capture(input);
    invertRow(rowOf(input));
    cost += gateCount();
  }
  return cost;
}

export function refute(output: Output, everyPair: bool): i32 {
  return refuteOutput(output, everyPair, scratch);
}

export function changesOf(output: Output, a: i32): usize {
  return output.changes + ROW_BYTES * a;
}

export function pairsCompared(): i32 {
  return compared;
}

/** Writes for each input of an output its value in a lane, plus two if flipping it there changes the output. */
export function readLane(output: Output, lane: i32): usize {
  const byte = <usize>(lane >> 3);
  const bit = <u8>(lane & 7);
  for (let a = 0; a < output.inputCount; a++) {
    let matters = load<u8>(output.changes + ROW_BYTES * a + byte);
    if (output.care !== 0) {
      matters |= ~(load<u8>(output.specified + ROW_BYTES * a + byte) & load<u8>(output.base + ROW_BYTES + byte));
    }
    const value = load<u8>(rowOf(word(output.inputs, a)) + byte);
    store<u8>(scratch + a, ((value >> bit) & 1) | (((matters >> bit) & 1) << 1));
  }
  return scratch;
}
