import { withCommas } from '../../base/text.js';
import { LIMITS } from '../../netlist/limits.js';
import type { Input } from '../format.js';
import { AigerScanner } from './scanner.js';

/** A literal, and the byte at which the file gives it. */
export interface Entry {
  readonly literal: number;
  readonly offset: number;
}

export interface Latch extends Entry {
  readonly next: number;
  readonly initial?: 0 | 1;
}

/** An AIGER file as it stands. */
export interface AigerFile {
  readonly scanner: AigerScanner;
  readonly variables: number;
  readonly inputs: readonly Entry[];
  readonly latches: readonly Latch[];
  /** Outputs, then bad states, constraints, justice and fairness literals. `symbol` is such as `o3` or `j0`. */
  readonly outputs: readonly (Entry & { readonly symbol: string })[];
  /** For each AND gate: its literal, its two fanins, and its offset. */
  readonly ands: Int32Array;
  readonly symbols: ReadonlyMap<string, string>;
}

interface Header {
  readonly binary: boolean;
  readonly variables: number;
  readonly inputs: number;
  readonly latches: number;
  readonly ands: number;
  /** The number of entries for each letter of the symbol table. */
  readonly counts: Readonly<Record<string, number>>;
}

function openScanner(input: Input): AigerScanner {
  const { name, bytes } = input;
  if (bytes[0] === 97 && bytes[1] === 105 && bytes[2] === 103) return new AigerScanner(name, bytes);
  const source = input.source();
  const scanner = new AigerScanner(name, new TextEncoder().encode(source.text), source);
  scanner.skipBlankLines();
  if (/^\s*aag\s/i.test(source.text)) return scanner;
  throw scanner.error("expected 'aag' or 'aig'", 'an AIGER file starts with a header such as: aag 3 2 0 1 1');
}

function readHeader(scanner: AigerScanner): Header {
  const start = scanner.at;
  scanner.at += 3;
  const numbers: number[] = [];
  while (numbers.length < 5 || (numbers.length < 9 && scanner.more())) {
    numbers.push(scanner.number('a count in the header', 2 ** 53));
  }
  scanner.endLine();
  const [variables, i, l, o, ands, b = 0, c = 0, j = 0, f = 0] = numbers;
  const binary = !scanner.source;
  const defined = i + l + ands;
  if (binary ? defined !== variables : defined > variables) {
    const message = `the header counts ${withCommas(variables)} variables, but defines ${withCommas(defined)}`;
    throw scanner.error(message, 'M is the sum of I, L and A in: M I L O A', start);
  }
  // Each entry takes two bytes or more, so a header that lies is caught before any room is made for it.
  if (2 * ((binary ? 0 : i) + l + o + ands + b + c + j + f) > scanner.bytes.length - start) {
    throw scanner.error('the header promises more than the file holds', 'the file may be cut short', start);
  }
  const limited = [
    { what: 'variables', count: variables, limit: LIMITS.gates },
    { what: 'ports', count: i + o + b + c + j + f, limit: LIMITS.ports },
    { what: 'latches', count: l, limit: LIMITS['flip-flops'] },
  ];
  for (const { what, count, limit } of limited) {
    if (count > limit)
      throw scanner.error(`the circuit has more ${what} than the limit of ${withCommas(limit)}`, undefined, start);
  }
  return { binary, variables, inputs: i, latches: l, ands, counts: { i, l, o, b, c, j, f } };
}

/** The literal that an input, a latch or an AND gate defines. The binary form leaves it out. */
function defined(scanner: AigerScanner, header: Header, variable: number): number {
  if (header.binary) return 2 * variable;
  const start = scanner.at;
  const literal = scanner.number('a literal', 2 * header.variables + 1);
  if (literal < 2 || literal & 1) {
    throw scanner.error(`literal ${literal} cannot be defined`, 'only even literals from 2 up can', start);
  }
  return literal;
}

