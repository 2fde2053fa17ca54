import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { bothWays, circuitText } from './support.js';

type Ports = Record<string, number>;
type Model = (inputs: Ports) => (number | boolean)[];

const signed = (value: number) => (value << 29) >> 29;
const overflows = (value: number) => value < -4 || value > 3;
const ABC = { a: 1, b: 1, c: 1 };
const WORDS = { a: 3, b: 3 };

function aluModel(operation: string, { a, b, c }: Ports) {
  const wide: Ports = { add: a + b + c, sub: a - b - c, inc: a + 1, dec: a - 1, shl: 2 * a + c };
  const exact: Ports = {
    add: signed(a) + signed(b) + c,
    sub: signed(a) - signed(b) - c,
    inc: signed(a) + 1,
    dec: signed(a) - 1,
  };
  const plain: Ports = {
    and: a & b,
    or: a | b,
    xor: a ^ b,
    not: ~a,
    nand: ~(a & b),
    nor: ~(a | b),
    xnor: ~(a ^ b),
    a,
    b,
    shr: (a >> 1) + 4 * c,
    sar: signed(a) >> 1,
  };
  const y = (wide[operation] ?? plain[operation] ?? 0) & 7;
  const carry = ['shr', 'sar'].includes(operation) ? a & 1 : (wide[operation] ?? 0) >> 3;
  return [y, carry, y === 0, y >> 2, overflows(exact[operation] ?? 0)];
}

const ALU_OUTPUTS = { y: 3, k: 1, z: 1, n: 1, v: 1 };
const OTHER_OPERATIONS = ['sar', 'inc', 'dec', 'nand', 'nor', 'xnor', 'a'];

