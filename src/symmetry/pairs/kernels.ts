import { WasmFunction } from '../../wasm/function.js';
import { compileModule } from '../../wasm/module.js';
import { I32, MemoryOp, Op, V128 } from '../../wasm/opcodes.js';
import { COMPARISONS, type Comparison } from './types.js';

/** A row holds one bit for each of 256 patterns, as two vectors. */
export const ROW_BYTES = 32;
const HALVES: readonly number[] = [0, 16];

/** The fixed places at the start of memory. The records of the nodes follow them, node 0 first. */
export const USEFUL_LANES = 0;
export const NODES = 128;

/** A node's record: its row, the row before any flip, its fanins' addresses and inversions, and its fanout list. */
export const Node = { value: 0, base: 32, fanin0: 64, invert0: 68, fanin1: 72, invert1: 76, from: 80, to: 84 } as const;
export const NODE_BYTES = 96;

/**
 * A slot tells how one output answers the flip of one input, in rows: the input's value; where the output changes;
 * where it is specified after the flip; where it is specified on both sides and changes; and where it is and does not.
 */
export const Slot = { input: 0, change: 32, specified: 64, differs: 96, agrees: 128 } as const;
export const SLOT_BYTES = 160;

/** A tap names a slot to fill after a flip, with the records of the output's value and care, and care's inversion. */
export const Tap = { slot: 0, value: 4, care: 8, invertCare: 12 } as const;
export const TAP_BYTES = 16;

export interface Kernels {
  /** Evaluates the AND nodes whose addresses are listed from `list` to `listEnd`. */
  evaluate(list: number, listEnd: number): void;
  /** Flips an input, fills the slots of its taps, and undoes the flip. */
  flip(input: number, taps: number, tapsEnd: number, dirty: number, log: number): void;
  /**
   * Clears the claims that the patterns refute between input `a` and the inputs listed from `list` to `listEnd`. The
   * mask of (a, b) is the b-th from `row`. Returns the number of pairs that lost a claim, plus 65,536 times the number
   * that lost their last.
   */
  refute(slots: number, a: number, row: number, list: number, listEnd: number): number;
  /** Does any lane show that the output depends on a slot's input? `care` and its inversion are as in a tap. */
  matters(slot: number, care: number, invertCare: number, noteLanes: number): number;
}

/** Returns code that pushes one half of the AND of a node's fanins. */
function gate(f: WasmFunction, node: number): (half: number) => void {
  const fanin = (address: number, invert: number, half: number): void => {
    f.get(node).memory(MemoryOp.i32Load, address).memory(MemoryOp.v128Load, half);
    f.get(node).memory(MemoryOp.v128Load32Splat, invert).op(Op.v128Xor);
  };
  return (half) => {
    fanin(Node.fanin0, Node.invert0, half);
    fanin(Node.fanin1, Node.invert1, half);
    f.op(Op.v128And);
  };
}

function evaluateKernel(): WasmFunction {
  const f = new WasmFunction('evaluate', [I32, I32]);
  const [list, listEnd, node, value] = [0, 1, f.local(I32), f.local(V128)];
  return f.upTo(list, listEnd, 4, () => {
    f.get(list).memory(MemoryOp.i32Load).set(node);
    for (const half of HALVES) {
      f.get(node);
      gate(f, node)(half);
      f.tee(value).memory(MemoryOp.v128Store, Node.value + half);
      f.get(node)
        .get(value)
        .memory(MemoryOp.v128Store, Node.base + half);
    }
  });
}

/** Fills the slots of the taps from `tap` to `tapsEnd`, while `input` is flipped. */
function captureSlots(f: WasmFunction, input: number, tap: number, tapsEnd: number): void {
  const [slot, change, both] = [f.local(I32), f.local(V128), f.local(V128)];
  const row = (record: number, offset: number): WasmFunction =>
    f.get(tap).memory(MemoryOp.i32Load, record).memory(MemoryOp.v128Load, offset);
  const care = (offset: number): WasmFunction =>
    row(Tap.care, offset).get(tap).memory(MemoryOp.v128Load32Splat, Tap.invertCare).op(Op.v128Xor);
  f.upTo(tap, tapsEnd, TAP_BYTES, () => {
    f.get(tap).memory(MemoryOp.i32Load, Tap.slot).set(slot);
    for (const half of HALVES) {
      const store = (field: number): WasmFunction => f.memory(MemoryOp.v128Store, field + half);
      f.get(slot)
        .get(input)
        .memory(MemoryOp.v128Load, Node.base + half);
      store(Slot.input).get(slot);
      row(Tap.value, Node.value + half);
      row(Tap.value, Node.base + half)
        .op(Op.v128Xor)
        .tee(change);
      store(Slot.change).get(slot);
      care(Node.value + half).tee(both);
      store(Slot.specified);
      care(Node.base + half)
        .get(both)
        .op(Op.v128And)
        .set(both);
      f.get(slot).get(both).get(change).op(Op.v128And);
      store(Slot.differs).get(slot).get(both).get(change).op(Op.v128AndNot);
      store(Slot.agrees);
    }
  });
}

