import { describe, expect, test } from 'vitest';
import { sourceFromText } from '../../src/base/source.js';
import { circuitFile, readDesign } from '../../src/formats/read.js';
import { columnOf, columns, read, refusal } from '../support/designs.js';

const bytes = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const reads = async (name: string, content: string | Uint8Array) => columns(await read(name, content));

describe('bench', () => {
  test('LUTs, constants, lower case, use before definition, and an input that is an output', async () => {
    const text = 'input(p) INPUT( q )\nOUTPUT(z)\nOUTPUT(q)\nz = LUT 0x2 (u, zero) # u\nu=nand(p,\n q)\nzero = gnd';
    expect(await reads('a.bench', text)).toEqual({ z: '1110', q: '0101' });
  });

  test('a gate with millions of inputs is refused, not overflowed', async () => {
    expect(await refusal('a.bench', `y = AND(${'a, '.repeat(5e6)}a)`)).toContain('at most 500,000 inputs');
  });

  test("MUX and DFFRSE are ABC's", async () => {
    const text = 'INPUT(s)\nINPUT(a)\nOUTPUT(y)\ny = MUX(s, a, q)\nq = DFFRSE( y, gnd, gnd, gnd, gnd )';
    expect((await reads('a.bench', text)).y).toBe(columnOf(3, (s, a, q) => (s ? a : q)));
  });

  test.each([
    ['y = NAN(a, a)', "3:5: unknown gate type 'NAN'"],
    ['y = NOT(a, a)', '3:5: NOT takes 1 input, not 2'],
    ['y = AND(a, a\nz = NOT(a)', "3:13: expected ', NAME' or ')'"],
    ['y = AN', "3:5: unknown gate type 'AN'"],
    ['y = AND', '3:8: expected the inputs of AND'],
    ['y =', '3:4: expected a gate type'],
    ['y = LUT 0x1f (a, a)', '3:9: this table is too long for 2 inputs'],
    ['y = NOT(a))', "3:11: unexpected ')'"],
    ['OUTPT(z)', "3:1: unknown statement 'OUTPT'"],
  ])('refuses %j', async (line, message) => {
    expect(await refusal('a.bench', `INPUT(a)\nOUTPUT(y)\n${line}`)).toBe(`a.bench:${message}`);
  });
});

describe('BLIF', () => {
  test('OFF-sets, constants, continued lines and timing directives', async () => {
    const text =
      '.MODEL m\n.inputs p \\\n q\n.outputs n t\\\nf\n.area 3\n.names p q n # nand\n1 1  0\n.names t\n 1\n.names f\n.end';
    expect(await reads('a.blif', text)).toEqual({ n: '1110', t: '1111', f: '0000' });
  });

  test('a cover of any width', async () => {
    const names = Array.from({ length: 5000 }, (_, i) => `i${i}`).join(' ');
    const { aig } = await read(
      'a.blif',
      `.inputs ${names}\n.outputs y\n.names ${names} y\n${'10'.repeat(2500)} 1\n.end`,
    );
    expect(aig.andCount).toBe(4999);
  });

  test("the don't-care network has nets of its own", async () => {
    const main = '.inputs a b\n.outputs y\n.names a t\n1 1\n.names t y\n1 1\n';
    const text = `${main}.exdc\n.inputs a b\n.outputs y\n.names a b t\n01 1\n.names t y\n1 1\n.end`;
    expect(await reads('a.blif', text)).toEqual({ y: '0-11' });
  });

  test('.search reads another file, once', async () => {
    const library = '.search lib\n.model inv\n.inputs i\n.outputs o\n.names i o\n0 1\n.end';
    const text = '.search lib\n.model m\n.inputs a\n.outputs y\n.subckt inv i=a o=y\n.end';
    expect(columns(await read('a.blif', text, { include: (path) => sourceFromText(path, library) }))).toEqual({
      y: '10',
    });
  });

  test.each([
    ['.names a b y\n1 1\n.end', '4:1: this row should have 2 input values'],
    ['.names a b y\n11 1\n00 0\n.end', '5:1: this cover mixes'],
    ['.names a b y\n1 0\n11 1\n.end', '4:1: this row should have'],
    ['.names a t\n1 1\n.names a b y\n1 1\n.end', '6:1: this row should have'],
    ['.names a b y\n1x 1\n.end', "4:2: 'x' cannot stand"],
    ['.names a b y\n11', '4:1: this row should have'],
    ['.names a b y\n', "3:13: 'y' has no rows"],
    ['.name a y', "3:1: unknown directive '.name'"],
    ['.latch a y 7', "3:12: '7' is not an initial value"],
    ['.subckt box o=y', "3:1: module 'box' is not defined"],
  ])('refuses %j', async (body, message) => {
    expect(await refusal('a.blif', `.inputs a b\n.outputs y\n${body}`)).toContain(`a.blif:${message}`);
  });
});