const COMBINATIONAL: [string, Ports, Ports, Model][] = [
  ['and (a,b,c), x; nand (a,b,c), y', ABC, { x: 1, y: 1 }, ({ a, b, c }) => [a & b & c, ~(a & b & c)]],
  ['OR (a,b), x; Nor (a,b), y', WORDS, { x: 3, y: 3 }, ({ a, b }) => [a | b, ~(a | b)]],
  ['xor (a,b,c), x; xnor (a,b,c), y', ABC, { x: 1, y: 1 }, ({ a, b, c }) => [a ^ b ^ c, ~(a ^ b ^ c)]],
  ['not a, x; buff b, t[2:0]; hlcv t, y; wire t[2:0]', WORDS, { x: 3, y: 3 }, ({ a, b }) => [~a, b]],
  ['and (a, 5), x; or ((a[0], b[2:1]), 0), y', WORDS, { x: 3, y: 3 }, ({ a, b }) => [a & 5, (a << 2) | (b >> 1)]],
  ['aoi321 (a[2],a[1],a[0],b[1],b[0],b[2]), y', WORDS, { y: 1 }, ({ a, b }) => [!(a === 7 || (b & 3) === 3 || b > 3)]],
  ['oai21 (a,b,c), y', ABC, { y: 1 }, ({ a, b, c }) => [~((a | b) & c)]],
  ['not c, d; buf (a,c), x; tbufi (b,d), x', { ...WORDS, c: 1 }, { x: 3 }, ({ a, b, c }) => [c ? a : ~b]],
  [
    'tgate (a,c), x; tgatei (b,c), x; bufi (a,c), y; tbuf (1,0), y',
    ABC,
    { x: 1, y: 1 },
    ({ a, b, c }) => [c ? a : b, c & ~a],
  ],
  ['mux (a,b,5,s), y', { ...WORDS, s: 2 }, { y: 3 }, ({ a, b, s }) => [[a, b, 5, 0][s]]],
  ['mux (a,s), x; mux ((a,b),s), y', { ...WORDS, s: 2 }, { x: 1, y: 3 }, ({ a, b, s }) => [a >> s, [a, b, 0, 0][s]]],
  ['demux (a,s), (x,_,y)', { a: 3, s: 2 }, { x: 3, y: 3 }, ({ a, s }) => [s === 0 ? a : 0, s === 2 ? a : 0]],
  ['decoder (a,e), x; decoder e, (y,z)', { a: 3, e: 1 }, { x: 8, y: 1, z: 1 }, ({ a, e }) => [e << a, ~e, e]],
  ['encoder a, (x,v)', { a: 6 }, { x: 3, v: 1 }, ({ a }) => [a && 31 - Math.clz32(a), a > 0]],
  ['encoder (a,b,c), x', ABC, { x: 2 }, ({ b, c }) => [c ? 2 : b]],
  [
    'adder (a,b,c), (s,k,v)',
    { ...WORDS, c: 1 },
    { s: 3, k: 1, v: 1 },
    ({ a, b, c }) => [a + b + c, a + b + c > 7, overflows(signed(a) + signed(b) + c)],
  ],
  [
    'alu (a,b,op,c), (y,k,z,n,v)',
    { ...WORDS, op: 3, c: 1 },
    ALU_OUTPUTS,
    (i) => aluModel('add sub and or xor not shl shr'.split(' ')[i.op], i),
  ],
  [
    `alu (a,b,op,c), (y,k,z,n,v), ops=(${OTHER_OPERATIONS})`,
    { ...WORDS, op: 3, c: 1 },
    ALU_OUTPUTS,
    (i) => aluModel(OTHER_OPERATIONS[i.op], i),
  ],
  ['wire nc, type=no_connect; comparator (a,b), (nc,e,nc)', WORDS, { e: 1 }, ({ a, b }) => [a === b]],
  ['t: pla; inputs p,q; outputs o; plaword 10, 1; endpla; t (a,b), y', ABC, { y: 1 }, ({ a, b }) => [a & ~b]],
  ['comparator (a,b), (l,e,g)', WORDS, { l: 1, e: 1, g: 1 }, ({ a, b }) => [a < b, a === b, a > b]],
  [
    'comparator (a,b), (l,_,g), signed=1',
    WORDS,
    { l: 1, g: 1 },
    ({ a, b }) => [signed(a) < signed(b), signed(a) > signed(b)],
  ],
  [
    'multiplier (a,b), x; multiplier (a,b), y, signed=1',
    WORDS,
    { x: 6, y: 6 },
    ({ a, b }) => [a * b, signed(a) * signed(b)],
  ],
  ['divider (a,b), (q,r)', WORDS, { q: 3, r: 3 }, ({ a, b }) => (b ? [a / b, a % b] : [7, a])],
  [
    'divider (a,b), (q,r), signed=1',
    WORDS,
    { q: 3, r: 3 },
    ({ a, b }) => (b ? [signed(a) / signed(b), signed(a) % signed(b)] : [7, a]),
  ],
  [
    'expand c, x; expand a, y; expand a, z, signed=1',
    { a: 3, c: 1 },
    { x: 4, y: 5, z: 5 },
    ({ a, c }) => [-c, a, signed(a)],
  ],
  ['collect (a,1,b), t; distribute t, (x,_,y); wire t, width=7', WORDS, { x: 2, y: 4 }, ({ a, b }) => [a >> 1, 8 + b]],
  ['zero x; wire y, type=one; wire z, value=5', { a: 1 }, { x: 2, y: 2, z: 3 }, () => [0, 3, 5]],
  [
    't: rom; inputs i[2:0]; outputs h[4:0], l; romword 10, 1; romword 0x1F, 0; romword 3; endrom; t a, (x,y)',
    { a: 3 },
    { x: 5, y: 1 },
    ({ a }) => [[16, 31, 1][a] ?? 0, [1, 0, 1][a] ?? 0],
  ],
  [
    't: rom; f: field width=2, cmdpos=0; g: field width=3, default=*; outputs g, f; word 3; org 2; word 1; endrom; t (a,b), (x,y)',
    { a: 1, b: 1 },
    { x: 3, y: 2 },
    ({ a, b }) => [a && !b ? 2 : 0, [3, 0, 1, 0][2 * a + b]],
  ],
  [
    't: pla; inputs p,q,r; outputs o[1:0]; plaword 1x0, 1; plaword -11, 3; plaword 0X1, 2; endpla; t (a,b,c), y',
    ABC,
    { y: 2 },
    ({ a, b, c }) => [(a & ~c) | (3 * (b & c)) | (2 * (~a & c))],
  ],
];

const masked = (values: (number | boolean)[], ports: Ports) =>
  Object.values(ports).map((width, i) => Number(values[i]) & (2 ** width - 1));

test.each(COMBINATIONAL)('%s', async (body, inputs, outputs, model) => {
  const bits = Object.values(inputs).reduce((sum, width) => sum + width);
  for (const simulator of await bothWays(circuitText(inputs, outputs, body))) {
    for (let pattern = 0; pattern < 2 ** bits; pattern++) {
      let used = 0;
      const values = Object.fromEntries(
        Object.entries(inputs).map(([name, width]) => {
          used += width;
          return [name, (pattern >> (used - width)) % 2 ** width];
        }),
      );
      simulator.set(values);
      expect(
        Object.keys(outputs).map((name) => simulator.read(name)),
        JSON.stringify(values),
      ).toEqual(masked(model(values), outputs));
    }
  }
});

/** `during` is the value of q while the inputs stand, and `after` its value once the clock has ticked. */
interface Machine {
  body: string;
  inputs: Ports;
  width?: number;
  initial?: number;
  during?: (q: number, inputs: Ports) => number;
  after: (q: number, inputs: Ports) => number;
}

const forced = (q: number, { s, r }: Ports) => (r ? 0 : s ? 1 : q);
const NEXT: Record<string, [string, (q: number, inputs: Ports) => number]> = {
  dff: ['a', (_, { a }) => a],
  jkff: ['a,b', (q, { a, b }) => [q, 0, 1, 1 - q][2 * a + b]],
  tff: ['a', (q, { a }) => q ^ a],
};
const PINS = { a: 1, b: 1, s: 1, r: 1 };

