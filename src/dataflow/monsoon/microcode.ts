import type { Source } from '../../base/source.js';
import { DECODE_SOURCE } from './decode-source.js';

/** What a standard word's label starts with once a user's word has taken its name. */
export const REPLACED = 'replaced_';

/** A label on a word of the tables, as opposed to the name of a field, a command or a constant. */
const WORD_LABEL = /(?<=^|;)([^\S\n]*)(\w+)(?=\s*:\s*(?:first|types|rule|second)\b(?!\s*:))/gim;

const withoutComments = (text: string): string => text.replace(/#.*/g, '');

/**
 * The standard tables and the user's, in the order of assembly. A user's label takes the place of the same standard
 * one, also for the words that refer to it. Tables that declare their own fields, as printed ones do, stand alone.
 */
export function tableSources(microcode: Source = { name: '<none>', text: '' }): [standard: Source, added: Source] {
  const own = withoutComments(microcode.text);
  const labels = new Set(Array.from(own.matchAll(WORD_LABEL), (match) => match[2].toLowerCase()));
  const text = /^\s*TABLE\s*:\s*field\b/im.test(own)
    ? ''
    : DECODE_SOURCE.replace(WORD_LABEL, (whole, blanks: string, label: string) =>
        labels.has(label.toLowerCase()) ? blanks + REPLACED + label : whole,
      );
  return [{ name: '<monsoon tables>', text }, microcode];
}

/** The tables that the machine would run with, in the ROM language. */
export function tablesText(microcode?: Source): string {
  return tableSources(microcode)
    .map(({ text }) => text.trim())
    .filter((text) => text !== '')
    .join('\n\n');
}
