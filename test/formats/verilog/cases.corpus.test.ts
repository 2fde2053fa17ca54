import { expect, test } from 'vitest';
import type { ReadOptions } from '../../../src/formats/format.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { loadDesign } from '../../../src/node/load.js';
import { simulateVectors } from '../../../src/sim/vector-run.js';
import { corpusPath } from '../../support/corpus.js';

const load = (name: string, options?: ReadOptions) =>
  loadDesign(corpusPath(`cases/${name}`), { yosys: async () => undefined, ...options });

test.each([
  ['reading/casez-parameter.v', '1001 0110 1100', '1 1 0'],
  ['reading/parallel-case.v', '0011 1011 1101 1110', '10 11 10 11'],
  ['reading/param-logic.sv', '00 10', '11 01'],
  ['reading/param-fill.sv', '0', '11110100'],
  ['reading/string-escape.v', '00001010', '100001010'],
  ['reading/x-guard.v', '01 11 10', '1 1 0'],
  ['reading/untimed-always.v', '1 0 0', '0 1 0'],
  ['reading/for-unsigned.sv', '1101', '1011'],
  ['reading/dead-select.v', '1000 0111', '1 0'],
  ['reading/unused-udp.v', '0 1', '1 0'],
  ['sim/case-eq-z.v', '00 10 11', '11 01 01'],
  ['sim/pullup.v', '0 1', '1 0'],
])('%s', async (name, vectors, expected) => {
  const { outputs } = simulateVectors(await load(name, { semantics: 'simulation' }), vectors.replaceAll(' ', '\n'));
  expect(outputs.map((line) => line.replaceAll(' ', '')).join(' ')).toBe(expected);
});

test.each(['full-case.v', 'full-case-with-function.v', 'unique-case.sv'])(
  '%s has a latch in simulation alone',
  async (name) => {
    expect(flatten(await load(`reading/${name}`)).registers).toEqual([]);
    expect(flatten(await load(`reading/${name}`, { semantics: 'simulation' })).registers).toHaveLength(1);
  },
);

test('what is for simulators is named, and a primitive is never the top module', async () => {
  expect((await load('reading/initial-delay.v')).warnings?.[0].message).toContain('a delay in an initial block');
  await expect(load('reading/random-message.v')).rejects.toThrow('$random is for simulators');
  expect((await load('reading/unused-udp.v')).warnings).toEqual([]);
});
