import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GatefoldError } from '../../src/base/errors.js';
import { parseArguments } from '../../src/web/dataflow/settings.js';
import { parseStimulus, parseValue } from '../../src/web/simulate/stimulus.js';
import { linkPayload, readPayload } from '../../src/web/state/link.js';
import { mainFirst, readFile } from '../../src/web/state/open-files.js';
import { fromStored } from '../../src/web/state/workspace.js';
import { formatOf } from '../../src/web/work/read-circuit.js';

const seeded = { seed: 10, numRuns: 40 };
const text = fc.string({ unit: 'binary' });
const workspaces = fc.record({
  files: fc.array(fc.record({ name: text, text }), { minLength: 1, maxLength: 3 }),
  settings: fc.dictionary(text, text),
});

test('a link gives back its workspace', () =>
  fc.assert(
    fc.asyncProperty(workspaces, async (workspace) => {
      const payload = await linkPayload(workspace);
      expect(payload).toMatch(/^[\w-]+$/);
      expect(await readPayload(payload)).toEqual(workspace);
    }),
    seeded,
  ));

test('a link of version 1, as the manual defines it, is read', async () => {
  const json =
    '{"version":1,"files":[{"name":"f.expr","text":"ab+c"}],"settings":{"output":"f","later":[1]},"extra":0}';
  expect(await readPayload(gzipSync(json).toString('base64url'))).toEqual({
    files: [{ name: 'f.expr', text: 'ab+c' }],
    settings: { output: 'f' },
  });
});

test('a link that is cut anywhere is refused', async () => {
  const payload = await linkPayload({ files: [{ name: 'f.expr', text: 'ab+c' }], settings: {} });
  for (let length = 0; length < payload.length; length++)
    await expect(readPayload(payload.slice(0, length))).rejects.toThrow(/damaged/);
});

test('anything else that is stored is refused with a message', () => {
  const stored = fc.oneof(fc.anything(), fc.record({ version: fc.constant(1), files: fc.anything() }));
  fc.assert(
    fc.property(stored, (value) => {
      expect(() => fromStored(value, 'it')).toThrow(GatefoldError);
    }),
    seeded,
  );
  expect(() => fromStored({ version: 2 }, 'it')).toThrow('it comes from a later release');
});

test('files are read in any encoding, gzipped or not, up to the limit', async () => {
  const utf16 = Buffer.from('\ufeffa ⊕ b\r\n', 'utf16le');
  expect(await readFile(new File([gzipSync(utf16)], 'f.expr.gz'))).toEqual({ name: 'f.expr', text: 'a ⊕ b\n' });
  const aiger = 'aig 3 2 0 1 1\n6\n\x82\r';
  expect(await readFile(new File([Buffer.from(aiger, 'latin1')], 'f.aig'))).toEqual({
    name: 'f.aig',
    text: aiger,
    binary: true,
  });
  const huge = Array(65).fill(Buffer.alloc(2 ** 20));
  await expect(readFile(new File([gzipSync(Buffer.concat(huge), { level: 1 })], 'f.gz'))).rejects.toThrow(
    'limit of 64 MiB',
  );
});

test('the main file is the one that no other draws on', () => {
  const files = [
    { name: 'parts.ckt', text: '' },
    { name: 'cells.lib', text: '' },
    { name: 'top.ckt', text: 'include "lib/parts.ckt"' },
  ];
  expect(mainFirst(files)[0].name).toBe('top.ckt');
});

test('a netlist pasted over expressions is read as a netlist', () => {
  expect(formatOf({ name: 'f.expr', text: 'INPUT(a)\nOUTPUT(a)\n' })).toBe('bench');
  expect(formatOf({ name: 'f.expr', text: 'ab' })).toBe('expr');
});

test('typed values fit their inputs', () => {
  const typed = ['15', ' 0xF ', '0b1_0', '-8', '16', '-9', '', '1.5'];
  expect(typed.map((value) => parseValue(value, 4))).toEqual([15n, 15n, 2n, 8n, ...Array(4).fill(undefined)]);
});

test('a damaged stimulus keeps its sound changes', () => {
  const sound = { cycle: 2, name: 'a', value: '1' };
  expect(parseStimulus(JSON.stringify([null, { ...sound, cycle: -1 }, { ...sound, value: 'x' }, sound]))).toEqual([
    sound,
  ]);
  expect(parseStimulus('[{')).toEqual([]);
});

test('arguments are separated by spaces or commas', () => {
  expect(parseArguments(' 8 [3, 1 -2], true ')).toEqual([8, [3, 1, -2], true]);
  expect(() => parseArguments('[1')).toThrow('not JSON');
});
