import { expect, test } from 'vitest';
import { decodeSource } from '../../src/base/decode.js';
import { formatDiagnostic } from '../../src/base/errors.js';
import { spanAt } from '../../src/base/source.js';
import { didYouMean } from '../../src/base/suggest.js';
import { csvField, escapeMarkup } from '../../src/base/text.js';

const TEXT = 'INPUT(größe)\nOUTPUT(y)\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 without one', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('%s reads as the clean text', (_, bytes) => {
  expect(decodeSource('f', bytes).text).toBe(TEXT);
});

test('a diagnostic shows the place, the line, a caret and the hint, and no control characters', () => {
  const source = { name: 'f.bench', text: 'first\ny = ANDD(\x1b)\n' };
  expect(
    formatDiagnostic({ message: 'unknown gate', span: spanAt(source, 10, 14), hint: 'try AND' }).split('\n'),
  ).toEqual(['f.bench:2:5: error: unknown gate', '  2 | y = ANDD(\ufffd)', '    |     ^^^^', '  hint: try AND']);
});

test('the caret stays under its character on a very long line', () => {
  const source = { name: 'f', text: `${'a'.repeat(5000)}?${'b'.repeat(5000)}` };
  const [, line, carets] = formatDiagnostic({ message: 'm', span: spanAt(source, 5000) }).split('\n');
  expect(line.length).toBeLessThan(140);
  expect(line[carets.indexOf('^')]).toBe('?');
});

test('only a near word is suggested', () => {
  expect(didYouMean('symetry', ['sim', 'symmetry'])).toBe("did you mean 'symmetry'?");
  expect(didYouMean('banana', ['sim', 'symmetry'])).toBeUndefined();
});

test("users' text stays text in markup and CSV", () => {
  expect(escapeMarkup('<a b="c">&')).toBe('&#60;a b=&#34;c&#34;&#62;&#38;');
  expect(['=1+1', 'a,"b"', -1].map(csvField)).toEqual(["'=1+1", '"a,""b"""', '-1']);
});

test('a suggestion shares something with the misspelt name', () => {
  expect(didYouMean('w', ['x', 'y'])).toBeUndefined();
  expect(didYouMean('w', ['x', 'W'])).toBe("did you mean 'W'?");
});
