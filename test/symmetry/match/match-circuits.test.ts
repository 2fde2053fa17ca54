import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import type { Circuit } from '../../../src/logic/circuit.js';
import { matchCircuits } from '../../../src/symmetry/match/match-circuits.js';
import { circuitOf, graphWith, range } from '../../logic/support.js';
import { gatefold, gatefoldJson, scratchFile } from '../../support/cli.js';
import {
  allPatterns,
  circuitOfCode,
  circuitOfGraph,
  circuitOfRows,
  countMappings,
  invertedRows,
  mappingHolds,
  movedRow,
  PAIRED_CODE,
  randomPatterns,
  randomRows,
  scrambled,
  TWO_HAMMING_CODES,
} from '../automorphism/support.js';

/** Under other names, so that the pairing by name is not tried. */
const renamed = (circuit: Circuit) => ({ ...circuit, inputs: circuit.inputs.map((name) => `other ${name}`) });

test('the verdict equals brute force, and each mapping holds', async () => {
  const random = new Random(5);
  const seen = new Set<string>();
  for (let trial = 0; trial < 400; trial++) {
    const inputs = 1 + random.below(4);
    const negations = trial % 2 === 0;
    const rows = randomRows(random, inputs);
    const p = random.shuffle(range(inputs));
    const flips = random.below(3) ? 0 : random.below(1 << inputs);
    const others = random.shuffle(rows.map((output) => output.map((_, row) => output[movedRow(row, p) ^ flips])));
    if (random.below(4) === 0) others[0] = invertedRows(others[0]);
    if (random.below(4) === 0) others[0][random.below(1 << inputs)] = random.below(2);
    const a = circuitOfRows(inputs, rows);
    const b = renamed(circuitOfRows(inputs, others));
    const freedom = { permuteOutputs: true, invertInputs: negations, invertOutputs: negations };
    const match = await matchCircuits(a, b, { negations });
    expect(match.verdict).toBe(countMappings(inputs, rows, others, freedom) > 0 ? 'equivalent' : 'different');
    if (match.verdict === 'equivalent') expect(mappingHolds(a, b, match, allPatterns(inputs))).toBe(true);
    seen.add(match.verdict);
  }
  expect(seen.size).toBe(2);
});

test("the rook's graph and Shrikhande's, which share their parameters, are told apart", async () => {
  const cayley = (steps: number[][]) =>
    circuitOfGraph(
      16,
      range(16).flatMap((v) => steps.map(([x, y]) => [v, ((v + x) & 3) + 4 * (((v >> 2) + y) & 3)])),
    );
  const rook = cayley([
    [1, 0],
    [2, 0],
    [0, 1],
    [0, 2],
  ]);
  expect(
    (
      await matchCircuits(
        rook,
        cayley([
          [1, 0],
          [0, 1],
          [1, 1],
        ]),
      )
    ).verdict,
  ).toBe('different');
  expect(
    (
      await matchCircuits(
        rook,
        cayley([
          [1, 1],
          [2, 2],
          [0, 1],
          [0, 2],
        ]),
      )
    ).verdict,
  ).toBe('equivalent');
});

describe('a huge group does not multiply the work of finding a difference', () => {
  test('in an output whose ports are all settled', async () => {
    const build = (fault: boolean) => {
      const aig = graphWith(80);
      const products = range(20).map((i) => aig.and(aig.inputs[2 * i], aig.inputs[2 * i + 1]));
      const word = aig.inputs.slice(40);
      const rare = fault ? aig.andAll(word.map((bit, i) => bit ^ (i & 1))) : 0;
      return circuitOf(aig, [aig.orAll(products), aig.xor(scrambled(aig, word, 1), rare)]);
    };
    expect((await matchCircuits(build(false), renamed(build(true)))).verdict).toBe('different');
  }, 60_000);

  test('between the two self-dual codes of length 16, whose weights are the same', async () => {
    const [first, second] = [TWO_HAMMING_CODES, PAIRED_CODE].map((checks) => circuitOfCode(16, checks));
    for (const negations of [false, true]) {
      expect((await matchCircuits(first, renamed(second), { negations })).verdict).toBe('different');
    }
  });
});

