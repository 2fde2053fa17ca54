import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { valueAt } from '../../../src/logic/truth-table.js';
import { findSwappablePins } from '../../../src/symmetry/pins/find-pins.js';
import { range } from '../../logic/support.js';
import { gatefold, gatefoldJson, scratchFile, scratchFolder } from '../../support/cli.js';
import { bruteGroup, invariantTable } from '../automorphism/support.js';

const cellOf = async (body: string) =>
  (await findSwappablePins({ name: 't.lib', text: `library (l) { cell (c) { ${body} } }` })).cells[0];
const inputs = (names: string) => `pin (${names}) { direction : input; }`;
const output = (name: string, value: string, more = '') =>
  `pin (${name}) { direction : output; function : "${value}"; ${more} }`;

test('orders and classes equal brute force on random cells of one or two outputs', async () => {
  const random = new Random(3);
  for (let round = 0; round < 60; round++) {
    const count = 2 + random.below(4);
    const names = range(count).map((i) => `p${i}`);
    const generators = range(1 + random.below(2)).map(() => random.shuffle(range(count)));
    const tables = range(1 + random.below(2)).map(() => invariantTable(random, count, generators));
    const functions = tables.map((table) => {
      const rows = range(1 << count).filter((row) => valueAt(table, row));
      return (
        rows.map((row) => names.map((name, i) => ((row >> i) & 1 ? name : `${name}'`)).join(' ')).join(' + ') || '0'
      );
    });
    const cell = await cellOf(inputs(names.join()) + functions.map((text, i) => output(`y${i}`, text)).join(''));
    const group = bruteGroup(count, tables);
    expect(cell.order).toBe(String(group.length));
    const swaps = group.filter((p) => p.filter((image, i) => image !== i).length === 2);
    expect(cell.classes.reduce((pairs, { length }) => pairs + (length * (length - 1)) / 2, 0)).toBe(swaps.length);
    for (const { inputs: moves } of cell.generators) {
      expect(group).toContainEqual(names.map((name) => names.indexOf(moves[name] ?? name)));
    }
  }
});

describe('roles', () => {
  const state = (attributes: string) => `ff (IQ, IQN) { ${attributes} } ${output('Q', 'IQ')}`;
  test.each([
    ['data pins of a flip-flop swap', inputs('A, B, CK') + state('clocked_on : CK; next_state : "A B";'), [['A', 'B']]],
    [
      'a reset does not swap with data',
      inputs('A, R, CK') + state('clocked_on : CK; next_state : "A R"; clear : "!R";'),
      [],
    ],
    [
      'clear and preset stay apart',
      inputs('D, R, S, CK') + state('clocked_on : CK; next_state : D; clear : R; preset : S;'),
      [],
    ],
    [
      'a clock does not swap with its gate',
      `${inputs('D, E')} pin (CK) { direction : input; clock : true; } ${state('clocked_on : "CK E"; next_state : D;')}`,
      [],
    ],
    ['state is not a pin', inputs('D, CK') + state('clocked_on : CK; next_state : "D ^ IQ";'), []],
    ['pins of unstated purpose stay', inputs('D, CK, SAVE, RESTORE') + state('clocked_on : CK; next_state : D;'), []],
    ['an enable does not swap with data', inputs('A, E') + output('Z', 'A E', 'three_state : "!E";'), []],
    [
      'the value while off does not count',
      inputs('A, B, E') + output('Z', 'A B + A !E', 'three_state : "!E";'),
      [['A', 'B']],
    ],
    ['every output counts', inputs('A, B, C') + output('X', 'A B C') + output('Y', 'A + B'), [['A', 'B']]],
    [
      'an output without a function forbids all',
      `${inputs('A, B')} ${output('X', 'A B')} pin (Y) { direction : output; }`,
      [],
    ],
    [
      'a state table is followed',
      `${inputs('C, A, B')} statetable ("C A B", "M") { table : "R L L : - : L, R - - : - : H, ~R - - : - : N"; } pin (Q) { direction : output; internal_node : M; }`,
      [['A', 'B']],
    ],
  ])('%s', async (_, body, classes) => {
    expect(await cellOf(body)).toMatchObject({ classes, order: classes.length > 0 ? '2' : '1' });
  });
});

test('a cell too wide for a table keeps its roles too', async () => {
  const pairs = range(15).map((i) => [`A${i}`, `B${i}`]);
  const next = pairs.map((pair) => pair.join('&')).join('|');
  const cell = await cellOf(
    `${inputs(`CK, U, V, ${pairs.flat()}`)} ff (IQ, N) { clocked_on : CK; next_state : "${next}"; } ${output('Q', 'IQ')}`,
  );
  expect(cell).toMatchObject({ order: String(2n ** 15n * 1_307_674_368_000n), exact: true, classes: pairs });
});

describe('the command', () => {
  test('reads a gzipped library, and gives JSON', () => {
    const file = scratchFile('c.lib.gz', gzipSync(readFileSync('examples/cells.lib')));
    const { cells } = gatefoldJson(['pins', file, '--cell', 'MUX4']);
    expect(cells).toMatchObject([
      { name: 'MUX4', order: '2', classes: [], generators: [{ inputs: { D1: 'D2', D2: 'D1', S0: 'S1', S1: 'S0' } }] },
    ]);
  });

  test('stops at a limit on work, and says that the cell is not exact', () => {
    const pins = range(16).map((i) => `A${i}`);
    const cell = `cell (W) { ${inputs(pins.join())} ${output('Y', pins.join('&'))} }`;
    const library = scratchFile('w.lib', `library (l) { ${cell} }`);
    expect(['1e-9', '5'].map((work) => gatefold(['pins', library, '--work', work]).status)).toEqual([3, 0]);
  });

  test('writes CSV in which a name stays text', () => {
    const out = join(scratchFolder(), 'pins.csv');
    const library = scratchFile('c.lib', `library (l) { cell ("=x") { ${inputs('A, B')} ${output('Y', 'A B')} } }`);
    expect(gatefold(['pins', library, '-o', out]).status).toBe(0);
    expect(readFileSync(out, 'utf8').split('\n')[1]).toBe("'=x,2,{A B},(A B),S2,combinational,true,l");
  });

  test('explains a cell that is not there, and a file that is no library', () => {
    expect(gatefold(['pins', 'examples/cells.lib', '--cell', 'MUX5'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("did you mean 'MUX4'"),
    });
    expect(gatefold(['pins', 'examples/counter.v'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('counter.v:2:1'),
    });
  });
});
