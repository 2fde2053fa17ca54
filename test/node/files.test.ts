import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { AtomicFile, readSource, writeAtomically } from '../../src/node/files.js';
import { scratchFile } from '../support/cli.js';

test('a file that is not committed leaves the old one, and nothing else', () => {
  const path = scratchFile('out.txt', 'old');
  const file = new AtomicFile(path);
  file.write('half of the new');
  file.discard();
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(dirname(path))).toEqual(['out.txt']);
});

test('a name that ends in .gz is packed, and reads back', () => {
  const path = scratchFile('out.txt.gz', '');
  writeAtomically(path, 'text');
  expect(readFileSync(path)[0]).toBe(0x1f);
  expect(readSource(path).text).toBe('text');
});

test('damaged and oversized archives are refused', () => {
  const packed = gzipSync('0'.repeat(2 ** 24));
  expect(() => readSource(scratchFile('cut.gz', packed.subarray(0, 200)))).toThrow('cannot unpack');
  const many = Buffer.concat(Array.from({ length: 40 }, () => packed));
  expect(() => readSource(scratchFile('many.gz', many))).toThrow('the limit of 512 MiB');
});

test('a missing file or folder is named', () => {
  expect(() => readSource('absent.bench')).toThrow('cannot read absent.bench: no such file or folder');
  expect(() => writeAtomically('absent/out.txt', '')).toThrow('cannot write absent/out.txt');
});
