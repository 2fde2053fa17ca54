// Compiled code is trusted. These are the checks that keep a mistake in assembly code from going unseen.
import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { addressPart, highPart, Type } from '../runtime/values.js';
import type { Datapath, Surroundings } from './datapath.js';
import { type Instruction, Mode, Opcode } from './instructions.js';

export function checkFrame({ memory }: Runtime, frame: number): void {
  if (memory.presence[frame] !== Presence.full) throw new Fault('this frame has been released');
}

export function checkInstruction({ runtime, code }: Surroundings, datapath: Datapath, instruction: Instruction): void {
  const { memory, heap, frames } = runtime;
  const { opcode, to, a, b, n } = instruction;
  const { frame } = datapath;
  checkFrame(runtime, frame);
  for (const { mode, index } of [a, b]) {
    if (mode === Mode.frame && memory.presence[frame + index] !== Presence.full) {
      throw new Fault(`slot [${index}] is empty`, `write [${index}]? to wait for it`);
    }
  }
  if (opcode === Opcode.reset && memory.presence[frame + to.index] === Presence.waiting) {
    throw new Fault(`a continuation is suspended in slot [${to.index}]`);
  }
  const [type, value] = [datapath.typeOf(a), datapath.read(a)];
  const need = (wanted: Type, words: string): void => {
    if (type !== wanted) throw new Fault(`type error: expected ${words}, not ${heap.describe(type, value)}`);
  };
  const isLoad = opcode === Opcode.loadFrameIndex || opcode === Opcode.takeFrameIndex;
  if (opcode === Opcode.store || opcode === Opcode.put || (isLoad && n < 0)) need(Type.address, 'an address');
  if (opcode !== Opcode.moveRemote) return;
  need(Type.tag, 'a frame or a link');
  checkFrame(runtime, addressPart(value));
  const { name, size } = code.blocks[frames.blockOf(addressPart(value))];
  const slot = highPart(value) + n;
  if (slot < 1 || slot >= size) throw new Fault(`a frame of '${name}' has no slot [${slot}]`);
}
