import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { readDesign } from '../../../src/formats/read.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import { matchNetlists } from '../../../src/symmetry/match/match-netlists.js';
import { range } from '../../logic/support.js';

const design = async (body: string, ports = 'input clk, a, b, c, output y') =>
  flatten(await readDesign('top.v', `module top(${ports}); ${body} endmodule`));
const match = async (a: string, b: string, options = {}, ports?: string) =>
  matchNetlists(await design(a, ports), await design(b, ports), { byName: true, ...options });
const next = (data: string) => `reg q; always @(posedge clk) q <= ${data}; assign y = q;`;

test.each(["wire w = 1'bx;", "wire w = c ? b : 1'bx;"])('an x that cancels is no excuse: %s', async (wire) => {
  for (const form of [(value: string) => `assign y = ${value};`, next]) {
    const [cancelling, right, wrong] = [wire + form('w & a | ~w & a'), form('a'), form('a & c')];
    expect((await match(cancelling, right)).verdict).toBe('equivalent');
    expect(await match(cancelling, wrong)).toMatchObject({ values: { a: 1, b: 0 }, counterexample: { a: 1, c: 0 } });
    expect(await match(wrong, cancelling)).toMatchObject({ values: { a: 0, b: 1 }, counterexample: { a: 1, c: 0 } });
    expect((await match(cancelling, wrong, { byName: false })).verdict).toBe('different');
  }
});

test('an x on a port has one value inside the instance', async () => {
  const leaf = 'module leaf(input w, a, output y); assign y = w & a | ~w & a; endmodule';
  const top = `${leaf} module top(input clk, a, b, c, output y); leaf u(1'bx, a, y); endmodule`;
  const cancelling = flatten(await readDesign('top.v', top));
  const verdict = async (value: string) =>
    (await matchNetlists(cancelling, await design(`assign y = ${value};`), { byName: true })).verdict;
  expect([await verdict('a'), await verdict('a & c')]).toEqual(['equivalent', 'different']);
});

test("an x is a don't-care against a table of the logic too", async () => {
  const [open, table] = [await design(next("b ? 1'bx : a")), toCircuit(await design(next('a')))];
  expect((await matchNetlists(open, table, { byName: true })).verdict).toBe('equivalent');
  expect((await matchNetlists(open, table, { byName: true, ignoreDontCares: true })).verdict).toBe('different');
});

test.each(['w == b', '^(w + b)', '(w < b) & (w != 7)'])('follows a wide x through %s', async (use) => {
  const ports = 'input s, input [31:0] a, b, output y';
  const [open, chosen] = ["s ? a : 32'bx", 'a'].map((word) => `wire [31:0] w = ${word}; assign y = ${use};`);
  expect((await match(open, chosen, {}, ports)).verdict).toBe('equivalent');
});

test('agrees with trying every choice of x, wherever the work ends', async () => {
  const random = new Random(14);
  const seen = { equivalent: 0, different: 0, undecided: 0 };
  for (let trial = 0; trial < 150; trial++) {
    const names = ['a', 'b', 'c', 'u', 'v', 'w'];
    const wires = range(5).map((k) => {
      const [p, q] = range(2).map(() => random.pick(['', '~']) + random.pick(names.slice(k)));
      names.push(`n${k}`);
      return `n${k} = ${p} ${random.pick(['&', '|', '^'])} ${q}`;
    });
    const all = ['u = c ? a : X0', 'v = X1', 'w = b ? X2 : c', ...wires];
    const valueAt = new Function('a', 'b', 'c', 'X0', 'X1', 'X2', `const ${all.join()}; return n4 & 1;`);
    const bits = (row: number) => range(3).map((i) => (row >> i) & 1);
    const allowed = range(8).map((row) => range(8).map((choice) => valueAt(...bits(row), ...bits(choice))));
    const table = allowed.map((values) => random.pick(values) ^ Number(random.below(8) === 0));
    const spec = `wire ${all.join().replace(/X\d/g, "1'bx")}; assign y = n4;`;
    const implementation = `wire [7:0] t = 8'b${table.toReversed().join('')}; assign y = t[{c, b, a}];`;
    const found = await match(spec, implementation, trial % 3 ? {} : { work: random.below(60) });
    seen[found.verdict]++;
    if (found.verdict === 'equivalent') expect(table.every((value, row) => allowed[row].includes(value))).toBe(true);
    else if (found.verdict === 'undecided') expect(trial % 3).toBe(0);
    else {
      const { a, b, c } = found.counterexample;
      expect(allowed[a + 2 * b + 4 * c]).not.toContain(table[a + 2 * b + 4 * c]);
    }
  }
  expect(Math.min(seen.equivalent, seen.different)).toBeGreaterThan(30);
});
