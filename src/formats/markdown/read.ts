import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import type { Design } from '../../netlist/model.js';
import { designOfRecords } from '../csv/read.js';
import { isRuleLine, textRecords } from '../csv/text-records.js';
import type { Input } from '../format.js';

/** A run of lines that no blank line, heading or fence breaks. */
const PARAGRAPH = /^(?:(?![ \t]*(?:```|#+ |$)).+(?:\n|$))+/gm;
/** A line of at least two values, and perhaps a remark. */
const VALUES = /^[\s|*`$]*(?:\d+|[-xtfhl]|true|false)(?:[\s|*`$]+(?:[01x-]+|[tfhl]|true|false))+[\s*`$]*(?:\|.*)?$/i;

/** The file's one truth table, with blanks in place of the text before it, so that places stay right. */
function tableOf(source: Source): Source {
  const { name, text } = source;
  const tables: { start: number; end: number }[] = [];
  for (const { 0: paragraph, index } of text.matchAll(PARAGRAPH)) {
    const lines = paragraph.split('\n').filter((line) => !isRuleLine(line));
    const first = lines.findIndex((line) => VALUES.test(line));
    const end = index + paragraph.length;
    const previous = tables.at(-1);
    // Rows that a blank line has parted from their table still belong to it.
    const goesOn =
      previous &&
      !/\S/.test(text.slice(previous.end, index)) &&
      /^\s*\|/.test(paragraph) &&
      !/^[\s|:]*-[-\s|:]*$/m.test(paragraph);
    if (previous && (first === 0 || goesOn)) previous.end = end;
    else if (first >= 0) tables.push({ start: index, end });
  }
  if (tables.length > 1) {
    throw new GatefoldError('the file holds a second truth table', {
      span: spanAt(source, tables[1].start),
      hint: 'keep one table in each file',
    });
  }
  const [{ start, end } = { start: 0, end: text.length }] = tables;
  return { name, text: text.slice(0, start).replace(/[^\n]/g, ' ') + text.slice(start, end) };
}

/** Reads the truth table of a Markdown document. The text around it, and tables of other things, are passed over. */
export function readMarkdown(input: Input): Design {
  return designOfRecords(input, textRecords(tableOf(input.source())));
}
