import { GatefoldError } from '../../base/errors.js';
import type { Literal } from '../../logic/aig.js';
import type { Memory } from '../../netlist/model.js';
import type { MemoryRead, MemoryWrite } from '../../netlist/step-model.js';

const MAX_BYTES: number = 2 ** 28;
/** Address bits from here up can only point past the end. */
const INDEX_BITS = 28;

/** How the graph's values are spelled in C. */
type Spelling = (literal: Literal) => string;

function wordBytes({ width }: Memory): number {
  return Math.max(1, Math.ceil(width / 8));
}

/** The members of the circuit's structure that hold its memories. */
export function memoryMembers(memories: readonly Memory[]): string[] {
  let bytes = 0;
  return memories.map((memory, index) => {
    bytes += memory.words * wordBytes(memory);
    if (bytes <= MAX_BYTES) return `unsigned char memory${index}[${Math.max(1, memory.words)}][${wordBytes(memory)}];`;
    throw new GatefoldError(`with '${memory.name}', the memories pass the limit of 256 MiB for C`, {
      span: memory.span,
      hint: '`gatefold sim` keeps only the words that are written',
    });
  });
}

/** The bytes that a memory starts with. */
export function initialBytes(memory: Memory): Uint8Array {
  return memory.contents.subarray(0, memory.words * wordBytes(memory));
}

/** Opens a block in which `word` points to the addressed word, or is null past the end. */
function locate({ memory, address }: MemoryRead, { words }: Memory, spell: Spelling): string[] {
  const terms = address.map((literal, bit) => `(unsigned long)${spell(literal)} << ${Math.min(bit, INDEX_BITS)}`);
  return [
    `{ const unsigned long at = ${terms.join(' | ') || '0'};`,
    `  unsigned char *word = at + 1 <= ${words} ? c->memory${memory}[at] : 0;`,
  ];
}

export function readStatements(port: MemoryRead, memory: Memory, spell: Spelling): string[] {
  const bits = port.data.map((literal, bit) => `  ${spell(literal)} = word && (word[${bit >> 3}] >> ${bit & 7} & 1);`);
  return [...locate(port, memory, spell), ...bits, '}'];
}

export function writeStatements(port: MemoryWrite, memory: Memory, spell: Spelling): string[] {
  const bits = port.data.map((literal, bit) => {
    const byte = `word[${bit >> 3}]`;
    const merged = `(${byte} & ${0xff ^ (1 << (bit & 7))}) | ${spell(literal)} << ${bit & 7}`;
    return `  if (word && ${spell(port.enable[bit])}) ${byte} = ${merged};`;
  });
  return [...locate(port, memory, spell), ...bits, '}'];
}