describe('AIGER', () => {
  test('ASCII, with gates out of order, symbols and comments', async () => {
    const text = 'aag 7 2 0 2 3\n2\n4\n6\n12\n6 13 15\n12 2 4\n14 3 5\ni0 x\no0 the sum\no1 carry\nc\nany text\n';
    expect((await read('a.aag', text)).inputs).toEqual(['x', 'pi1']);
    expect(await reads('a.aag', text)).toEqual({ 'the sum': '0110', carry: '0001' });
  });

  test('version 1.9: initial values, and properties as outputs', async () => {
    const text = 'aag 3 0 3 0 0 1 1 1 1\n2 3\n4 2 1\n6 4 6\n2\n5\n2\n4\n7\n6\nb0 never\n';
    const { top } = await readDesign('a.aag', text);
    expect(top.registers.map(({ initial }) => initial)).toEqual([0, 1, undefined]);
    expect(top.ports.map(({ name }) => name)).toEqual(['never', 'c0', 'j0', 'j0_2', 'f0']);
  });

  test('binary, by either route', async () => {
    const content = bytes('aig 3 2 0 2 1\n7\n1\n\x01\x03');
    const direct = await circuitFile('a.aig', content, {}).directCircuit();
    expect(await reads('a.aig', content)).toEqual({ po0: '1101', po1: '1111' });
    expect(direct && columns(direct)).toEqual({ po0: '1101', po1: '1111' });
  });

  test.each([
    ['aag 3 2 0 1 1\n2\n4\n6\n6 2 8\n', '5:5: a literal is at most 7 here, not 8'],
    ['aag 4 2 0 1 1\n2\n4\n6\n6 2 8\n', '5:1: nothing defines literal 8'],
    ['aag 3 2 0 1 1\n2\n4\n6\n4 2 2\n', '5:1: literal 4 is defined twice'],
    ['aag 3 2 0 1 1\n2\n4\n6\n6 2 7\n', '5:1: combinational loop'],
    ['aag 3 2 0 1 1\n2\n4\n6\n6 2', '5:4: expected a literal'],
    ['aag 3 2 0 1 0\n2\n4\n6\n6 2 4\n', '5:1: the file holds more than its header counts'],
    ['aig 4000000000 1 0 1 3999999999\n2\n', 'byte 0: the header promises more than the file holds'],
    ['aig 4000000000 4000000000 0 1 0\n2\n', 'byte 0: the circuit has more variables than the limit'],
    ['aig 9 2 0 1 1\n6\n\x01\x03', 'byte 0: the header counts 9 variables, but defines 3'],
    ['aig 3 2 0 1 1\n6\n\x01', 'byte 17: the file ends among its AND gates'],
    ['aig 3 2 0 1 1\n6\n\x01\x07', 'byte 18: AND gate 6 reads a literal that does not precede it'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal('a.aig', bytes(text))).toContain(message);
  });
});

describe('PLA', () => {
  test.each([
    ['f', '1000'],
    ['fd', '10-0'],
    ['fr', '10--'],
    ['fdr', '10--'],
    ['r', '1011'],
    ['dr', '10-1'],
  ])('type %s', async (type, column) => {
    expect(await reads('a.pla', `.i 2\n.o 1\n.type ${type}\n00 1\n01 0\n10 -\n11 ~\n.e`)).toEqual({ z0: column });
  });

  test("wrapped rows, bars and synonyms; a don't-care wins; the rows are kept", async () => {
    const text = '.i 2\n.o 2\n.ilb a b\n.ob y z\n1\n2\n43\n11|-1\n';
    expect(await reads('a.pla', text)).toEqual({ y: '001-', z: '0001' });
    expect((await readDesign('a.pla', text)).table?.rows).toEqual([
      { inputs: '1-', outputs: '1~' },
      { inputs: '11', outputs: '-1' },
    ]);
  });

  test('type fr with hundreds of inputs', async () => {
    const { inputs, outputs } = await read(
      'a.pla',
      `.i 300\n.o 1\n.type fr\n${'1'.repeat(300)} 1\n${'0'.repeat(300)} 0`,
    );
    expect([inputs[7], outputs[0].care > 1]).toEqual(['x007', true]);
  });

  test.each([
    ['.p 3\n11 1', '3:1: .p promises 3 rows, but the file has 1'],
    ['111 1', '3:1: this row has 4 values, not 2 + 1'],
    ['1 1\n11 1', '3:1: this row has 2 values'],
    ['1 11', '3:1: this row has 1 input value, but .i says 2'],
    ['11 1\n1', '4:1: this row has 1 value'],
    ['.ilb a b c', '3:1: .ilb gives 3 names, but .i says 2'],
    ['.type fr\n1- 1\n00 0\n-1 0', "6:1: 'z0' is both 0 and 1 on the inputs 11"],
    ['.mv 3 2 4', "3:1: unknown directive '.mv'"],
  ])('refuses %j', async (body, message) => {
    expect(await refusal('a.pla', `.i 2\n.o 1\n${body}`)).toContain(`a.pla:${message}`);
  });
});

