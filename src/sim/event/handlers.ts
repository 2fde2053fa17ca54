import { WasmFunction } from '../../wasm/function.js';
import { I32, MemoryOp, Op } from '../../wasm/opcodes.js';
import { type Assembly, loadRow, loadWord, storeRow, storeWord } from '../assembly.js';
import { type Branch, type Routing, SLOTS_PER_WORD, type Slot, type StageWords } from './routing.js';

/** A net with more branches has them in functions of their own, since the size of a function is limited. */
const MOST_INLINE_BRANCHES = 256;

/** Writes what an event does to the machines that it reaches. None of it branches. */
class BranchWriter {
  private readonly before: number;
  private readonly after: number;

  /** `sign` is the local that says which way the net is going. */
  constructor(
    readonly f: WasmFunction,
    readonly sign: number,
    private readonly schedule: number,
  ) {
    this.before = f.local(I32);
    this.after = f.local(I32);
  }

  /** Pushes the word at an address, which it also leaves in `local`, and negates it in memory. */
  takeAndNegate(address: number, local: number): WasmFunction {
    const { f } = this;
    return storeWord(f, address, () => loadWord(f.i32(0), address).tee(local).op(Op.i32Sub)).get(local);
  }

  /** Toggles the slot of each machine whose output changes: a second change cancels the first. */
  write(branches: readonly Branch[]): void {
    const { f } = this;
    const wordOf = (i: number): number => Math.floor(branches[i].slot / SLOTS_PER_WORD);
    for (let i = 0; i < branches.length; ) {
      const word = wordOf(i);
      storeWord(f, this.schedule + 4 * word, () => {
        loadWord(f, this.schedule + 4 * word);
        for (; i < branches.length && wordOf(i) === word; i++) {
          this.passes(branches[i]);
          f.i32(branches[i].slot % SLOTS_PER_WORD)
            .op(Op.i32Shl)
            .op(Op.i32Xor);
        }
      });
    }
  }

  /** Moves a machine, and pushes 1 if its output changes. */
  private passes({ rule, state, step, shared }: Branch): void {
    const { f, before, after } = this;
    if (rule === 'parity') {
      f.i32(1);
      return;
    }
    storeWord(f, state, () => {
      loadWord(f, state)
        .tee(before)
        .get(this.sign)
        .i32(Math.abs(step))
        .op(Op.i32Mul)
        .op(step < 0 ? Op.i32Sub : Op.i32Add);
      for (const coordinate of shared) this.takeAndNegate(coordinate, after).op(Op.i32Add);
      f.tee(after);
    });
    if (rule === 'table') f.get(before).memory(MemoryOp.i32Load8U).get(after).memory(MemoryOp.i32Load8U).op(Op.i32Xor);
    else if (Math.abs(step) === 1) f.get(before).get(after).op(Op.i32Add).i32(1).op(Op.i32Eq);
    else f.get(before).op(Op.i32Eqz).get(after).op(Op.i32Eqz).op(Op.i32Xor);
  }
}

/** Compiles each net's event into code of its own. An event inverts, in the net's sinks, the lanes set in `lanes`. */
export class Handlers {
  private readonly functions: number[];

  constructor(
    private readonly assembly: Assembly,
    private readonly routing: Routing,
    private readonly lanes: number,
  ) {
    this.functions = routing.words.map((slots, word) => assembly.add(this.wordFunction(slots, word)));
  }

  /** Writes code that handles all the events of a stage, in order. */
  drain(f: WasmFunction, { first, end }: StageWords): void {
    for (let word = first; word < end; word++) {
      loadWord(f, this.routing.schedule + 4 * word).when(() => f.call(this.functions[word]));
    }
  }

  /** Handles the events in one word of the schedule, lowest first, including those that they add to it. */
  private wordFunction(slots: readonly Slot[], word: number): WasmFunction {
    const f = new WasmFunction(undefined, []);
    const address = this.routing.schedule + 4 * word;
    const pending = f.local(I32);
    const writer = new BranchWriter(f, f.local(I32), this.routing.schedule);
    loadWord(f, address).set(pending);
    return f.loop(() => {
      storeWord(f, address, () => f.get(pending).get(pending).i32(1).op(Op.i32Sub).op(Op.i32And));
      f.switch(
        slots.length,
        () => f.get(pending).op(Op.i32Ctz),
        (index, depth) => {
          this.handle(writer, slots[index]);
          loadWord(f, address).tee(pending).brIf(depth).op(Op.return);
        },
      );
    });
  }

  private handle(writer: BranchWriter, { sign, branches, sinks }: Slot): void {
    const { f } = writer;
    if (branches.some(({ rule }) => rule !== 'parity')) writer.takeAndNegate(sign, writer.sign).op(Op.drop);
    for (const sink of sinks) storeRow(f, sink, () => loadRow(loadRow(f, sink), this.lanes).op(Op.v128Xor));
    if (branches.length <= MOST_INLINE_BRANCHES) {
      writer.write(branches);
      return;
    }
    for (let first = 0; first < branches.length; first += MOST_INLINE_BRANCHES) {
      const part = new BranchWriter(new WasmFunction(undefined, [I32]), 0, this.routing.schedule);
      part.write(branches.slice(first, first + MOST_INLINE_BRANCHES));
      f.get(writer.sign).call(this.assembly.add(part.f));
    }
  }
}
