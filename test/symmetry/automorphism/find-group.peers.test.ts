import { expect, test } from 'vitest';
import { formatCycles } from '../../../src/algebra/cycle-notation.js';
import { PermutationGroup } from '../../../src/algebra/permutation-group.js';
import { Random } from '../../../src/base/random.js';
import { findGroup } from '../../../src/symmetry/automorphism/find-group.js';
import { sparsePermutation } from '../../algebra/support.js';
import { range } from '../../logic/support.js';
import { runProgram } from '../../support/cli.js';
import { circuitOfGraph } from './support.js';

function graph(vertices: number, joined: (u: number, v: number) => boolean) {
  return {
    vertices,
    edges: range(vertices).flatMap((u) =>
      range(u)
        .filter((v) => joined(u, v))
        .map((v) => [u, v]),
    ),
  };
}

const random = new Random(4);
const pairs = range(7).flatMap((a) => range(a).map((b) => (1 << a) | (1 << b)));
const squares = range(29).map((x) => (x * x) % 29);
const parents = range(40).map((v) => random.below(v));
const graphs = {
  'the 5-cube': graph(32, (u, v) => ((u ^ v) & ((u ^ v) - 1)) === 0),
  "Paley's on 29": graph(29, (u, v) => squares.includes(u - v)),
  "Kneser's on pairs of 7": graph(21, (u, v) => (pairs[u] & pairs[v]) === 0),
  "the rook's on 5 by 5": graph(25, (u, v) => u % 5 === v % 5 || Math.floor(u / 5) === Math.floor(v / 5)),
  "Shrikhande's": graph(16, (u, v) => [1, 3, 4, 12, 5, 15].includes(((u - v) & 3) + 4 * (((u >> 2) - (v >> 2)) & 3))),
  'two triangles and a hexagon': graph(12, (u, v) => (u < 6 ? u % 2 === v % 2 : v >= 6 && [1, 5].includes(u - v))),
  'a random tree': graph(40, (u, v) => parents[u] === v),
  ...Object.fromEntries(range(8).map((i) => [`sparse random ${i}`, graph(24, () => random.below(14) === 0)])),
};

test.each(Object.entries(graphs))("the function of %s graph has nauty's order", async (_, { vertices, edges }) => {
  const lists = range(vertices).map((u) => edges.flatMap(([a, b]) => (a === u ? [b] : [])).join(' '));
  const { stdout } = runProgram('dreadnaut', [], { input: `n=${vertices} g ${lists.join(';')}. x q\n` });
  const expected = Number(/grpsize=([^;]+);/.exec(stdout)?.[1]);
  const { order, exact } = await findGroup(circuitOfGraph(vertices, edges));
  expect(exact).toBe(true);
  // nauty rounds a large order to thirteen digits.
  expect(Number(order) / expected).toBeCloseTo(1, 10);
});

test("the orders of groups on up to 40 points are GAP's", () => {
  const groups = range(150).map(() => {
    const degree = 8 + random.below(33);
    return new PermutationGroup(
      degree,
      range(2 + random.below(6)).map(() => sparsePermutation(random, degree)),
    );
  });
  const lines = groups.map(({ generators }) => {
    const listed = generators.map((p) => formatCycles(p).replaceAll(' ', ','));
    return `Print(Size(Group(${listed.join(',')})), "\\n");\n`;
  });
  const { stdout } = runProgram('gap', ['-q', '-A', '-b'], { input: lines.join('') });
  expect(stdout.trim().split('\n').slice(-groups.length)).toEqual(groups.map(({ order }) => String(order)));
}, 120_000);