const SEQUENTIAL: Machine[] = [
  ...Object.entries(NEXT).flatMap(([name, [pins, next]]): Machine[] => [
    { body: `${name} (${pins}), q`, inputs: PINS, after: next },
    { body: `${name}1 (${pins},clk), (_,n), init=1; not n, q`, inputs: PINS, initial: 1, after: next },
    { body: `${name}2 (${pins},clk), q`, inputs: PINS, after: next },
    ...[3, 4].map((type) => ({
      body: `${name}${type} (${pins},clk,s,r), q`,
      inputs: PINS,
      during: forced,
      after: (q: number, i: Ports) => forced(next(q, i), i),
    })),
  ]),
  { body: 'rsff (r,s,clk), q', inputs: PINS, after: forced },
  { body: 'rsff (r,s), q', inputs: PINS, during: forced, after: (q) => q },
  { body: 'dlatch (a,b), q', inputs: PINS, during: (q, { a, b }) => (b ? a : q), after: (q) => q },
  {
    body: 'register (d,clk,a,r), q, init=9',
    inputs: { d: 4, a: 1, r: 1 },
    width: 4,
    initial: 9,
    after: (q, { d, a, r }) => (r ? 0 : a ? d : q),
  },
  { body: 'counter clk, q', inputs: PINS, width: 3, after: (q) => (q + 1) & 7 },
  {
    body: 'and (r[0],r[1],r[2]), clear; and (l[0],l[1]), load; counter (clk,e,clear,load,d,down), q',
    inputs: { e: 1, r: 3, l: 2, d: 3, down: 1 },
    width: 3,
    after: (q, { e, r, l, d, down }) => (r === 7 ? 0 : l === 3 ? d : (q + (down ? -e : e)) & 7),
  },
  {
    body: `m: asm reset=r; inputs clk, r, t[1:0]; outputs o[1:0]
      s0: asm_state o=0; asm_test t, next=(s0, s1, s2, s2)
      s1: asm_state o[0]; s2: asm_state o=2; asm_test t[1], true=s1, false=s0; endasm; m (clk, r, t), q`,
    inputs: { r: 1, t: 2 },
    width: 2,
    after: (q, { r, t }) => (r ? 0 : [Math.min(t, 2), 2, t >> 1][q]),
  },
];

test.each(SEQUENTIAL)('$body', async ({ body, inputs, width = 1, initial = 0, during = (q) => q, after }) => {
  for (const simulator of await bothWays(circuitText({ clk: 1, ...inputs }, { q: width }, body))) {
    const random = new Random(1);
    let q = initial;
    for (let cycle = 0; cycle < 200; cycle++) {
      const values = Object.fromEntries(Object.entries(inputs).map(([name, bits]) => [name, random.below(2 ** bits)]));
      q = during(q, values);
      expect(simulator.set(values).read('q'), `cycle ${cycle}`).toBe(q);
      simulator.clock();
      q = after(q, values);
    }
  }
});

test('types 2 and 4 load half a cycle after types 1 and 3', async () => {
  const body = 'dff1 (a,clk), t; dff2 (t,clk), w; dff4 (t,clk), x; dff1 (t,clk), y; dff3 (t,clk), z';
  for (const simulator of await bothWays(circuitText({ clk: 1, a: 1 }, { w: 1, x: 1, y: 1, z: 1 }, body))) {
    simulator.set('a', 1).clock();
    expect([...'wxyz'].map((name) => simulator.read(name))).toEqual([1, 1, 0, 0]);
  }
});

test('a wide RAM with contents, masked writes and several ports behaves as an array', async () => {
  const inputs = { clk: 1, a: 3, b: 3, c: 3, d: 70, mask: 70, w: 1 };
  const body =
    'm: ram words=6; field width=70, cmdpos=0; word 1<<69; word 7; endram; m (a,d,mask,clk, b,5,w,clk, c), (p,q), writes=2';
  for (const simulator of await bothWays(circuitText(inputs, { p: 70, q: 70 }, body))) {
    const random = new Random(9);
    const words = [1n << 69n, 7n, 0n, 0n, 0n, 0n];
    const wide = () => (BigInt(random.below(2 ** 20)) << 50n) | BigInt(random.below(2 ** 20));
    for (let cycle = 0; cycle < 200; cycle++) {
      const [a, b, c, w, d, mask] = [
        random.below(8),
        random.below(8),
        random.below(8),
        random.below(2),
        wide(),
        wide(),
      ];
      simulator.set({ a, b, c, w, d, mask });
      expect([simulator.readBigInt('p'), simulator.readBigInt('q')]).toEqual([words[a] ?? 0n, words[c] ?? 0n]);
      simulator.clock();
      if (a < 6) words[a] = (words[a] & ~mask) | (d & mask);
      if (w && b < 6) words[b] = 5n;
    }
  }
});
