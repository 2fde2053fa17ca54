// Symmetry libraries as text, in the layout of Figure 6 of Maurer's "A Universal Symmetry Detection Algorithm".
// Users store these files: whatever is read here today must stay readable.
import { identity, isPermutation, type Permutation } from '../../algebra/permutation.js';
import { popcount } from '../../base/bits.js';
import { GatefoldError } from '../../base/errors.js';
import { type Source, sourceFromText, spanAt } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { Lines } from '../../formats/lines.js';
import { MAX_ORBIT_INPUTS } from './boolean-orbits.js';
import type { LibraryEntry } from './library.js';

const REPRESENTATIVES = /^CSR\s*:/i;
const LAYOUT = 'an entry is a name, the number of inputs, perhaps a CSR: line, and then one orbit on each line';

/** A row as 0s and 1s, with input 0 on the left. */
function vectorText(row: number, inputs: number): string {
  return identity(inputs).reduce((text, input) => text + ((row >> input) & 1), '');
}

const vectorsBySize: Map<number, { readonly row: number; readonly text: string }[]> = new Map();

/** Every vector, in dictionary order. */
function vectorsOf(inputs: number): readonly { readonly row: number; readonly text: string }[] {
  const vectors =
    vectorsBySize.get(inputs) ??
    identity(1 << inputs)
      .map((row) => ({ row, text: vectorText(row, inputs) }))
      .sort((a, b) => (a.text < b.text ? -1 : 1));
  vectorsBySize.set(inputs, vectors);
  return vectors;
}

/** Each orbit as its vectors. */
export function orbitVectors({ inputs, leaders }: LibraryEntry): string[][] {
  const orbits = new Map<number, string[]>();
  for (const { row, text } of vectorsOf(inputs)) {
    if (!orbits.get(leaders[row])?.push(text)) orbits.set(leaders[row], [text]);
  }
  return [...orbits.values()];
}

function entryText(entry: LibraryEntry): string {
  const { name, inputs, representatives } = entry;
  if (!/^[^\s#][^\n\r#]*$/.test(name) || name.trimEnd().endsWith('\\')) {
    throw new GatefoldError(`${JSON.stringify(name)} cannot name a library entry`, {
      hint: "a name is one line, without '#' or a final backslash",
    });
  }
  const placements = representatives ? [`CSR: ${representatives.map((p) => `(${p.join(',')})`).join(', ')}`] : [];
  return `${[name, inputs, ...placements, ...orbitVectors(entry).map((orbit) => orbit.join(' '))].join('\n')}\n`;
}

/** The entries as text, with a blank line between them. */
export function formatLibrary(entries: readonly LibraryEntry[]): string {
  return entries.map(entryText).join('\n');
}

function readInputs(lines: Lines, expected: number | undefined): number {
  const inputs = /^\d+$/.test(lines.line) ? Number(lines.line) : 0;
  if (inputs < 1 || inputs > MAX_ORBIT_INPUTS) {
    throw lines.error(`expected the number of inputs, from 1 to ${MAX_ORBIT_INPUTS}`, LAYOUT);
  }
  if (inputs === (expected ?? inputs)) return inputs;
  throw lines.error(
    `this entry has ${counted(inputs, 'input')}, but the first has ${expected}`,
    'keep each size in a library of its own',
  );
}

function readRepresentatives(lines: Lines, inputs: number): Permutation[] {
  const hint = `each is a list of the numbers from 0 to ${inputs - 1}, such as (${identity(inputs).join(',')})`;
  const items = lines.line.replace(REPRESENTATIVES, '').match(/\([^()]*\)|[^\s,]+/g);
  if (!items) throw lines.error('this line lists no coset representative', hint);
  return items.map((item) => {
    const images = /^\([\d\s,]*\)$/.test(item) ? (item.match(/\d+/g) ?? []).map(Number) : [];
    if (isPermutation(images, inputs)) return images;
    throw lines.error(`${item} is not a permutation of ${counted(inputs, 'input')}`, hint, item);
  });
}

function readRow(lines: Lines, word: string, inputs: number): number {
  let row = word.length === inputs ? 0 : -1;
  for (let input = 0; input < inputs; input++) {
    const bit = word.charCodeAt(input) - 48;
    row |= bit === 0 || bit === 1 ? bit << input : -1;
  }
  if (row >= 0) return row;
  throw lines.error(`'${word}' is not a vector of ${counted(inputs, 'bit')}`, 'an entry lists every vector once', word);
}

/** Reads orbits, from the current line on, until every row has been placed. */
function readLeaders(lines: Lines, name: string, inputs: number): Uint16Array {
  const leaders = new Uint16Array(1 << inputs);
  const seen = new Uint8Array(leaders.length);
  for (let left = leaders.length; ; ) {
    const words = lines.line.split(/[\s,]+/).filter((word) => word !== '');
    const rows = words.map((word) => readRow(lines, word, inputs));
    const leader = rows.reduce((least, row) => Math.min(least, row), leaders.length);
    for (const [i, row] of rows.entries()) {
      if (seen[row]++) throw lines.error(`${words[i]} is listed twice in ${name}`, 'orbits do not overlap', words[i]);
      if (popcount(row) !== popcount(rows[0])) {
        const hint = 'the vectors of one orbit have the same number of 1s';
        throw lines.error(`no permutation takes ${words[0]} to ${words[i]}`, hint, words[i]);
      }
      leaders[row] = leader;
    }
    left -= rows.length;
    if (left === 0) return leaders;
    if (!lines.advance()) throw lines.cutShort(`${name} has no orbit for ${vectorText(seen.indexOf(0), inputs)}`);
  }
}

export function readLibrary(source: Source): LibraryEntry[] {
  const lines = new Lines(source);
  const entries: LibraryEntry[] = [];
  while (lines.advance()) {
    const name = lines.line;
    const next = (): void => {
      if (!lines.advance()) throw lines.cutShort(`the entry ${name} has no orbits`);
    };
    next();
    const inputs = readInputs(lines, entries[0]?.inputs);
    next();
    const representatives = REPRESENTATIVES.test(lines.line) ? readRepresentatives(lines, inputs) : undefined;
    if (representatives) next();
    entries.push({
      name,
      inputs,
      leaders: readLeaders(lines, name, inputs),
      ...(representatives && { representatives }),
    });
  }
  if (entries.length === 0)
    throw new GatefoldError('the library has no entry', { span: spanAt(source, 0), hint: LAYOUT });
  return entries;
}

/** Reads the entries of a library. `name` is cited in messages. */
export function parseLibrary(text: string, name: string = '<library>'): LibraryEntry[] {
  return readLibrary(sourceFromText(name, text));
}
