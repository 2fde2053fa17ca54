import type { Random } from '../../src/base/random.js';

const OTHER_GATE: Readonly<Record<string, string>> = { AND: 'OR', OR: 'NOR', NAND: 'AND', NOR: 'NAND', NOT: 'BUFF' };

/** A circuit in bench format with one gate of another kind, one pin on another net, or one register loading another. */
export function mutateBench(text: string, kind: 'gate' | 'pin' | 'register', random: Random): string {
  const statements = [...text.matchAll(/^(\S+) *= *(\w+)\((.*)\)/gm)];
  const registers = statements.filter(([, , gate]) => gate === 'DFF');
  const gates = statements.filter(([, , gate]) => gate in OTHER_GATE);
  const { 0: whole, 1: net, 2: gate, 3: pins, index } = random.pick(kind === 'register' ? registers : gates);
  const inputs = pins.split(',').map((pin) => pin.trim());
  // A pin that moves to a register cannot close a loop of gates.
  if (kind !== 'gate') inputs[random.below(inputs.length)] = random.pick(kind === 'pin' ? registers : gates)[1];
  const changed = `${net} = ${kind === 'gate' ? OTHER_GATE[gate] : gate}(${inputs.join(', ')})`;
  return text.slice(0, index) + changed + text.slice(index + whole.length);
}
