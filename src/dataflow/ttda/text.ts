import { positionOf } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { Operator } from '../runtime/operators.js';
import { NONE } from '../runtime/tokens.js';
import { literalText } from '../runtime/values.js';
import { type Code, type Instruction, Opcode, Section } from './code.js';
import type { Parts } from './parts.js';

function mnemonic({ opcode, argument, dyadic, literal, constant }: Instruction): string {
  if (opcode === Opcode.compute) return Operator[argument];
  if (opcode === Opcode.identity && (dyadic || literal || constant !== NONE)) return 'gate';
  if (opcode === Opcode.firstInitiation) return 'D-inverse';
  return opcode === Opcode.d || opcode === Opcode.nextInitiation
    ? 'D'
    : Opcode[opcode].replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

const destinationText = (destination: number): string => `${destination >> 1}${destination & 1 ? '.r' : ''}`;

/** `⟨copy.colour, initiation, address⟩`, the instruction and the value. A request's context may be gone, so it shows none. */
export function tokenText(token: number, parts: Parts): string {
  const { tokens, heap } = parts.runtime;
  const name = mnemonic(parts.code.instructions[tokens.code[token] >> 1]);
  const section = parts.sectionOf(token);
  if (section !== Section.matching) return `d=${section} ${name} from ${tokens.code[token] >> 1}`;
  const tag = [
    parts.contexts.describe(tokens.frame[token]),
    parts.initiationOf(token),
    destinationText(tokens.code[token]),
  ];
  return `<${tag.join(', ')}> ${name} (${heap.describe(tokens.type[token], tokens.value[token])})`;
}

function operandTexts({ opcode, argument, literal, constant, sizes }: Instruction, code: Code): string[] {
  const fixed = literal ? [`#${literalText(literal, code.shapes)}`] : constant === NONE ? [] : [`c${constant}`];
  if (opcode === Opcode.getContext || opcode === Opcode.invoke || opcode === Opcode.createManager) {
    return [argument < 0 ? 'closure' : code.blocks[argument].name, ...sizes.map(String)];
  }
  if (opcode === Opcode.allocate) return [Operator[argument], ...fixed];
  if (opcode === Opcode.storeConstant) return [`to c${argument}`, ...fixed];
  return opcode === Opcode.changeTag || opcode === Opcode.d ? [`+${argument}`, ...fixed] : fixed;
}

export function listing(code: Code): string {
  const list = (destinations: readonly number[]): string => destinations.map(destinationText).join(', ') || '-';
  const line = (instruction: Instruction, address: number): string => {
    const { opcode, dyadic, destinations, whenFalse, span } = instruction;
    const targets =
      opcode === Opcode.switch || opcode === Opcode.expand
        ? `${list(destinations)} else ${list(whenFalse)}`
        : list(destinations);
    const operation = `${mnemonic(instruction).padEnd(16)}${operandTexts(instruction, code).join(', ').padEnd(18)}`;
    return `${`${String(address).padStart(5)}  nt=${dyadic ? 2 : 1} ${operation} -> ${targets}`.padEnd(72)} ; line ${positionOf(span).line}`;
  };
  return code.blocks
    .map(({ name, base, length, loop, constants }) => {
      const lines = code.instructions.slice(base, base + length).map((instruction, i) => line(instruction, base + i));
      return [`block ${name}${loop ? `, ${counted(constants, 'constant')}` : ''}`, ...lines].join('\n');
    })
    .join('\n\n');
}
