import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { readDesign } from '../../src/formats/read.js';
import { columnOf, columns, read, refusal } from '../support/designs.js';

test.each<[string, string, (...bits: number[]) => number | boolean]>([
  ["ab'+c", 'a b c', (a, b, c) => (a & ~b) | c],
  ['a & ~b | c', 'a b c', (a, b, c) => (a & ~b) | c],
  ["(c+b)'a''", 'a b c', (a, b, c) => ~(b | c) & a],
  ['x10x2 ⊕ x1’', 'x1 x2 x10', (x1, x2, x10) => (x10 & x2) ^ ~x1],
  ['(a^b)c', 'a b c', (a, b, c) => (a ^ b) & c],
  ['sel ? in1 : !in0', 'in0 in1 sel', (in0, in1, sel) => (sel ? in1 : !in0)],
  ['cin ^ a', 'a cin', (a, cin) => a ^ cin],
  ['not go AND (up or a[1])', 'a[1] go up', (a, go, up) => ~go & (up | a)],
  ["f(sel,a,b) = sel a + sel'b", 'a b sel', (a, b, sel) => (sel ? a : b)],
  ['f(a,b,c) = a + 0', 'a b c', (a) => a],
  ['f = ab +\n ef', 'a b e f', (a, b, e, f) => (a & b) | (e & f)],
  ['Σm(3, 5-7)', 'a b c', (a, b, c) => a + b + c >= 2],
  ['f(b,a) = m(1)', 'a b', (a, b) => a & ~b],
  ['F(x,y) = ΠM(0,3)', 'x y', (x, y) => x ^ y],
  ['ĀB + Aē', 'A B e', (a, b, e) => (~a & b) | (a & ~e)],
  ["x\u03041x2 + x'2", 'x1 x2', (x1, x2) => (~x1 & x2) | ~x2],
  ['Ā & Māori', 'A Māori', (a, m) => ~a & m],
  ['a nand b NOR c', 'a b c', (a, b, c) => ~(~(a & b) | c)],
  ['a ↑ b ↑ c', 'a b c', (a, b, c) => ~(~(a & b) & c)],
  ['a -> b → c', 'a b c', (a, b, c) => ~a | ~b | c],
  ['a + b -> c <-> a', 'a b c', (a, b, c) => ~((~(a | b) | c) ^ a)],
  ["[a+b]'c[0]", 'a b c[0]', (a, b, c) => ~(a | b) & c],
  ['/a*b', 'a b', (a, b) => ~a & b],
  ["assign y = cin ^ 1'b1;", 'cin', (cin) => ~cin],
  ['TRUE & trueish | false', 'trueish', (t) => t],
])('%j', async (text, inputs, f) => {
  const circuit = await read('a.expr', text);
  expect(circuit.inputs.join(' ')).toBe(inputs);
  expect(Object.values(columns(circuit))).toEqual([columnOf(circuit.inputs.length, f)]);
});

test("the second example of Li and Shen has its don't-care", async () => {
  expect(columns(await read('a.expr', 'f2(x1, x2, x3) = ∑ m(0, 2, 5, 6) + d(7)'))).toEqual({ f2: '1010011-' });
});

test('outputs are named, may use earlier ones, and avoid the names of inputs', async () => {
  expect(columns(await read('a.expr', 'sum = a ⊕ b # half\ncarry = ab; or2 = sum + carry'))).toEqual({
    sum: '0110',
    carry: '0001',
    or2: '0111',
  });
  expect(Object.keys(columns(await read('a.expr', 'e+f')))).toEqual(['y']);
  expect(Object.keys(columns(await read('a.expr', 'a;b')))).toEqual(['f0', 'f1']);
});

test('a word that could be a product gets a warning', async () => {
  expect((await readDesign('a.expr', 'ab^c')).warnings?.[0].message).toBe("'ab' is read as one name");
});

test('a product that could be a word gets a warning', async () => {
  const warning = async (text: string) => (await readDesign('a.expr', text)).warnings?.[0].message;
  expect(await warning('abc + sel')).toBe("'sel' is read as the product s & e & l");
  expect(await warning("abc + xyz'")).toBeUndefined();
  expect(await warning('sum = ab; f(sel, a) = sela + sum')).toBeUndefined();
});

test('a function may bear the name of an operator', async () => {
  expect(columns(await read('a.expr', 'nand = a nand b; y = nand nand nand'))).toEqual({ nand: '1110', y: '0001' });
});

test("random formulas in C's notation agree with JavaScript", async () => {
  const random = new Random(2);
  const formula = (depth: number): string => {
    if (depth === 0) return random.pick(['a', 'b', 'c', 'd', '0', '1']);
    const [x, y, z] = [0, 1, 2].map(() => formula(random.below(depth)));
    const infix = `${x} ${random.pick(['&', '|', '^', '&&', '||', '==', '!='])} ${y}`;
    return random.pick([infix, infix, `(${infix})`, `!${x}`, `${x} ? ${y} : ${z}`]);
  };
  for (let round = 0; round < 300; round++) {
    const text = formula(5);
    const expected = columnOf(4, new Function('a', 'b', 'c', 'd', `return ${text}`) as () => number);
    expect(columns(await read('a.expr', `f(a,b,c,d) = ${text}`)), text).toEqual({ f: expected });
  }
});

test('nesting has no limit', async () => {
  expect(columns(await read('a.expr', `${'!('.repeat(50_001)}a${')'.repeat(50_001)}`))).toEqual({ f: '10' });
});

test.each([
  ['ab+', '1:4: the expression ends too soon'],
  ['a(b+c', "1:2: this '(' has no ')'"],
  ['a+b)', "1:4: this ')' has no '('"],
  ['a ? b', "1:3: this '?' has no ':'"],
  ['a & b c', "1:7: expected an operator before 'c'"],
  ['a++b', "1:3: expected a variable before '+'"],
  ['a%b', "1:2: '%' has no meaning in an expression"],
  ['f(a,b) = ac', "1:11: 'c' is not among the variables of this function"],
  ['f(a,b) = m(4)', '1:12: there is no row 4 with 2 variables'],
  ['m(1,2)+d(2)', '1:10: row 2 is in both lists'],
  ['m(0-99999999999)', '1:3: a list holds at most 1,048,576 rows'],
  [' ', '1:1: there is no expression'],
])('refuses %j', async (text, message) => {
  expect(await refusal('a.expr', text)).toBe(`a.expr:${message}`);
});
