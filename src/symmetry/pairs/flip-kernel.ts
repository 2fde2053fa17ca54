import { WasmFunction } from '../../wasm/function.js';
import { I32, MemoryOp, Op, V128 } from '../../wasm/opcodes.js';
import { HALVES, NODE_BYTES, NODES, Node, Slot, TAP_BYTES, Tap } from './layout.js';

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

export function evaluateKernel(): WasmFunction {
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
export function flipKernel(): WasmFunction {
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
