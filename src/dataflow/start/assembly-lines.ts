import { GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** One line of assembly code, in its parts. */
export interface AssemblyLine {
  readonly labels: readonly Word[];
  /** The mnemonic or the directive. */
  readonly head?: Word;
  readonly operands: readonly Word[];
}

function trimmed(source: Source, start: number, raw: string): Word {
  const text = raw.trim();
  const first = start + raw.length - raw.trimStart().length;
  return { text, span: spanAt(source, first, first + Math.max(1, text.length)) };
}

function splitLine(source: Source, start: number, line: string): AssemblyLine {
  const code = line.split(/--|;/, 1)[0];
  const labels: Word[] = [];
  const label = /\s*([\p{L}_][\p{L}\d_]*)\s*:/uy;
  let at = 0;
  for (let match = label.exec(code); match; match = label.exec(code)) {
    labels.push(trimmed(source, start + at, code.slice(at, at + match[0].indexOf(match[1]) + match[1].length)));
    at = label.lastIndex;
  }
  const [mnemonic] = /^\s*\S+/.exec(code.slice(at)) ?? [];
  if (mnemonic === undefined) return { labels, operands: [] };
  const head = trimmed(source, start + at, mnemonic);
  at += mnemonic.length;
  const operands = (code.slice(at).trim() === '' ? [] : code.slice(at).split(',')).map((raw) => {
    const operand = trimmed(source, start + at, raw);
    if (operand.text === '') throw new GatefoldError('an operand is missing here', { span: operand.span });
    at += raw.length + 1;
    return operand;
  });
  return { labels, head, operands };
}

/** Splits assembly code into labels, mnemonics and operands. A comment starts with `--` or `;`. */
export function assemblyLines(source: Source): AssemblyLine[] {
  return Array.from(source.text.matchAll(/[^\r\n]+/g), ({ 0: line, index }) => splitLine(source, index, line));
}
