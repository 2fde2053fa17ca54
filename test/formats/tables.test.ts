import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { readDesign } from '../../src/formats/read.js';
import { flatten } from '../../src/netlist/flatten.js';
import { gatefold, gatefoldJson, scratchFile } from '../support/cli.js';
import { columns, randomDesign, read, refusal, written } from '../support/designs.js';
import { fuzz } from './verilog/support.js';

const reads = async (name: string, text: string) => columns(await read(name, text));
const warningsOf = async (name: string, text: string, format?: string) =>
  ((await readDesign(name, text, { format })).warnings ?? []).map(({ message }) => message);

describe('.truth', () => {
  test('the highest row comes first, and x0 is the lowest bit of its number', async () => {
    expect(await reads('a.truth', '1000\n0110 # xor\n\n0b0010\n')).toEqual({ f0: '0001', f1: '0110', f2: '0010' });
    expect(await reads('a.truth', '01')).toEqual({ f0: '10' });
    expect(await reads('a.truth', '1')).toEqual({ f0: '1' });
  });

  test.each([
    ['1000\n01', '2:1: this table has 2 digits, but the first has 4'],
    ['100', '1:1: this table has 3 digits, which is not a power of two'],
    ['1000\n10e8', "2:3: 'e' is not a binary digit"],
    ['# none', '1:1: the file holds no truth table'],
  ])('refuses %j', async (text, message) => expect(await refusal('a.truth', text)).toContain(message));

  test('commands that take bare tables read it as binary too', () => {
    const { outputs } = gatefoldJson(['classify', scratchFile('a.truth', '11101000\n10101010\n')]);
    expect(outputs.map(({ order }) => String(order))).toEqual(['6', '2']);
  });

  test('a .tt file that could be binary gets a warning, unless something says which it is', async () => {
    expect(await warningsOf('a.tt', '# f\n1000\n0110')).toEqual([expect.stringContaining('could be binary, with 2')]);
    for (const text of ['1000\n0116', '0x1000', '10']) expect(await warningsOf('a.tt', text)).toEqual([]);
    expect(await warningsOf('a.tt', '1000', 'tt')).toEqual([]);
    expect(gatefold(['classify', '-'], { input: '1000\n' }).stderr).toContain('could be binary');
  });
});

test('random circuits come back from .truth and from Markdown', async () => {
  const random = new Random(13);
  for (let round = 0; round < 60; round++) {
    const { design, expected } = randomDesign(random, { dontCares: round % 2 === 0 });
    expect(await reads('a.md', (await written(design, 'md')).content as string)).toEqual(expected);
    if (round % 2) expect(await reads('a.truth', (await written(design, 'truth')).content as string)).toEqual(expected);
  }
});

