// The two ways in which events enter a circuit: by comparing its sources with the step before, or from a block's rows.
import type { Net } from '../../netlist/model.js';
import type { StepModel } from '../../netlist/step-model.js';
import { WasmFunction } from '../../wasm/function.js';
import { I32, MemoryOp, Op, V128 } from '../../wasm/opcodes.js';
import {
  Assembly,
  callBack,
  copyRows,
  forEachRow,
  LANES,
  loadRow,
  loadWord,
  nextLane,
  ROW_BYTES,
  runningParity,
  storeRow,
  storeWord,
  zeroRow,
} from '../assembly.js';
import { blockLayout, type Kernel, newRows, type Rows, resultLiterals, type Sink, sinksAt } from '../kernel.js';
import type { LogicWriter } from '../stepper.js';
import { gateCircuit } from './gate-circuit.js';
import { Handlers } from './handlers.js';
import type { Partition } from './machines.js';
import { type Routing, routeEvents, type Slot } from './routing.js';

const ALL_LANES: Uint8Array = new Uint8Array(ROW_BYTES).fill(0xff);

function prepare(
  assembly: Assembly,
  model: StepModel,
  stages: readonly (readonly Sink[])[],
  partition: Partition,
): Routing {
  const circuit = gateCircuit(model, stages);
  for (const { literal, address } of circuit.sinks) {
    if (circuit.initial(literal)) assembly.preset(address, ALL_LANES);
  }
  return routeEvents(assembly, circuit, partition(circuit), stages.length);
}

/** Schedules those of a word's sources that differ from when it last ran. */
function sourceScanner(assembly: Assembly, slots: readonly Slot[], sourceRows: Int32Array, word: number): WasmFunction {
  const f = new WasmFunction(undefined, []);
  const [earlier, values] = [assembly.rows(1), f.local(I32)];
  f.i32(0);
  for (const [bit, { net }] of slots.entries())
    loadWord(f, sourceRows[net])
      .i32(1 << bit)
      .op(Op.i32And)
      .op(Op.i32Or);
  f.set(values);
  storeWord(f, word, () => loadWord(f, earlier).get(values).op(Op.i32Xor));
  return storeWord(f, earlier, () => f.get(values));
}

/** Evaluates only what changed since the step before. All lanes must hold the same values. */
export function eventLogic(partition: Partition): LogicWriter {
  return (assembly, { model, sourceRows, stages }) => {
    const routing = prepare(assembly, model, stages, partition);
    const handlers = new Handlers(assembly, routing, assembly.data(ALL_LANES));
    const f = new WasmFunction(undefined, []);
    for (const [index, stage] of routing.stages.entries()) {
      if (index > 0) callBack(f, 'readMemory', index - 1);
      for (let word = stage.first; word < stage.machines; word++) {
        f.call(assembly.add(sourceScanner(assembly, routing.words[word], sourceRows, routing.schedule + 4 * word)));
      }
      handlers.drain(f, stage);
    }
    return assembly.add(f);
  };
}

/** Takes an input's offset among the rows, a word's address and a bit; sets the bit in each lane's copy where it changes. */
function toggleScatterer(assembly: Assembly, inputs: Rows, carries: Rows, laneStride: number): WasmFunction {
  const f = new WasmFunction(undefined, [I32, I32, I32]);
  const [row, word, bit] = [0, 1, 2];
  const [wave, toggles, at, changes] = [f.local(V128), f.local(I32), f.local(I32), assembly.rows(1)];
  storeRow(f, changes, () => {
    f.get(row).memory(MemoryOp.v128Load, carries.address).get(row).memory(MemoryOp.v128Load, inputs.address).tee(wave);
    f.middleHalves().i32(63).op(Op.i64x2ShrU).get(wave).i32(1).op(Op.i64x2Shl).op(Op.v128Or).get(wave).op(Op.v128Xor);
  });
  for (let lane = 0; lane < LANES; lane += 32) {
    loadWord(f, changes + lane / 8).tee(toggles);
    f.when(() =>
      f.loop(() => {
        f.get(toggles)
          .op(Op.i32Ctz)
          .i32(lane)
          .op(Op.i32Add)
          .i32(laneStride)
          .op(Op.i32Mul)
          .get(word)
          .op(Op.i32Add)
          .tee(at);
        f.get(at).memory(MemoryOp.i32Load).get(bit).op(Op.i32Or).memory(MemoryOp.i32Store);
        f.get(toggles).get(toggles).i32(1).op(Op.i32Sub).op(Op.i32And).tee(toggles).brIf(0);
      }),
    );
  }
  return f;
}

/**
 * A kernel for a circuit without state, whose work follows the number of events even at the ports. The changes in a
 * block's input rows are dealt to one schedule for each vector; an output's row gathers changes, and is summed at last.
 */
export function compileToggles(model: StepModel, partition: Partition, watched: readonly Net[]): Kernel {
  const assembly = new Assembly();
  const literals = resultLiterals(model, watched);
  const layout = blockLayout(assembly, model, literals.length);
  const { inputs, results } = layout;
  const routing = prepare(assembly, model, [sinksAt(results, literals)], partition);
  const [stage] = routing.stages;
  const [carries, laneRow] = [newRows(assembly, inputs.count), assembly.rows(1)];
  const handlers = new Handlers(assembly, routing, laneRow);
  const laneStride = 4 * stage.machines;
  const dealt = newRows(assembly, (LANES * laneStride) / ROW_BYTES);
  const scatter = assembly.add(toggleScatterer(assembly, inputs, carries, laneStride));
  const positions = new Map(model.inputLiterals.map((literal, position) => [literal >> 1, position]));

  const f = new WasmFunction('block', [I32], [I32]);
  const [count, vector, wave] = [0, f.local(I32), f.local(V128)];
  const updateResults = (change: () => void): void =>
    forEachRow(f, results.count, (row) => {
      f.get(row).memory(MemoryOp.v128Load, results.address).set(wave);
      change();
      f.get(row).get(wave).memory(MemoryOp.v128Store, results.address);
    });
  forEachRow(f, dealt.count, (row) => zeroRow(f.get(row)).memory(MemoryOp.v128Store, dealt.address));
  for (const [word, slots] of routing.words.slice(0, stage.machines).entries()) {
    for (const [bit, { net }] of slots.entries()) {
      const position = positions.get(net);
      if (position !== undefined)
        f.i32(position * ROW_BYTES)
          .i32(dealt.address + 4 * word)
          .i32(1 << bit)
          .call(scatter);
    }
  }
  copyRows(f, inputs.address, carries.address, inputs.count);
  // An output's last value becomes a change from 0 in its first lane.
  updateResults(() => zeroRow(f.get(wave)).middleHalves().i32(63).op(Op.i64x2ShrU).set(wave));
  storeRow(f, laneRow, () => f.v128([1, 0, 0, 0]));
  f.upTo(vector, count, 1, () => {
    for (let offset = 0; offset < laneStride; offset += 4) {
      storeWord(f, routing.schedule + offset, () => {
        f.get(vector)
          .i32(laneStride)
          .op(Op.i32Mul)
          .memory(MemoryOp.i32Load, dealt.address + offset);
      });
    }
    handlers.drain(f, stage);
    loadRow(f, laneRow).set(wave);
    storeRow(f, laneRow, () => nextLane(f, wave));
  });
  updateResults(() => runningParity(f, wave));
  assembly.add(f.get(count));
  return { image: assembly.finish(), layout, stateless: true, carries };
}
