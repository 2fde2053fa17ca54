import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { Structures } from '../runtime/structures.js';
import { pack, Type } from '../runtime/values.js';
import { type Image, left } from './code.js';
import { ControlOp } from './controls.js';
import type { FormToken } from './form-token.js';
import type { Latches } from './latches.js';
import { PresenceWords } from './presence-words.js';
import { type MonsoonProcessor, XA, XB } from './processor.js';
import { Rings } from './rings.js';

/** The machine control unit: the exception registers, and the steps of the run-time system. */
export class ControlUnit {
  readonly rings: Rings;
  /** Takers wait here, at the memory, with the instruction that made the request in their `extra`. */
  readonly structures: Structures;
  private readonly presenceWords: PresenceWords;
  private readonly replies: number[] = [];

  constructor(
    private readonly latches: Latches,
    private readonly formToken: FormToken,
    private readonly image: Image,
    private readonly runtime: Runtime,
  ) {
    this.rings = new Rings(formToken, image, runtime);
    this.presenceWords = new PresenceWords(latches, image, runtime);
    this.structures = new Structures(runtime.heap, runtime.tokens, runtime.statistics, (taker) =>
      this.replies.push(taker),
    );
  }

  operate(op: ControlOp, pe: MonsoonProcessor): void {
    const { latches, runtime } = this;
    const { threads } = pe;
    const { s } = this.image.instructions[latches.site];
    latches.yType = latches.aType;
    latches.y = latches.a;
    switch (op) {
      case ControlOp.getA:
      case ControlOp.getB: {
        const register = op === ControlOp.getA ? XA : XB;
        latches.yType = threads.typeOf(register);
        latches.y = threads.valueIn(register);
        break;
      }
      case ControlOp.takeFrame: {
        const block = s < 0 ? runtime.entryOf(latches.a) : s;
        latches.y = this.open(block, runtime.place(pe.id, this.image.segments[block].ring?.facts));
        latches.yType = Type.tag;
        break;
      }
      case ControlOp.giveFrame:
        if (runtime.memory.presence[latches.frame] !== Presence.full) throw new Fault('this frame is already released');
        runtime.frames.release(latches.frame, this.image.segments[runtime.frames.blockOf(latches.frame)].frameSize);
        break;
      case ControlOp.takeHeap:
        latches.y = runtime.alu.apply(
          s,
          threads.typeOf(XA),
          threads.valueIn(XA),
          threads.typeOf(XB),
          threads.valueIn(XB),
        );
        latches.yType = runtime.alu.type;
        break;
      case ControlOp.extendRing:
        latches.site = this.rings.siteOf(latches.frame);
        this.rings.extend(latches.frame, pe);
        break;
      case ControlOp.getStatus:
        threads.culprit();
        latches.yType = Type.int;
        latches.y = threads.causes[threads.thread];
        break;
      case ControlOp.getPresence:
        this.presenceWords.read(s >> 1, pe.id);
        break;
      case ControlOp.setPresence:
        this.presenceWords.write(s >> 1, pe.id);
        break;
      case ControlOp.secondWrite:
        throw runtime.heap.secondWrite(latches.frame);
      default:
        this.serveMutable(op, pe);
    }
  }

  /** The tag of a new activation's first instruction. */
  open(block: number, node: number): number {
    const { entry, frameSize, ring } = this.image.segments[block];
    const frame = this.runtime.frames.allocate(block, frameSize, node);
    if (ring) this.rings.begin(frame, this.runtime.boundOf(ring.facts, this.latches.aType, this.latches.a), frame);
    return pack(frame, left(entry));
  }

  private serveMutable(op: ControlOp, pe: MonsoonProcessor): void {
    const { latches, structures } = this;
    if (op === ControlOp.put) structures.put(latches.frame, latches.aType, latches.a);
    else {
      const taker = this.formToken.toY();
      this.runtime.tokens.extra[taker] = latches.site;
      structures.take(latches.frame, taker);
    }
    const reply = this.replies.pop();
    if (reply !== undefined) this.formToken.post(reply, pe);
  }
}
