import { inRegister, type Operand, Register } from './instructions.js';

/** The general registers that hold values. One more, the first, is for scratch. */
export const CACHED_REGISTERS = 26;

/** How the cache moves a value between a register and the frame. */
interface Spiller {
  load(register: Operand, value: number): void;
  store(register: Operand, value: number): void;
}

/** Which values a thread has in registers. A value goes to the frame only if it has readers left when it must leave. */
export class RegisterCache {
  /** The least recently used comes first. */
  private held: Map<number, number> = new Map();
  /** For each value that is only in a register, how many inputs have yet to read it. */
  private readonly unsaved: Map<number, number> = new Map();

  constructor(private readonly spiller: Spiller) {}

  read(value: number): Operand {
    const known = this.held.get(value);
    this.held.delete(value);
    const register = known ?? this.vacate();
    this.held.set(value, register);
    if (known === undefined) this.spiller.load(inRegister(register), value);
    this.consume(value);
    return inRegister(register);
  }

  /** Counts a reader that needs only to come later. */
  consume(value: number): void {
    const readers = this.unsaved.get(value);
    if (readers !== undefined) this.unsaved.set(value, readers - 1);
  }

  define(value: number, readers: number): Operand {
    const register = this.vacate();
    this.held.set(value, register);
    this.unsaved.set(value, readers);
    return inRegister(register);
  }

  saveAll(): void {
    for (const [value, register] of this.held) this.save(value, register);
  }

  /** Writes the arms of a conditional. Afterwards the cache holds what every arm leaves in the same register. */
  branch(arms: readonly (() => void)[]): void {
    const before = this.held;
    const [first, ...others] = arms.map((write) => {
      this.held = new Map(before);
      write();
      return this.held;
    });
    this.held = new Map([...first].filter(([value, register]) => others.every((held) => held.get(value) === register)));
  }

  private save(value: number, register: number): void {
    if (this.unsaved.get(value)) this.spiller.store(inRegister(register), value);
    this.unsaved.delete(value);
  }

  private vacate(): number {
    if (this.held.size < CACHED_REGISTERS) {
      const taken = new Set(this.held.values());
      let register = Register.general + 1;
      while (taken.has(register)) register++;
      return register;
    }
    const [[value, register]] = this.held;
    this.save(value, register);
    this.held.delete(value);
    return register;
  }
}