/**
 * The flip is event-driven: a node that changes marks its fanouts in the bit set at `dirty`, which is then swept in
 * ascending, hence topological, order. Changed nodes are listed at `log` so that they can be put back.
 */
function flipKernel(): WasmFunction {
  const f = new WasmFunction('flip', [I32, I32, I32, I32, I32]);
  const [input, taps, tapsEnd, dirty, log] = [0, 1, 2, 3, 4];
  const [node, logEnd, edge, edgesEnd, fanout, word, wordsEnd, marked, bits] = Array.from({ length: 9 }, () =>
    f.local(I32),
  );
  const fresh = HALVES.map(() => f.local(V128));
  const commit = (): void => {
    for (const [i, half] of HALVES.entries()) f.get(node).get(fresh[i]).memory(MemoryOp.v128Store, half);
    f.get(logEnd).get(node).memory(MemoryOp.i32Store).increase(logEnd, 4);
    f.get(node).memory(MemoryOp.i32Load, Node.from).set(edge).get(node).memory(MemoryOp.i32Load, Node.to).set(edgesEnd);
    f.upTo(edge, edgesEnd, 4, () => {
      f.get(edge).memory(MemoryOp.i32Load).tee(fanout).i32(5).op(Op.i32ShrU).i32(2).op(Op.i32Shl);
      f.get(dirty).op(Op.i32Add).tee(marked).get(marked).memory(MemoryOp.i32Load);
      f.i32(1).get(fanout).op(Op.i32Shl).op(Op.i32Or).memory(MemoryOp.i32Store);
      f.get(marked).i32(4).op(Op.i32Add).tee(marked).get(wordsEnd);
      f.get(marked).get(wordsEnd).op(Op.i32GtU).op(Op.select).set(wordsEnd);
    });
  };
  const visitLowestMark = (): void => {
    f.get(word).get(bits).get(bits).i32(1).op(Op.i32Sub).op(Op.i32And).memory(MemoryOp.i32Store);
    f.get(word).get(dirty).op(Op.i32Sub).i32(3).op(Op.i32Shl).get(bits).op(Op.i32Ctz).op(Op.i32Add);
    f.i32(NODE_BYTES).op(Op.i32Mul).i32(NODES).op(Op.i32Add).set(node);
    for (const [i, half] of HALVES.entries()) {
      gate(f, node)(half);
      f.tee(fresh[i]).get(node).memory(MemoryOp.v128Load, half).op(Op.v128Xor);
    }
    f.op(Op.v128Or).op(Op.v128AnyTrue).when(commit);
  };

  f.get(log).set(logEnd).get(input).set(node).get(dirty).set(word);
  for (const [i, half] of HALVES.entries()) f.get(node).memory(MemoryOp.v128Load, half).op(Op.v128Not).set(fresh[i]);
  commit();
  f.upTo(word, wordsEnd, 4, () =>
    f.loop(() =>
      f
        .get(word)
        .memory(MemoryOp.i32Load)
        .tee(bits)
        .when(() => {
          visitLowestMark();
          f.br(1);
        }),
    ),
  );
  captureSlots(f, input, taps, tapsEnd);
  return f.upTo(log, logEnd, 4, () => {
    f.get(log).memory(MemoryOp.i32Load).set(node);
    for (const half of HALVES) {
      f.get(node)
        .get(node)
        .memory(MemoryOp.v128Load, Node.base + half)
        .memory(MemoryOp.v128Store, half);
    }
  });
}

