import { describe, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { assemble } from '../../src/rom/assemble.js';
import { errorsOf, filesOf, hexWords, NEXT_ADDRESS, TWO_FORMATS } from './support.js';

const BYTE = 'v: field width=8, cmdpos=0\n';

describe("the paper's figures", () => {
  test('a table of constants', () => {
    const text = 'Out:\tfield\tposition=0,width=16,cmdpos=0\nZero: word 0\nword 1\nword 2->Out\nLast: word 0xFFFF';
    expect(hexWords(text)).toEqual(['0000', '0001', '0002', 'FFFF']);
    expect([...assemble(text).labels]).toEqual([
      ['Zero', 0],
      ['Last', 3],
    ]);
  });

  test('two formats', () => {
    const code = 'control 12->cmd1,15->cmd2,0->cmd3\narithmetic 10->cmd1,0->cmd2,6->cmd3\njovfl 5\nNOOP';
    expect(hexWords(TWO_FORMATS + code)).toEqual(['1CF0', '0A06', '3005', '2800']);
  });

  test('commands, and the slip in Figure 8', () => {
    const code = (last: string) => `${TWO_FORMATS}Load: command 12->cmd1,15->cmd2,None->cmd3
      Sum: command 10->cmd1,6->cmd3,None->${last}
      control Load; arithmetic Sum; jcarry Later; Later: jump *
      None: equ 0`;
    expect(hexWords(code('cmd2'))).toEqual(['1CF0', '0A06', '3803', '2003']);
    expect(errorsOf(() => assemble(code('cmd1')))).toEqual([
      expect.stringMatching(/'cmd1' is given two different values, 10 and 0.*in the command 'Sum', used here/s),
    ]);
  });

  test('an address split over two fields', () => {
    const rom = assemble(`${NEXT_ADDRESS}step 9->Control; step; jump Far; jump 5; org 1027; Far: step`);
    expect([0, 1, 2, 3, 4, 1027].map((address) => rom.words[address])).toEqual([0x9001n, 4n, 0x805n, 9n, 0n, 0x808n]);
    expect(rom.warnings).toEqual([]);
  });
});

describe('dropped address bits', () => {
  const warnings = (text: string) => assemble(text).warnings.map(({ message }) => message);
  test.each([
    [`${NEXT_ADDRESS}org 2047; step`, 1],
    [`${NEXT_ADDRESS}step Odd->High, 1->Low1, 0->Low2; Odd: step`, 1],
    [`${NEXT_ADDRESS}Even: step Even->High, 1->Low1, 0->Low2`, 0],
    [`${BYTE}org 256; Far: word Far`, 1],
    [`${BYTE}org 256; Far: word Far & 255`, 0],
    [`${BYTE}org 256; Back: word 0; word Back - *`, 0],
    [`${BYTE}Back: word 0; org 200; word Back - *`, 1],
    [`${BYTE}page: field width=4; org 300; Far: word Far, Far >> 8 -> page`, 0],
  ])('case %#', (text, count) => expect(warnings(text)).toHaveLength(count));
});

test.each([
  ['word 1+2*3, 0->w; w: field', ['00E']],
  ["word -1; word ~0x0F; word 'A'; word 0b1_01; word 0o17; word 7/2; word 010", 'FF F0 41 05 0F 03 0A'.split(' ')],
  ['org 2; word **2; org 0; word End; org 3; End:', ['03', '00', '04']],
  ['word 1 # one\n/* two\n */ WORD v=2 // two\nA:\nB: word A+B', ['01', '02', '04']],
  ['w: field width=8\nword 1,  # more\n\n 2->w', ['0102']],
  ['a: equ b+1 b: equ * word: word a', ['01']],
  ['both: command inner, 3->w; inner: command 2; w: field width=4; word both', ['023']],
  ['op: equ 1; f: format word, op; w: field type=opcode; word 1; op 1', ['002', '003']],
  ['romword ff; romword 0x10', ['FF', '10']],
  ['wide: field width=200; word 1, 1<<199|1->wide', [`018${'0'.repeat(48)}1`]],
])('assembles %j', (text, words) => expect(hexWords(BYTE + text)).toEqual(words));

test.each([
  ['Start: word Strat', /2:13: error: unknown name 'Strat'.*did you mean 'Start'/s],
  ['a: equ b; b: equ a+1; word a', /circular equate: a → b → a/],
  ['a: command b; b: command a; word a', /circular command: a → b → a/],
  ['word 256', /256 does not fit in the 8 bits of 'v'/],
  ['word -129', /-129 does not fit/],
  ['word 1, 257->v', /two different values/],
  ['word 1, 2', /no field of 'word' takes operand 1/],
  ['w: field position=7, width=2', /'w' \(positions 7 to 8\) overlaps 'v'/],
  ['v: field', /field 'v' is defined twice/],
  ['c: field type=constant; word 0->c', /'c' is constant/],
  ['word 1; org 0; word 2', /two words are at address 0/],
  ['org Later; Later: word', /later label 'Later'/],
  ['org 1<<40', /org must be from 0 to 16,777,215/],
  ['word 1/0', /division by zero/],
  ['word 1<<(1<<30)', /a shift must be/],
  ['w: field widht=3; word 1->w', /did you mean 'width'/],
  ['w: field width=4, bitpos=2', /bitpos must be from 3/],
  ['w: field default=2', /default 2 does not fit/],
  ['w: field format=f', /unknown format 'f'/],
  ['f: format op; w: field type=opcode, format=f; op; op', /opcode 'op' has no value/],
  ['f: format op; op: equ 2; w: field type=opcode, format=f', /does not fit in the 1 bit/],
  ['unused: command 1->nowhere', /unknown field 'nowhere'/],
  ['wrod 1', /did you mean 'word'/],
  ['Size equ 4', /lacks its colon/],
  ['a: equ 1 +\nword a', /expected a value, but the line ends/],
  ['word (1\nword 2', /'\(' is never closed/],
  ['/* word', /comment never ends/],
  ['word 0FFh', /not a number/],
  [`word ${'('.repeat(300)}1`, /limit of 200/],
])('refuses %j with one error', (text, message) => {
  expect(errorsOf(() => assemble(BYTE + text))).toEqual([expect.stringMatching(message)]);
});

test('reports every error in one run', () => {
  expect(errorsOf(() => assemble(`${BYTE}word nope\nword 999\nword 1 2\nfrob`))).toHaveLength(4);
});

test('traces an error through commands and includes', () => {
  const include = filesOf({ a: 'include "b"', b: `${BYTE}Big: command 300->v` });
  const [error] = errorsOf(() => assemble({ name: 'main', text: 'include "a"\nword Big' }, { include }));
  expect(error).toMatch(/^b:2:14: error.*main:2:6: note: in the command 'Big'.*a:1:9: note: included.*main:1:9: note/s);
  expect(errorsOf(() => hexWords('include "a"', { a: 'include "b"', b: 'include "a"' }))[0]).toMatch(/a → b → a/);
  expect(errorsOf(() => hexWords('include "gone"'))[0]).toMatch(/1:9: error: cannot read gone/);
});

test('long chains of equates and commands neither overflow the stack nor multiply', () => {
  const chain = (count: number, line: (i: number) => string) =>
    Array.from({ length: count }, (_, i) => line(i)).join('\n');
  expect(hexWords(`${BYTE}word e0 & 255\n${chain(20_000, (i) => `e${i}: equ e${i + 1}+1`)}\ne20000: equ 0`)).toEqual([
    '20',
  ]);
  expect(
    hexWords(`${BYTE}word c0\n${chain(80, (i) => `c${i}: command c${i + 1},c${i + 1}`)}\nc80: command 7->v`),
  ).toEqual(['07']);
});

test('expressions agree with JavaScript', () => {
  const random = new Random(7);
  const term = (depth: number): string => {
    if (depth === 0) return `${random.pick(['', '', '- ', '~'])}${random.below(40) + 1}n`;
    const text = `${term(depth - 1)} ${random.pick(['+', '-', '*', '&', '|', '^'])} ${term(random.below(depth))}`;
    return random.pick([text, text, `(${text})`, `(${text} >> 2n)`, `(${text}) % 7n`, `(${text}) / 3n`]);
  };
  for (let trial = 0; trial < 300; trial++) {
    const text = term(4);
    const { words } = assemble(`v: field width=200, cmdpos=0; word ${text.replaceAll('n', '')}`);
    expect(words[0], text).toBe(BigInt.asUintN(200, new Function(`return ${text}`)()));
  }
});

test('random fields land where pasting their digits together puts them', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 100; trial++) {
    let digits = '';
    const fields: string[] = [];
    const operands: string[] = [];
    for (let i = random.below(8); i >= 0; i--) {
      digits += '0'.repeat(random.below(3));
      const bits = Array.from({ length: 1 + random.below(70) }, () => random.below(2)).join('');
      const below = random.below(4);
      const bitpos = below > 0 ? `,bitpos=${bits.length + below - 1}` : '';
      fields.push(`f${i}: field position=${digits.length},width=${bits.length}${bitpos}`);
      operands.push(`0b${below > 0 ? '11' : ''}${bits}${'1'.repeat(below)}->f${i}`);
      digits += bits;
    }
    const rom = assemble(`word ${operands}\n${random.shuffle(fields).join('\n')}`);
    expect([rom.width, rom.words[0]]).toEqual([digits.length, BigInt(`0b${digits}`)]);
  }
});
