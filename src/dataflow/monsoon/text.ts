import { positionOf } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { Operator } from '../runtime/operators.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE } from '../runtime/tokens.js';
import { literalText } from '../runtime/values.js';
import type { Image, Instruction, RegisterUse } from './code.js';
import { Addressing, Wired } from './controls.js';

export function destinationText(code: number): string {
  return code === NONE ? '-' : `${code >> 1}${code & 1 ? '.r' : ''}`;
}

export function tokenText(token: number, image: Image, { tokens, heap }: Runtime): string {
  const code = tokens.code[token];
  const value = heap.describe(tokens.type[token], tokens.value[token]);
  return `${destinationText(code)} ${image.instructions[code >> 1].opcode.name} @${tokens.frame[token]} (${value})`;
}

function registerTexts({ value, operand, a, b }: RegisterUse): string[] {
  const uses = { [`t${value}=value`]: value, [`t${operand}=operand`]: operand, [`a=t${a}`]: a, [`b=t${b}`]: b };
  return Object.keys(uses).filter((text) => uses[text] !== NONE);
}

function immediateTexts(mnemonic: string, s: number, image: Image): string[] {
  if (mnemonic === 'open') return [s < 0 ? 'closure' : image.segments[s].name];
  if (mnemonic === 'allocate') return [Operator[s]];
  if (mnemonic === 'constant' || mnemonic === 'slot_store') return [`word ${s}`];
  return s > 0 ? [`+${destinationText(s)}`] : [];
}

export function instructionText({ opcode, r, s, dest1, dest2, registers }: Instruction, image: Image): string {
  const [, mnemonic = opcode.name, form] = /^(.*)_([mrk])$/.exec(opcode.name) ?? [];
  const literal = opcode.addressing === Addressing.literal ? [`#${literalText(image.literals[r], image.shapes)}`] : [];
  const operands = [
    ...(form === 'm' ? [`[${r}]`] : form === 'r' ? [`r${r}`] : literal),
    ...immediateTexts(mnemonic, s, image),
    ...(registers ? registerTexts(registers) : []),
  ];
  const destinations = (dest2 === NONE ? [dest1] : [dest1, dest2]).map(destinationText).join(', ');
  return `${mnemonic.padEnd(12)}${operands.join(', ').padEnd(22)} -> ${destinations}`;
}

export function listing(image: Image): string {
  const headings = new Map([
    [0, 'run-time system'],
    ...image.segments.map(({ name, entry, frameSize }): [number, string] => [
      entry,
      `block ${name}, frame of ${counted(frameSize, 'word')}`,
    ]),
  ]);
  const lines = image.instructions.flatMap((instruction, address) => {
    const note = instruction.span ? `line ${positionOf(instruction.span).line}` : Wired[address];
    const text = `${String(address).padStart(5)}  ${instructionText(instruction, image)}`;
    const line = note ? `${text.padEnd(60)} ; ${note}` : text;
    return headings.has(address) ? ['', headings.get(address), line] : [line];
  });
  return lines.slice(1).join('\n');
}
