import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { addressPart, pack, Type } from '../runtime/values.js';
import { type Image, left, type Ring } from './code.js';
import { RingWord, Wired } from './controls.js';
import type { FormToken } from './form-token.js';
import type { MonsoonProcessor } from './processor.js';

/**
 * The run-time system's part in k-bounded loops. A ring has k + 1 frames: k for iterations under way, and one for the
 * predicate of the next. It is built a frame at a time as the first iterations need them, so a short loop stays cheap.
 */
export class Rings {
  constructor(
    private readonly formToken: FormToken,
    private readonly image: Image,
    private readonly runtime: Runtime,
  ) {}

  /** Prepares a frame that has no successor yet. */
  begin(frame: number, room: number, close: number, position: number = 0): void {
    const { memory, frames } = this.runtime;
    memory.write(frame + RingWord.room, Type.int, room);
    memory.write(frame + RingWord.position, Type.int, position);
    memory.write(frame + RingWord.close, Type.address, close);
    memory.presence[frame + RingWord.next] = Presence.deferred;
    // Constants come as requests, which are routed by the word that they name.
    const { frameSize } = this.image.segments[frames.blockOf(frame)];
    memory.home.fill(memory.home[frame], frame, frame + frameSize);
  }

  /** An instruction of a frame's loop, to take the blame if the ring cannot grow. */
  siteOf(frame: number): number {
    return this.image.segments[this.runtime.frames.blockOf(frame)].entry;
  }

  /** Gives a frame a successor: a new frame with the same constants, or else the frame that closes the ring. */
  extend(frame: number, pe: MonsoonProcessor): void {
    const { formToken, runtime } = this;
    const { memory, frames, tokens } = runtime;
    const block = frames.blockOf(frame);
    const { entry, frameSize, ring } = this.image.segments[block];
    if (!ring) return;
    const tag = pack(frame, left(entry));
    const room = memory.value[frame + RingWord.room];
    const close = memory.value[frame + RingWord.close];
    if (room === 0 || !this.holdsPredicate(frame)) {
      formToken.post(tokens.create(ring.previous, close, Type.tag, tag), pe);
      return;
    }
    const position = memory.value[frame + RingWord.position] + 1;
    const next = frames.allocate(block, frameSize, ring.facts.spread ? runtime.placeIteration(pe.id, position) : pe.id);
    this.begin(next, room - 1, close, position);
    formToken.post(formToken.request(Wired.write, next + RingWord.previous, Type.tag, tag), pe);
    for (let word: number = RingWord.constants; word < RingWord.constants + ring.constants; word++) {
      formToken.post(
        formToken.request(Wired.write, next + word, memory.type[frame + word], memory.value[frame + word]),
        pe,
      );
    }
    // Posted tokens keep their order, so the frame announces itself only once its constants are in place.
    formToken.post(tokens.create(ring.announce, next, Type.void, 0), pe);
  }

  /** The frames whose predicate waits for the next frame to come free. */
  stalled(): (Ring & { readonly frame: number })[] {
    const { memory, frames } = this.runtime;
    return frames.inUse().flatMap((frame) => {
      const { ring } = this.image.segments[frames.blockOf(frame)];
      const waits = ring && memory.presence[frame + RingWord.next] === Presence.waiting && this.holdsPredicate(frame);
      return waits ? [{ ...ring, frame }] : [];
    });
  }

  /** Opens the ring after a stalled frame, with room for as many frames again. Gives the token that extends it. */
  reopen(frame: number): number {
    const { memory, tokens } = this.runtime;
    const before = (member: number): number => addressPart(memory.value[member + RingWord.previous]);
    let successor = frame;
    let size = 1;
    for (; before(successor) !== frame; size++) successor = before(successor);
    memory.presence[successor + RingWord.previous] = Presence.empty;
    memory.value[frame + RingWord.room] = size;
    memory.value[frame + RingWord.close] = successor;
    return tokens.create(left(Wired.ring), frame, Type.void, 0);
  }

  /** Otherwise the token that waits there is the one that takes the ring apart. */
  private holdsPredicate(frame: number): boolean {
    return this.runtime.memory.type[frame + RingWord.next] !== Type.tag;
  }
}