test('a PLA may name its outputs with .olb', async () => {
  expect(await reads('a.pla', '.i 1\n.o 1\n.olb y\n0 1\n')).toEqual({ y: '10' });
});

describe('CSV', () => {
  test.each([
    'A,B,,Y\n1,X,,1\nx,1,,1\n',
    'A;B;Y\n0;0;0\n0;1;1\n1;0;1\n1;1;1',
    'sep=;\nAn OR gate, from lecture 1\n;;;\n"A";"B";;"Y"\n\n0,0;0;;FALSE\n-;1;;TRUE\n1E+00;0;;1,00\n;;;\n',
    ',A,B,|,Y,\n,0,0,|,0,\n,0,1,|,1,\n,1,-,|,1,',
    'A\tB\tY\n0\t0\t0\n1\tX\t1\nX\t1\t1',
    '| A | B | Y |\n|---|---|---|\n| F | F | F |\n| F | T | T |\n| T | F | T |\n| T | T | T |',
    ',A,B,Y\n0,0,0,0\n1,0,1,1\n2,1,0,1\n3,1,1,1',
    'Row,A,B,,Y,Notes\n1,0,0,,0,idle\n2,0,1,,1,\n3,1,X,,1,"go, now"',
    'm;A;B;Y\nm0;0;0;0\nm1;0;1;1\nm2;1;0;1\nm3;1;1;1',
    'A,B,Y\nL,L,L\nL,H,H\nH,X,H',
  ])('reads %j as an OR', async (text) => {
    expect((await read('a.csv', text)).inputs).toEqual(['A', 'B']);
    expect(await reads('a.csv', text)).toEqual({ Y: '0111' });
  });

  test('inputs that count through every row need no empty column, nor even names', async () => {
    expect(await reads('a.csv', 'X,T,D,F\n0,0,0,0\n0,1,1,0\n1,0,1,X\n1,1,0,1')).toEqual({ D: '0110', F: '00-1' });
    expect(await reads('a.csv', '0,1\n1,0')).toEqual({ f0: '10' });
    expect(await reads('a.csv', 'A title\nX,D,,F\n1,1,,1')).toEqual({ F: '0001' });
  });

  test('a heading tells where the outputs begin; without one, a doubtful guess gets a warning', async () => {
    const table = 'a,b,s,c\n0,0,0,0\n0,1,1,0\n1,1,0,1';
    expect(await reads('a.csv', `Inputs,,Outputs,\n${table}`)).toEqual({ s: '0100', c: '0001' });
    expect((await readDesign('a.csv', table)).warnings?.[1].message).toContain("only 'c' is taken as an output");
  });

  test('a signal may be named like a column of labels, and a Markdown table is known by its content', async () => {
    expect(await reads('a.txt', '| row | y |\n|---|---|\n| 0 | 1 |\n| 1 | 0 |')).toEqual({ y: '10' });
  });

  test('rows missing from a table that lists zeros get a warning', async () => {
    expect((await readDesign('a.csv', 'a,b,,y\n0,0,,0\n1,1,,1')).warnings).toHaveLength(1);
    expect((await readDesign('a.csv', 'a,b,,y\n1,1,,1')).warnings).toHaveLength(0);
  });

  test.each([
    ['a,b,,y\n0,2,,1', "2:3: '2' is not 0, 1 or X"],
    ['a,b,,y\n2,3,,1\n1,1,,1', "2:1: '2' is not 0, 1 or X"],
    ['a,b,,y\n0,0,,1\n0,1', '3:4: a value is missing here'],
    ['a,b,,y\n0,0,1,1', '2:5: this value is in a column without a name'],
    ['a,a,,y\n0,0,,1', "1:3: two columns are named 'a'"],
    ['a,b,,y\n1,X,,1\n1,1,,0', "3:1: 'y' is both 0 and 1 on the inputs 11"],
    ['a,b,,y', '1:1: the table has no rows of values'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal('a.csv', text)).toBe(`a.csv:${message}`);
  });
});

describe('.tt', () => {
  test('x0 is the lowest bit of the row number', async () => {
    expect(await reads('a.tt', '# two\n0xAA\n\n f0 # x2\n')).toEqual({ f0: '00001111', f1: '01010101' });
    expect(await reads('a.tt', 'ffffffff00000000')).toEqual({ f0: columnOf(6, (...x) => x[5]) });
  });

  test.each([
    ['e8\n8', '2:1: this table has 1 digit, but the first has 2'],
    ['e80', '1:1: this table has 3 digits, which is not a power of two'],
    ['e8\ng8', "2:1: 'g' is not a hexadecimal digit"],
    ['', '1:1: the file holds no truth table'],
  ])('refuses %j', async (text, message) => {
    expect(await refusal('a.tt', text)).toBe(`a.tt:${message}`);
  });
});