describe('typed tables', () => {
  const TYPED = [
    ['a.md', '| a | b | y |\n| - | - | - |\n| 0 | 0 | 0 |\n| 0 | 1 | 1 |\n| 1 | - | 1 |'],
    [
      'a.md',
      '# OR\n\nIt is a | b.\n\n**a** | `b` | $y$\n:-:|:-|-:\n0|0|0\n0|1|**1**\n\n|1|x|1|\n\nEnd.\n\n|pin|use|\n|-|-|\n|a|in|',
    ],
    ['a.md', 'Text\n\n```\na b | y\n----+--\n0 0 | 0\n0 1 | 1\n1 - | 1\n```\n'],
    ['a.txt', '# Truth table\n\na b | y\n~~~~~~~\n0 0 | 0\n0 1 | 1\n1 - | 1'],
    ['a.txt', 'a b | y\n00 | 0\n01 | 1\n1- | 1'],
    ['a.txt', 'a b y\n= = =\n0 0 0\n0 1 1\n1 0 1\n1 1 1'],
    ['a.txt', 'a | b || y\n0 | 0 || 0\n- | 1 || 1\n1 | 0 || 1'],
    [
      'a.txt',
      '+---+---+---+\n| a | b | y |\n+===+===+===+\n| 0 | 0 | 0 |\n+---+---+---+\n| X | 1 | 1 |\n| 1 | X | 1 |\n+---+---+---+',
    ],
    ['a.txt', '┌─────┬───┐\n│ a b │ y │\n├─────┼───┤\n│ 0 0 │ 0 │\n│ 0 1 │ 1 │\n│ 1 - │ 1 │\n└─────┴───┘'],
    ['a.txt', 'a b | y\nF F | F\nF T | T\nT F | T\nT T | T'],
    ['a.csv', '```csv\na,b,y\n０,０,０\n0,１,1\n1,Ｘ,1\n```'],
    ['a.csv', 'a,b,y\n-,-,-\n0,0,0\n0,1,1\n1,-,1'],
  ];
  test.each(TYPED)('%s %j is OR', async (name, text) => {
    const circuit = await read(name, text);
    expect([circuit.inputs, columns(circuit), await warningsOf(name, text)]).toEqual([['a', 'b'], { y: '0111' }, []]);
  });

  test.each([' | ', ' '])('row numbers such as 10 are not taken for values, between %j', async (bar) => {
    const rows = Array.from({ length: 16 }, (_, row) => [row, ...row.toString(2).padStart(4, '0'), Number(row === 11)]);
    const text = [['Row', ...'abcdy'], ...rows].map((cells) => cells.join(bar)).join('\n');
    expect(await reads('a.txt', text)).toEqual({ y: '0000000000010000' });
  });

  test('a bar tells the outputs, and a column may be a bus', async () => {
    const circuit = await read('a.txt', 'x0 B[1..0] | Y[1:0]\n1 1- | 10\n0 01 | x1');
    expect(circuit.inputs).toEqual(['x0', 'B[1]', 'B[0]']);
    expect(columns(circuit)).toEqual({ 'Y[1]': '0-000011', 'Y[0]': '01000000' });
  });

  test.each([
    ['a.csv', 'a,b,,y\n0,0,,0\n#REF!,1,,1\n1,1,,0', "3:1: '#REF!' is not 0, 1 or X"],
    ['a.csv', 'a,b,,y\n#N/A,1,,1\n1,1,,0', "2:1: '#N/A' is not 0, 1 or X"],
    ['a.csv', 'a,b,,y\n#NAME?,#REF!,,####\n1,1,,0', "2:1: '#NAME?' is neither"],
    ['a.md', '|a|y|\n|-|-|\n|0|1|\n|1|O|', "4:4: 'O' is not 0, 1 or X"],
    ['a.md', '|a|y|\n|-|-|\n|0|1|\n\n|l|O|', "5:4: 'O' is not 0, 1 or X"],
    ['a.md', '|a|y|\n|-|-|\n|0|1|\n1 0', "4:1: '1 0' is not"],
    ['a.md', '|a|y|\n|-|-|\n|0|1|\n\nAnd:\n\n|b|z|\n|-|-|\n|0|1|', '7:1: the file holds a second truth table'],
    ['a.txt', 'a b | y\n0 0 | 0\n0 1 | 1\n1 | 1', '4:5: a value is missing'],
    ['a.txt', 'a b | y\n0 0 | 0\n0 1 | 1\n1 2 | 1', "4:3: '2' is not"],
  ])('a row that is not understood is refused: %s %j', async (name, text, message) => {
    expect(await refusal(name, text)).toContain(message);
  });

  test('what might be a row is not passed over in silence', async () => {
    expect(await warningsOf('a.csv', 'a,y\n0,0\n#1,1\n1,0')).toEqual([expect.stringContaining('as a comment')]);
    expect(await warningsOf('a.csv', 'a,y\nO,I\n1,1')).toEqual([expect.stringContaining('taken for the names')]);
  });

  test('damaged tables never crash the reader', async () => {
    for (const name of ['a.md', 'a.csv']) {
      await fuzz(
        TYPED.map(([, text]) => text),
        [...'|-#*`\n 01x', '[3:0]', '│'],
        500,
        (text) => read(name, text),
      );
    }
  });
});

test('a PLA with a title and too few names has the rest numbered, with a warning', async () => {
  const text = 'title\n.i 2\n.o 3\n.ob z2\n11 100\n1- 010\n-1 001';
  expect(await reads('a.pla', text)).toEqual({ z2: '0001', z1: '0011', z2_2: '0101' });
  expect(await warningsOf('a.pla', text)).toEqual(['.ob gives 1 name, but .o says 3; the rest are numbered']);
});