function readInputs(scanner: AigerScanner, header: Header): Entry[] {
  return Array.from({ length: header.inputs }, (_, index) => {
    const offset = scanner.at;
    const literal = defined(scanner, header, 1 + index);
    if (!header.binary) scanner.endLine();
    return { literal, offset };
  });
}

function readLatches(scanner: AigerScanner, header: Header): Latch[] {
  return Array.from({ length: header.latches }, (_, index) => {
    const offset = scanner.at;
    const literal = defined(scanner, header, 1 + header.inputs + index);
    const next = scanner.number("a latch's next literal", 2 * header.variables + 1);
    const start = scanner.more() ? scanner.number('an initial value', literal) : 0;
    if (start > 1 && start !== literal) throw scanner.error('a latch starts as 0, 1 or its own literal');
    scanner.endLine();
    return { literal, offset, next, initial: start === 0 || start === 1 ? start : undefined };
  });
}

function readOutputs(scanner: AigerScanner, { counts, variables }: Header): AigerFile['outputs'] {
  const outputs: (Entry & { symbol: string })[] = [];
  const line = (what: string, most: number): number => {
    const value = scanner.number(what, most);
    scanner.endLine();
    return value;
  };
  const add = (symbol: string): void => {
    const offset = scanner.at;
    outputs.push({ symbol, offset, literal: line('an output literal', 2 * variables + 1) });
  };
  for (const letter of 'obc') for (let i = 0; i < counts[letter]; i++) add(letter + i);
  const sizes = Array.from({ length: counts.j }, () => line('the size of a justice property', LIMITS.ports));
  for (const [property, size] of sizes.entries()) for (let i = 0; i < size; i++) add(`j${property}`);
  for (let i = 0; i < counts.f; i++) add(`f${i}`);
  return outputs;
}

function readAnds(scanner: AigerScanner, header: Header): Int32Array {
  const ands = new Int32Array(4 * header.ands);
  const most = 2 * header.variables + 1;
  for (let at = 0, variable = 1 + header.inputs + header.latches; at < ands.length; at += 4, variable++) {
    ands[at + 3] = scanner.at;
    if (header.binary) {
      const first = 2 * variable - scanner.delta();
      const second = first - scanner.delta();
      if (first === 2 * variable || second < 0) {
        throw scanner.error(`AND gate ${2 * variable} reads a literal that does not precede it`, 'the file is damaged');
      }
      ands[at] = 2 * variable;
      ands[at + 1] = first;
      ands[at + 2] = second;
    } else {
      ands[at] = defined(scanner, header, variable);
      ands[at + 1] = scanner.number('a literal', most);
      ands[at + 2] = scanner.number('a literal', most);
      scanner.endLine();
    }
  }
  return ands;
}

function readSymbols(scanner: AigerScanner, { counts }: Header): Map<string, string> {
  const symbols = new Map<string, string>();
  const text = scanner.rest();
  const entry = /\s*([ilobcjf])(\d+)[ \t]+(\S.*)/y;
  let end = 0;
  for (let match = entry.exec(text); match; match = entry.exec(text)) {
    if (Number(match[2]) >= counts[match[1]]) break;
    symbols.set(match[1] + Number(match[2]), match[3].trimEnd());
    end = entry.lastIndex;
  }
  // A line `c` starts the comments. ABC runs its own binary extensions straight on from that letter.
  const stray = /^\s*(?=[^c\s]|c\d+ )/.exec(text.slice(end));
  if (!stray) return symbols;
  const at = scanner.at + new TextEncoder().encode(text.slice(0, end + stray[0].length)).length;
  throw scanner.error('the file holds more than its header counts', "only symbols and a 'c' comment may follow", at);
}

/** Parses AIGER 1.9, ASCII or binary as its header says. */
export function parseAiger(input: Input): AigerFile {
  const scanner = openScanner(input);
  const header = readHeader(scanner);
  return {
    scanner,
    variables: header.variables,
    inputs: readInputs(scanner, header),
    latches: readLatches(scanner, header),
    outputs: readOutputs(scanner, header),
    ands: readAnds(scanner, header),
    symbols: readSymbols(scanner, header),
  };
}
