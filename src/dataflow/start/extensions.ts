import { Fault } from '../runtime/fault.js';
import { Presence } from '../runtime/memory.js';
import { ADDRESS_SPACE, pack, Type } from '../runtime/values.js';
import { ABSENT, type Instruction, inRegister, Op, type Operand, Register } from './instructions.js';
import { Cargo, Role } from './messages.js';
import type { Pipeline } from './pipeline.js';

const DATA_FRAME: Operand = inRegister(Register.dFP);
const HANDLER_FRAME: Operand = inRegister(Register.sFP);

function currentFrame({ registers, role }: Pipeline): number {
  return registers.frame(role === Role.data ? DATA_FRAME : HANDLER_FRAME);
}

/** A message to a frame goes to its node's synchronisation coprocessor, and one to a cell to the memory's. */
function start({ engine, registers, node }: Pipeline, { a, b, c }: Instruction): void {
  const isCell = registers.typeOf(b) === Type.address;
  const address = isCell ? registers.cell(b) : registers.frame(b);
  const role = isCell ? Role.memory : Role.sync;
  const handler = registers.label(a);
  engine.send(
    node,
    engine.messages.create(role, Cargo.value, engine.latest, handler, address, registers.typeOf(c), registers.read(c)),
  );
}

function post({ engine, node, role }: Pipeline, thread: number, frame: number): void {
  if (role === Role.data)
    throw new Fault("only a handler can 'post' or 'join'", "a thread reaches a handler with 'start'");
  if (engine.runtime.memory.home[frame] !== node)
    throw new Fault('this frame is on another node', "reach it with 'start'");
  engine.send(node, engine.messages.create(Role.data, Cargo.value, engine.latest, thread, frame, Type.void, 0));
}

function join(pipeline: Pipeline, { a, b, c }: Instruction): void {
  const { registers, engine } = pipeline;
  const { memory } = engine.runtime;
  const counter = pipeline.slot(a);
  const count = (memory.presence[counter] === Presence.full ? memory.value[counter] : 0) + 1;
  const succeeds = count >= registers.integer(b);
  memory.write(counter, Type.int, succeeds ? 0 : count);
  if (succeeds) post(pipeline, registers.label(c), counter - a.offset);
  else engine.failedJoins++;
}

/** A split-phase access: `value` goes with a store, and the reply goes to the handler `reply` in the current frame. */
function request(pipeline: Pipeline, op: Op, pointer: Operand, value: Operand | undefined, reply: Operand): void {
  const { engine, registers } = pipeline;
  const { messages } = engine;
  const cargo = (value ? Cargo.value : 0) | (reply === ABSENT ? 0 : Cargo.continuation);
  const handler = (cargo === Cargo.both ? engine.acknowledgingHandlers : engine.handlers)[op];
  const type = registers.typeOf(value ?? ABSENT);
  const token = messages.create(
    Role.memory,
    cargo,
    engine.latest,
    handler,
    registers.cell(pointer),
    type,
    registers.read(value ?? ABSENT),
  );
  if (reply !== ABSENT) messages.setReply(token, registers.label(reply), currentFrame(pipeline));
  engine.send(pipeline.node, token);
}

function allocate({ engine, registers, node }: Pipeline, { n, a, b }: Instruction): void {
  const block = n < 0 ? engine.runtime.entryOf(registers.read(b)) : n;
  const frame = engine.manager.open(block, node, registers.typeOf(b), registers.read(b));
  registers.set(a.register, Type.tag, n < 0 ? pack(frame, engine.inlets[block]) : frame);
}

/** The instructions of the remote-memory coprocessor that look at presence bits. */
function usePresence(pipeline: Pipeline, { op, a, b, c }: Instruction): void {
  const { engine, registers } = pipeline;
  const { memory } = engine.runtime;
  const cell = registers.cell(a);
  if (op === Op.fill) engine.structures.store(cell, registers.typeOf(b), registers.read(b));
  else if (op === Op.offer) engine.structures.put(cell, registers.typeOf(b), registers.read(b));
  else if (op === Op.clear) memory.presence[cell] = Presence.empty;
  else if (op === Op.defer) {
    const reader = engine.messages.create(
      Role.memory,
      Cargo.both,
      engine.latest,
      engine.resumeHandler,
      cell,
      Type.void,
      0,
    );
    engine.messages.setReply(reader, registers.label(b), registers.frame(c));
    engine.structures.fetch(cell, reader);
  } else if (memory.presence[cell] === Presence.full) pipeline.pc = registers.label(b);
}

/** What *T adds to a conventional processor: messages, synchronisation, and requests for frames. */
export function executeExtension(pipeline: Pipeline, instruction: Instruction): void {
  const { engine, registers } = pipeline;
  const { op, a, b, c } = instruction;
  if (op === Op.falloc || op === Op.ffree || op === Op.admit || op === Op.retire)
    pipeline.owed = engine.manager.charge();
  switch (op) {
    case Op.start:
      start(pipeline, instruction);
      break;
    case Op.post:
      post(pipeline, registers.label(a), registers.frame(b));
      break;
    case Op.join:
      join(pipeline, instruction);
      break;
    case Op.rload:
    case Op.iload:
    case Op.take:
      // The paper's Figure 6 gives the label first, and its examples the pointer.
      if (registers.typeOf(a) === Type.tag) request(pipeline, op, b, undefined, a);
      else request(pipeline, op, a, undefined, b);
      break;
    case Op.rstore:
    case Op.istore:
    case Op.put:
      if (op === Op.put)
        engine.cluster.nodes[pipeline.node].continuations.notePut(
          currentFrame(pipeline),
          registers.cell(a),
          registers.read(b),
        );
      request(pipeline, op, a, b, c);
      break;
    case Op.link:
      registers.set(a.register, Type.tag, pack(currentFrame(pipeline), registers.label(b)));
      break;
    case Op.entry:
      registers.set(a.register, Type.tag, registers.read(b) + c.value * ADDRESS_SPACE);
      break;
    case Op.falloc:
      allocate(pipeline, instruction);
      break;
    case Op.ffree:
      engine.manager.release(currentFrame(pipeline));
      break;
    case Op.admit: {
      const frame = currentFrame(pipeline);
      engine.manager.admit(
        engine.messages.create(
          Role.sync,
          Cargo.value,
          engine.latest,
          registers.label(b),
          frame,
          registers.typeOf(a),
          registers.read(a),
        ),
      );
      break;
    }
    case Op.retire:
      registers.set(a.register, Type.bool, engine.manager.retire(currentFrame(pipeline)) ? 1 : 0);
      break;
    case Op.end:
      throw new Fault('the program runs past its last instruction', "end every thread and handler with 'next'");
    default:
      usePresence(pipeline, instruction);
  }
}