test('parity checks, which show little until late in the search, are matched under inversions', async () => {
  const random = new Random(7);
  for (let trial = 0; trial < 20; trial++) {
    const checks = range(4).map(() => range(9).filter(() => random.below(2)));
    const p = random.shuffle(range(9));
    const copy = renamed(
      circuitOfCode(
        9,
        checks.map((check) => check.map((input) => p[input])),
      ),
    );
    expect((await matchCircuits(circuitOfCode(9, checks), copy, { negations: true })).verdict).toBe('equivalent');
  }
});

describe('logic that has no diagram', () => {
  const build = (order: number[], fault: boolean) => {
    const aig = graphWith(48);
    const word = order.map((i) => aig.inputs[i]);
    const rare = fault ? aig.andAll(word.map((bit, i) => bit ^ (i & 1))) : 0;
    return circuitOf(aig, [aig.xor(scrambled(aig, word, 1), rare), scrambled(aig, word, 2)]);
  };
  const random = new Random(6);
  const order = random.shuffle(range(48));
  const original = build(range(48), false);

  test('is matched to a shuffled copy', async () => {
    const copy = build(order, false);
    const match = await matchCircuits(original, copy);
    expect(match.verdict === 'equivalent' && mappingHolds(original, copy, match, randomPatterns(random, 48))).toBe(
      true,
    );
  });

  test('differs from a copy that is wrong on one row', async () => {
    expect((await matchCircuits(original, build(order, true))).verdict).toBe('different');
  }, 60_000);
});

describe('the command', () => {
  const match = (a: string, b: string, ...flags: string[]) => ['match', '--expr', a, '--expr', b, ...flags];

  test('inverts only on request', () => {
    expect(gatefoldJson(match('ab', 'x+y'), 1).reason).toMatch(/behaves as/);
    const { inputs, outputs } = gatefoldJson(match('ab', 'x+y', '--negations'));
    expect([Object.values(inputs).sort(), outputs]).toEqual([['!x', '!y'], { f: '!f' }]);
  });

  test('by name, gives a counterexample', () => {
    expect(gatefoldJson(match('ab+c', "ab+c+a'b'", '--by-name'), 1)).toMatchObject({
      verdict: 'different',
      counterexample: { a: 0, b: 0, c: 0 },
      values: { a: 0, b: 1 },
    });
  });

  test('by name, ignores the order of the ports and the rows that are unspecified', () => {
    const wanted = scratchFile('wanted.pla', '.i 2\n.o 1\n.ilb b a\n.ob f\n10 1\n11 -\n.e\n');
    expect(gatefoldJson(['match', wanted, '--expr', "b + aa'", '--by-name']).verdict).toBe('equivalent');
  });

  test('explains ports that cannot be paired', () => {
    expect(gatefoldJson(match('ab', 'xyz'), 1).reason).toContain('2 inputs and 1 output, but the second has 3 inputs');
    const run = gatefold(match('ab', 'ac', '--by-name'));
    expect([run.status, run.stderr]).toEqual([2, expect.stringContaining('1 input only in the first circuit: b')]);
    expect(gatefold(['match', '--expr', 'a']).stderr).toContain('takes two circuits, not 1');
  });
});

test('a name of one letter is not taken for a slip', () => {
  const { stderr } = gatefold(['match', '--expr', 'ap', '--expr', 'ar', '--by-name']);
  expect(stderr).toContain('only in the first circuit: p\n  hint: match the circuits without regard to names');
});

test('an --expr keeps its place among the files, so the mapping runs from the first named to the second', () => {
  const file = scratchFile('other.expr', "xy'");
  expect(gatefoldJson(['match', '--expr', "a'b", file]).inputs).toEqual({ a: 'y', b: 'x' });
  expect(gatefoldJson(['match', file, '--expr', "a'b"]).inputs).toEqual({ x: 'b', y: 'a' });
});