describe('KISS2', () => {
  const MACHINE = '.i 1\n.o 1\n.s 3\n.r b\n0 a b 1\n1 a c -\n1 b a 0\n- c * 1\n.e';

  test('the reset state is 0, and where the table is silent the output is free and the state stays', async () => {
    // The inputs are x0 and the two bits of state; b is 00, a is 01 and c is 10.
    const expected = { z0: '-11-0-1-', 'state[1].next': '00110111', 'state[0].next': '00011001' };
    expect(await reads('a.kiss2', MACHINE)).toEqual(expected);
    expect(await reads('<stdin>', MACHINE)).toEqual(expected);
    expect(await reads('<stdin>', MACHINE.replace('.s 3\n', ''))).toEqual(expected);
  });

  test('codes and names are taken from the file', async () => {
    const text = '.i 1\n.o 1\n.ilb go\n.ob y\n1 * a 0\n0 a b 1\n0 b b 0\n.code a 10\n.code b 01';
    const { inputs, registers } = flatten(await readDesign('a.kiss2', text));
    expect([inputs[0].name, registers.map(({ initial }) => initial)]).toEqual(['go', [1, 0]]);
  });

  test('random machines run as their tables say', () => {
    const random = new Random(5);
    for (let round = 0; round < 3; round++) {
      const states = Array.from({ length: 3 + random.below(7) }, (_, i) => `s${i}`);
      const cubes = ['00', '01', '1-'];
      const rows = states.flatMap((from) =>
        cubes.map((cube) => [cube, from, random.pick(states), random.pick(['00', '01', '10', '11'])]),
      );
      const vectors = Array.from({ length: 200 }, () => random.pick(['00', '01', '10', '11']));
      let state = 's0';
      const expected = vectors.map((vector) => {
        const row = rows.find(([cube, from]) => from === state && cube === vector.replace(/^1./, '1-'));
        state = row[2];
        return row[3];
      });
      const file = scratchFile('m.kiss2', `.i 2\n.o 2\n${rows.map((row) => row.join(' ')).join('\n')}`);
      const { stdout } = gatefold(['sim', file, '--vectors', '-'], { input: vectors.join('\n') });
      expect(stdout.replaceAll(' ', '').trim().split('\n')).toEqual(expected);
    }
  });

  test.each([
    ['0 a b 1\n- a a 1', "4:1: 'state[0].next' is both 0 and 1"],
    ['0 a b', '3:1: this row should have 1 input value, two states and 1 output value'],
    ['2 a b 1', "3:1: '2' cannot stand in a row"],
    ['.r c\n0 a b 1', "3:1: the table has no state 'c'"],
    ['.p 2\n0 a b 1', '3:1: .p promises 2 rows'],
    ['0 a b 1\n.code a 0\n.code b 0', "5:1: the state 'b' needs a code of its own"],
  ])('refuses %j', async (body, message) => expect(await refusal('a.kiss2', `.i 1\n.o 1\n${body}`)).toContain(message));

  test('damaged machines never crash the reader', () =>
    fuzz([MACHINE], [...'*-01 \n', '.code a 1', '.ilb', '.r'], 600, (text) => read('a.kiss2', text)));
});

test.each([
  ['t.txt', 'a b | y z\n- - | - -\n0 0 | 1 1\n- - | - -\n'],
  ['t.md', '| a | b | | y |\n| - | - | - | - |\n| 0 | 0 | | 1 |\n| - | - | | - |\n'],
  ['t.csv', 'a,b,,y\n-,-,,-\n0,0,,1\n-,-,,-\n'],
])('lone dashes in %s are a rule under the names, and refused further down', async (name, text) => {
  expect(await refusal(name, text)).toContain('4:');
  expect(await refusal(name, text)).toContain('row of dashes');
  const spelt = text.replace(/.*\n$/, (row) => row.replaceAll('-', 'x'));
  expect(await warningsOf(name, spelt)).toEqual([expect.stringContaining("makes 'y' a don't-care everywhere")]);
});
