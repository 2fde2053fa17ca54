import { setText } from '../quanta/plan.js';
import { Operator } from '../runtime/operators.js';
import { literalText } from '../runtime/values.js';
import { type HybridCode, type Instruction, Mode, Opcode, type Place } from './instructions.js';

function placeText(operand: Place, { shapes }: HybridCode): string[] {
  switch (operand.mode) {
    case Mode.none:
      return [];
    case Mode.immediate:
      return [`#${literalText(operand, shapes)}`];
    case Mode.register:
      return [`r${operand.index}`];
    default:
      return [`[${operand.index}]${operand.mode === Mode.suspensive ? '?' : ''}`];
  }
}

function operandsOf({ opcode, n, ...places }: Instruction, code: HybridCode): string[] {
  const [to, a, b] = [places.to, places.a, places.b].map((operand) => placeText(operand, code));
  switch (opcode) {
    case Opcode.moveRemote:
      return [`${a}+${n}`, ...b];
    case Opcode.branch:
    case Opcode.branchFalse:
    case Opcode.continue:
      return [...a, String(n)];
    case Opcode.link:
      return [...to, `[${n}]`];
    case Opcode.getContext:
      return [...to, ...(n < 0 ? [] : [code.blocks[n].name]), ...a];
    default:
      return [...to, ...a, ...b];
  }
}

/** The result comes first. `[3]` is a frame slot, `[3]?` a suspensive read of it, `r1` a register, `#2` an immediate. */
export function instructionText(instruction: Instruction, code: HybridCode): string {
  const { opcode, n, stops } = instruction;
  const name = opcode === Opcode.compute ? Operator[n] : Opcode[opcode].replace(/[A-Z]/g, '-$&');
  return `${name.toUpperCase()} ${operandsOf(instruction, code).join(', ')}`.trimEnd() + (stops ? '; stop' : '');
}

export function listing(code: HybridCode): string {
  const { instructions, blocks, quanta } = code;
  const texts = blocks.map(({ name, kind, entry, size }, number) => {
    const lines = instructions.slice(entry, blocks[number + 1]?.entry).flatMap((instruction, offset) => {
      const set = quanta.get(entry + offset);
      const line = `${String(entry + offset).padStart(6)}  ${instructionText(instruction, code)}`;
      return set ? [code.method === 'dependence-sets' ? `  quantum ${setText(set)}` : '  quantum', line] : [line];
    });
    return [`${kind} ${name} (frame of ${size})`, ...lines].join('\n');
  });
  return texts.join('\n\n');
}
