import { GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';

/** A word of assembly code, in lower case. */
export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** `label: mnemonic operand, … -> destination, …` */
export interface Line {
  readonly labels: readonly Word[];
  readonly mnemonic: Word;
  readonly operands: readonly Word[];
  /** Absent without an arrow. */
  readonly destinations?: readonly Word[];
}

/** A comment, a line end, an arrow, a label with its colon, or a word, which may have blanks round `=` and in `[ ]`. */
const LEXEME = /;.*|\n|->|\[[^\]\n;]*\]|(?:(?!->)[^\s,;:=])+(?:[^\S\n]*:|[^\S\n]*=[^\S\n]*\w*)?|[:=]/g;

export function readLines(source: Source): Line[] {
  const lines: Line[] = [];
  let labels: Word[] = [];
  let words: Word[] = [];
  const endLine = (): void => {
    const [mnemonic, ...rest] = words;
    if (!mnemonic) return;
    const arrow = rest.findIndex(({ text }) => text === '->');
    const split =
      arrow < 0 ? { operands: rest } : { operands: rest.slice(0, arrow), destinations: rest.slice(arrow + 1) };
    lines.push({ labels, mnemonic, ...split });
    labels = [];
    words = [];
  };
  for (const { 0: lexeme, index } of source.text.matchAll(LEXEME)) {
    const word = { text: lexeme.replace(/\s/g, '').toLowerCase(), span: spanAt(source, index, index + lexeme.length) };
    if (lexeme === '\n') endLine();
    else if (words.length === 0 && /^\w+:$/.test(word.text)) labels.push({ ...word, text: word.text.slice(0, -1) });
    else if (!lexeme.startsWith(';')) words.push(word);
  }
  endLine();
  if (labels.length > 0) throw new GatefoldError('no instruction follows this label', { span: labels[0].span });
  return lines;
}
