// Tables that are typed or printed as text: in Markdown, in a frame, or as `A B | Y` with blanks between the columns.
import type { Source } from '../../base/source.js';
import { cellValue } from './cells.js';
import type { CsvRecord } from './records.js';

interface Piece {
  readonly text: string;
  readonly offset: number;
}

const BAR = /(?<!\\)[|│┃║]/g;
/** A line across a table. */
const RULE = /^[\s|+:]*[-~=_\u2500\u2501\u2504-\u2550\u2552-\u257f][-\s|+:~=_\u2500-\u257f]*$/;
/** Lone dashes with blanks between them could be values, so the reader of records decides what they are. */
const DASHES = /^[\s|]*-(?:\|*\s[\s|]*-)+[\s|]*$/;
const BUS = /^(.+)\[(\d{1,3})(?:\.\.|:)(\d{1,3})\]$/;

export const isRuleLine = (line: string): boolean => RULE.test(line);

/** A cell without its blanks, and without the marks that set it as code, mathematics or in bold. */
function plain({ text, offset }: Piece): Piece {
  const trimmed = text.trim();
  const inner = /^(\*\*|__|[`$*"])(.+)\1$/.exec(trimmed)?.[2];
  const piece = {
    text: (inner ?? trimmed).replace(/\\([|_*])/g, '$1'),
    offset: offset + Math.max(0, text.search(/\S/)),
  };
  return inner === undefined ? piece : plain(piece);
}

/** The stretches between the bars of a line, without the empty ones outside a frame. */
function stretchesOf({ text, offset }: Piece): Piece[] {
  const ends = [...Array.from(text.matchAll(BAR), ({ index }) => index), text.length];
  const starts = [0, ...ends.map((end) => end + 1)];
  const all = ends.map((end, i) => plain({ text: text.slice(starts[i], end), offset: offset + starts[i] }));
  return all.slice(all[0].text === '' ? 1 : 0, all.at(-1)?.text === '' ? -1 : undefined);
}

function wordsOf({ text, offset }: Piece): Piece[] {
  return Array.from(text.matchAll(/\S+/g), (word) => plain({ text: word[0], offset: offset + word.index }));
}

/** A word such as `01-`, which holds a value for each of several columns. */
const isPacked = ({ text }: Piece): boolean => /^[01x-]{2,}$/i.test(text);

/** A word as the columns that it stands for: packed values one by one, and `B[3..0]` as its bits. */
function columnsOf(word: Piece): Piece[] {
  const { text, offset } = word;
  const [, name, left, right] = BUS.exec(text) ?? [];
  if (name === undefined) return [word];
  const step = Math.sign(Number(right) - Number(left));
  const length = Math.abs(Number(right) - Number(left)) + 1;
  return Array.from({ length }, (_, i) => ({ text: `${name}[${Number(left) + i * step}]`, offset }));
}

const unpacked = ({ text, offset }: Piece): Piece[] =>
  Array.from(text, (value, i) => ({ text: value, offset: offset + i }));

/** Whether the words of a line are values. Names such as `x1` look like packed ones. */
function holdsValues(words: readonly Piece[]): boolean {
  const isValue = ({ text }: Piece): boolean =>
    /^(?:\d+|[01-][01x-]*|x+)$/i.test(text) || cellValue(text) !== undefined;
  return 2 * words.filter(isValue).length > words.length;
}

/** Where blanks part the columns, a lone bar parts the inputs from the outputs, as a double bar always does. */
function crowdedCells(stretches: readonly Piece[], packed: boolean): Piece[] {
  const words = stretches.map(wordsOf);
  const unpacks = packed && words.flat().some(({ text }) => /^(?:[01-][01x-]*|xx+)$/i.test(text));
  const cells = words.map((some) =>
    some.flatMap((word) => (unpacks && isPacked(word) ? unpacked(word) : columnsOf(word))),
  );
  const gap = (i: number): Piece => ({ text: '', offset: stretches[i].offset });
  if (cells.length === 2) return [...cells[0], gap(1), ...cells[1]];
  return cells.flatMap((some, i) => (some.length > 0 ? some : gap(i)));
}

/** The records of a table whose cells are parted by bars, by blanks, or by both. Rules are passed over. */
export function* textRecords({ text }: Source): Generator<CsvRecord> {
  const lines = Array.from(text.matchAll(/^.*$/gm)).filter(
    ([line]) => /\S/.test(line) && (!isRuleLine(line) || DASHES.test(line)),
  );
  const stretchesAt = (line: RegExpExecArray): Piece[] => stretchesOf({ text: line[0], offset: line.index });
  // The last rows tell the layout, by majority: a row number such as 10 looks like packed values.
  const sample = lines.slice(-16).map((line) => stretchesAt(line).map(wordsOf));
  const rows = sample.filter((words) => holdsValues(words.flat()));
  const most = (test: (words: Piece[]) => boolean): boolean =>
    2 * rows.filter((row) => row.some(test)).length > rows.length;
  const packed = most((words) => words.some(isPacked));
  const crowded = packed || most((words) => words.length > 1 && holdsValues(words));
  for (const line of lines) {
    const cells = crowded ? crowdedCells(stretchesAt(line), packed) : stretchesAt(line);
    if (cells.every((cell) => cell.text === '')) continue;
    yield { cells: cells.map((cell) => cell.text), offsets: cells.map(({ offset }) => offset) };
  }
}
