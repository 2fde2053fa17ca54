import { WasmFunction } from '../../wasm/function.js';
import { I32, MemoryOp, Op, V128 } from '../../wasm/opcodes.js';
import { HALVES, Node, Output, SLOT_BYTES, Slot, USEFUL_LANES } from './layout.js';
import { ESSENTIAL } from './ledger.js';
import { COMPARISONS, type Comparison } from './types.js';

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

/**
 * Clears the claims that the patterns refute between input `a` and the inputs listed from `list` to `listEnd`. The mask
 * of (a, b) is the b-th from `row`. Returns the pairs that lost a claim, plus 65,536 times those that lost their last.
 */
export function refuteRowKernel(): WasmFunction {
  const f = new WasmFunction(undefined, [I32, I32, I32, I32, I32], [I32]);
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

/** Sets `lanes` to those in which flipping a slot's input changes the output's three-valued table. */
function findMattering(f: WasmFunction, output: number, slot: number, lanes: readonly number[]): void {
  for (const [i, half] of HALVES.entries()) {
    f.get(output)
      .memory(MemoryOp.i32Load, Output.care)
      .memory(MemoryOp.v128Load, Node.base + half);
    f.get(output).memory(MemoryOp.v128Load32Splat, Output.invertCare).op(Op.v128Xor);
    f.get(slot)
      .memory(MemoryOp.v128Load, Slot.specified + half)
      .op(Op.v128Xor);
    f.get(slot)
      .memory(MemoryOp.v128Load, Slot.differs + half)
      .op(Op.v128Or)
      .set(lanes[i]);
  }
}

/** `refuteRow` is the position of that function in the module. */
export function refuteKernel(refuteRow: number): WasmFunction {
  const f = new WasmFunction('refute', [I32, I32, I32, I32], [I32]);
  const [output, everyPair, counting, listEnd] = [0, 1, 2, 3];
  const [a, slot, list, matters, at, outcome, learned] = Array.from({ length: 7 }, () => f.local(I32));
  const lanes = HALVES.map(() => f.local(V128));
  const field = (offset: number): WasmFunction => f.get(output).memory(MemoryOp.i32Load, offset);
  const plusWords = (count: number): WasmFunction => f.get(count).i32(2).op(Op.i32Shl).op(Op.i32Add);
  const noteEssential = (): void => {
    field(Output.dependence).get(a).op(Op.i32Add).tee(at).memory(MemoryOp.i32Load8U).op(Op.i32Eqz);
    f.when(() => noteUseful(f.get(at).i32(ESSENTIAL).memory(MemoryOp.i32Store8).increase(learned, 1), lanes));
  };
  const refuteOpenRow = (): void => {
    field(Output.slots).get(a);
    // The row's address, as in `Ledger.rowStart`.
    field(Output.inputs).i32(1).op(Op.i32Shl).get(a).op(Op.i32Sub).i32(3).op(Op.i32Sub).get(a).op(Op.i32Mul);
    field(Output.open).op(Op.i32Add).i32(2).op(Op.i32Sub);
    const wholeRow = (): WasmFunction => f.get(matters).get(everyPair).op(Op.i32Or).op(Op.select);
    f.get(counting);
    plusWords(a).i32(4).op(Op.i32Add).get(list);
    wholeRow().get(counting);
    field(Output.inputs).i32(2).op(Op.i32Shl).op(Op.i32Add).get(listEnd);
    wholeRow().call(refuteRow).tee(outcome).i32(0xffff).op(Op.i32And).get(learned).op(Op.i32Add).set(learned);
    for (const [base, offset] of [
      [at, 0],
      [output, Output.openPairs],
    ]) {
      f.get(base).get(base).memory(MemoryOp.i32Load, offset).get(outcome).i32(16).op(Op.i32ShrU);
      f.op(Op.i32Sub).memory(MemoryOp.i32Store, offset);
    }
  };

  // Rows are taken from the last, so that the list of later inputs that mattered grows downwards.
  f.get(listEnd).set(list);
  field(Output.inputs)
    .tee(a)
    .when(() =>
      f.loop(() => {
        f.increase(a, -1).get(a).i32(SLOT_BYTES).op(Op.i32Mul);
        field(Output.slots).op(Op.i32Add).set(slot);
        findMattering(f, output, slot, lanes);
        f.get(lanes[0]).get(lanes[1]).op(Op.v128Or).op(Op.v128AnyTrue).tee(matters).when(noteEssential);
        field(Output.openInRow);
        plusWords(a).tee(at).memory(MemoryOp.i32Load).when(refuteOpenRow);
        f.get(matters).when(() => f.increase(list, -4).get(list).get(a).memory(MemoryOp.i32Store));
        f.get(a).brIf(0);
      }),
    );
  return f.get(learned);
}
