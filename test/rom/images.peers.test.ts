import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { readImage, writeImage } from '../../src/rom/images/formats.js';
import { runProgram, scratchFile, scratchFolder } from '../support/cli.js';
import { randomImage } from './support.js';

function srecord(content: string | Uint8Array, from: string[], to: string[]) {
  const out = join(scratchFolder(), 'out');
  const run = runProgram('srec_cat', [scratchFile('in', content), ...from, '-o', out, ...to]);
  expect(run.status, run.stderr).toBe(0);
  return readFileSync(out);
}

// The image is longer than 64 KiB, so it needs extended addresses.
const image = randomImage(new Random(1), 50_000, 22);
const bigEndian = Buffer.from(image.words.map((word) => word.toString(16).padStart(6, '0')).join(''), 'hex');

test('SRecord reads our Intel HEX back to the same bytes, and we read its', () => {
  expect(srecord(writeImage(image, 'ihex'), ['-intel'], ['-binary']).equals(bigEndian)).toBe(true);
  expect(readImage('a.hex', srecord(bigEndian, ['-binary'], ['-intel']), 22).words).toEqual(image.words);
});

test('SRecord reads our word-addressed Intel HEX, past 65,536 words', () => {
  const bytes = randomImage(new Random(2), 70_000, 8);
  const text = writeImage(bytes, 'ihex', { addressing: 'word' });
  expect(srecord(text, ['-intel'], ['-binary']).equals(Buffer.from(bytes.words.map(Number)))).toBe(true);
});

test('we read the MIF and the $readmemh of SRecord, and it reads ours', () => {
  const bytes = randomImage(new Random(3), 500, 8);
  const binary = Buffer.from(bytes.words.map(Number));
  expect(readImage('a', srecord(binary, ['-binary'], ['-mif']), 8)).toEqual(bytes);
  expect(readImage('a', srecord(binary, ['-binary'], ['-vmem', '8']), 8)).toEqual(bytes);
  expect(srecord(writeImage(bytes, 'mif'), ['-mif'], ['-binary']).equals(binary)).toBe(true);
  expect(srecord(writeImage(bytes, 'logisim'), ['-logisim'], ['-binary']).equals(binary)).toBe(true);
});

test('Icarus reads our $readmemh', () => {
  const { words, width } = randomImage(new Random(4), 200, 77);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'words.mem'), writeImage({ words, width }, 'readmemh'));
  const bench = `module t; reg [76:0] m [0:199]; integer i;
    initial begin $readmemh("words.mem", m); for (i = 0; i < 200; i = i + 1) $display("%0d", m[i]); end endmodule`;
  writeFileSync(join(cwd, 't.v'), bench);
  expect(runProgram('bash', ['-c', 'iverilog t.v && vvp a.out'], { cwd }).stdout).toBe(`${words.join('\n')}\n`);
});
