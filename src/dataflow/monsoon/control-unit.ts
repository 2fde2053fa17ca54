import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { Structures } from '../runtime/structures.js';
import { pack, Type } from '../runtime/values.js';
import { type Image, left } from './code.js';
import { ControlOp } from './controls.js';
import type { Datapath } from './datapath.js';
import { type MonsoonProcessor, XA, XB } from './processor.js';
import { Rings } from './rings.js';

/** The machine control unit: the exception registers, and the steps of the run-time system. */
export class ControlUnit {
  readonly rings: Rings;
  /** Takers wait here, at the memory, with the instruction that made the request in their `extra`. */
  readonly structures: Structures;
  private readonly replies: number[] = [];

  constructor(
    private readonly path: Datapath,
    private readonly image: Image,
    private readonly runtime: Runtime,
  ) {
    this.rings = new Rings(path, image, runtime);
    this.structures = new Structures(runtime.heap, runtime.tokens, runtime.statistics, (taker) =>
      this.replies.push(taker),
    );
  }

  operate(op: ControlOp, pe: MonsoonProcessor): void {
    const { path, runtime } = this;
    const { threads } = pe;
    const { s } = this.image.instructions[path.site];
    switch (op) {
      case ControlOp.getA:
      case ControlOp.getB: {
        const register = op === ControlOp.getA ? XA : XB;
        path.yType = threads.typeOf(register);
        path.y = threads.valueIn(register);
        break;
      }
      case ControlOp.takeFrame:
        path.y = this.open(s < 0 ? runtime.entryOf(path.a) : s, runtime.place(pe.id));
        path.yType = Type.tag;
        break;
      case ControlOp.giveFrame:
        if (runtime.memory.presence[path.frame] !== Presence.full) throw new Fault('this frame is already released');
        runtime.frames.release(path.frame, this.image.segments[runtime.frames.blockOf(path.frame)].frameSize);
        break;
      case ControlOp.takeHeap:
        path.y = runtime.alu.apply(s, threads.typeOf(XA), threads.valueIn(XA), threads.typeOf(XB), threads.valueIn(XB));
        path.yType = runtime.alu.type;
        break;
      case ControlOp.extendRing:
        this.rings.extend(path.frame, pe);
        break;
      case ControlOp.secondWrite:
        throw runtime.heap.secondWrite(path.frame);
      default:
        this.serveMutable(op, pe);
    }
  }

  /** The tag of a new activation's first instruction. */
  open(block: number, node: number): number {
    const { entry, frameSize, ring } = this.image.segments[block];
    const frame = this.runtime.frames.allocate(block, frameSize, node);
    if (ring) this.rings.begin(frame, this.runtime.boundOf(ring.facts, this.path.aType, this.path.a), frame);
    return pack(frame, left(entry));
  }

  private serveMutable(op: ControlOp, pe: MonsoonProcessor): void {
    const { path, structures } = this;
    if (op === ControlOp.put) structures.put(path.frame, path.aType, path.a);
    else {
      const taker = path.tokenFor(path.aType, path.a, Type.void, 0);
      this.runtime.tokens.extra[taker] = path.site;
      structures.take(path.frame, taker);
    }
    const reply = this.replies.pop();
    if (reply !== undefined) path.post(reply, pe);
  }
}
