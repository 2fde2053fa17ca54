import { awaited, type Draft } from './draft.js';
import { REGISTERS } from './instructions.js';

interface Life {
  readonly first: number;
  last: number;
  /** How many points of suspension or ending lie before its definition. */
  readonly stretch: number;
}

/**
 * Gives a register to each variable that lives between two points at which its continuation may suspend or end,
 * as long as registers last. `inFrame` variables are written from outside, so they cannot have one.
 */
export function assignRegisters(drafts: readonly Draft[], inFrame: (variable: number) => boolean): Map<number, number> {
  const lives = new Map<number, Life>();
  const barred = new Set(drafts.flatMap(awaited));
  let stretch = 0;
  for (const [at, draft] of drafts.entries()) {
    if (awaited(draft).length > 0) stretch++;
    for (const operand of [draft.a, draft.b, draft.to].filter((candidate) => 'variable' in candidate)) {
      const life = lives.get(operand.variable) ?? { first: at, last: at, stretch };
      life.last = at;
      lives.set(operand.variable, life);
      if (life.stretch !== stretch) barred.add(operand.variable);
    }
    if (draft.stops) stretch++;
  }
  const registers = new Map<number, number>();
  const busyUntil: number[] = new Array(REGISTERS).fill(0);
  for (const [variable, { first, last }] of lives) {
    const register = busyUntil.findIndex((until) => until <= first);
    if (register < 0 || barred.has(variable) || inFrame(variable)) continue;
    registers.set(variable, register);
    busyUntil[register] = last;
  }
  return registers;
}