/** Pushes one half of the lanes that refute a claim about the slots at `a` and `b`. */
function witnesses(f: WasmFunction, a: number, b: number, comparison: Comparison, half: number): void {
  const { first, second, complemented } = comparison;
  const row = (slot: number, field: number): WasmFunction => f.get(slot).memory(MemoryOp.v128Load, field + half);
  const moved = first ^ second;
  if (moved !== 3) {
    // One input flips while the other is held at a value.
    const [flipped, held] = moved === 2 ? [a, b] : [b, a];
    row(flipped, complemented ? Slot.agrees : Slot.differs);
    row(held, Slot.input).op(first === 0 ? Op.v128AndNot : Op.v128And);
    return;
  }
  // The two single flips of a pattern are opposite corners: 01 and 10 if its inputs agree, else 00 and 11.
  const keepWhere = (field: number, differing: boolean): void => {
    row(a, field);
    row(b, field)
      .op(Op.v128Xor)
      .op(differing ? Op.v128And : Op.v128AndNot);
  };
  row(a, Slot.specified);
  row(b, Slot.specified).op(Op.v128And);
  keepWhere(Slot.input, first === 0);
  keepWhere(Slot.change, !complemented);
}

/** Adds the lanes in these locals to the useful ones. */
function noteUseful(f: WasmFunction, lanes: readonly number[]): void {
  for (const [i, half] of HALVES.entries()) {
    f.i32(USEFUL_LANES).i32(USEFUL_LANES).memory(MemoryOp.v128Load, half);
    f.get(lanes[i]).op(Op.v128Or).memory(MemoryOp.v128Store, half);
  }
}

function mattersKernel(): WasmFunction {
  const f = new WasmFunction('matters', [I32, I32, I32, I32], [I32]);
  const [slot, care, invertCare, noteLanes] = [0, 1, 2, 3];
  const lanes = HALVES.map(() => f.local(V128));
  for (const [i, half] of HALVES.entries()) {
    f.get(care)
      .memory(MemoryOp.v128Load, Node.base + half)
      .get(invertCare)
      .op(Op.i32x4Splat)
      .op(Op.v128Xor);
    f.get(slot)
      .memory(MemoryOp.v128Load, Slot.specified + half)
      .op(Op.v128Xor);
    f.get(slot)
      .memory(MemoryOp.v128Load, Slot.differs + half)
      .op(Op.v128Or)
      .tee(lanes[i]);
  }
  f.get(noteLanes).when(() => noteUseful(f, lanes));
  return f.op(Op.v128Or).op(Op.v128AnyTrue);
}

function refuteKernel(): WasmFunction {
  const f = new WasmFunction('refute', [I32, I32, I32, I32, I32], [I32]);
  const [slots, a, row, list, listEnd] = [0, 1, 2, 3, 4];
  const [b, open, before, mask, outcome] = Array.from({ length: 5 }, () => f.local(I32));
  const toSlot = (input: number): WasmFunction =>
    f.get(input).i32(SLOT_BYTES).op(Op.i32Mul).get(slots).op(Op.i32Add).set(input);
  const lanes = HALVES.map(() => f.local(V128));
  const useful = HALVES.map(() => f.local(V128));
  const test = (comparison: Comparison, type: number): void => {
    for (const [i, half] of HALVES.entries()) {
      witnesses(f, a, b, comparison, half);
      f.tee(lanes[i]).get(useful[i]).op(Op.v128Or).set(useful[i]);
    }
    f.get(mask).get(lanes[0]).get(lanes[1]).op(Op.v128Or).op(Op.v128AnyTrue);
    f.i32(type).op(Op.i32Shl).op(Op.i32Xor).set(mask);
  };
  const testPair = (): void => {
    toSlot(b).get(before).set(mask);
    for (const [type, comparison] of COMPARISONS.entries()) {
      f.get(before)
        .i32(1 << type)
        .op(Op.i32And)
        .when(() => test(comparison, type));
    }
    f.get(open).get(mask).memory(MemoryOp.i32Store16);
    f.get(mask).get(before).op(Op.i32Ne).get(mask).op(Op.i32Eqz).i32(16).op(Op.i32Shl).op(Op.i32Or);
    f.get(outcome).op(Op.i32Add).set(outcome);
  };

  toSlot(a).upTo(list, listEnd, 4, () => {
    f.get(list).memory(MemoryOp.i32Load).tee(b).get(b).op(Op.i32Add).get(row).op(Op.i32Add).tee(open);
    f.memory(MemoryOp.i32Load16U).tee(before).when(testPair);
  });
  noteUseful(f, useful);
  return f.get(outcome);
}

let compiled: WebAssembly.Module | undefined;

export function kernelModule(): WebAssembly.Module {
  compiled ??= compileModule([evaluateKernel(), flipKernel(), mattersKernel(), refuteKernel()]);
  return compiled;
}
