import { describe, expect, test } from 'vitest';
import { PermutationGroup } from '../../../src/algebra/permutation-group.js';
import { Random } from '../../../src/base/random.js';
import { tableToAig } from '../../../src/logic/tabulate.js';
import { tableFromRows, valueAt } from '../../../src/logic/truth-table.js';
import { booleanOrbits, leadersOf, orbitCount } from '../../../src/symmetry/universal/boolean-orbits.js';
import { parseGroup } from '../../../src/symmetry/universal/group-text.js';
import { completeLibrary, libraryEntry, SymmetryLibrary } from '../../../src/symmetry/universal/library.js';
import { formatLibrary, orbitVectors, parseLibrary } from '../../../src/symmetry/universal/library-text.js';
import { detectOnSubsets, subSymmetries } from '../../../src/symmetry/universal/sub-symmetries.js';
import { testGroup, testOrbits } from '../../../src/symmetry/universal/test-group.js';
import { closure, randomGenerators } from '../../algebra/support.js';
import { circuitOf, graphWith, range, rowOf } from '../../logic/support.js';
import { bruteGroup, invariantTable, movedRow } from '../automorphism/support.js';

test('the Boolean orbits of ab+cd', () => {
  const orbits = orbitVectors(libraryEntry(parseGroup('dihedral (a c b d)', ['a', 'b', 'c', 'd'])));
  expect(orbits.map(({ length }) => length)).toEqual([1, 4, 2, 4, 4, 1]);
  expect(orbits[2]).toEqual(['0011', '1100']);
});

test('Boolean orbits count necklaces and bracelets', () => {
  const count = (family: string) => booleanOrbits(parseGroup(family, 10)).length;
  expect(['rotational', 'dihedral', 'total', 'partial (1 2 3) (4 5)'].map(count)).toEqual([108, 78, 11, 4 * 3 * 32]);
});

test('a mistake in a group is located', () => {
  expect(() => parseGroup('dihedral (1 2 9)', 4)).toThrow("1:15: there is no '9'");
  expect(() => parseGroup('dihedrl', 4)).toThrow("unknown family of groups 'dihedrl'");
  expect(() => parseGroup('partial', 4)).toThrow('needs its sets');
});

test('a given group holds exactly when brute force says so, by orbits and by proof', async () => {
  const random = new Random(1);
  for (let trial = 0; trial < 100; trial++) {
    const inputs = 2 + random.below(4);
    const generators = randomGenerators(random, inputs);
    const table = invariantTable(random, inputs, generators.slice(random.below(2)));
    const symmetries = new Set(bruteGroup(inputs, [table]).map(String));
    const group = new PermutationGroup(inputs, generators);
    const aig = graphWith(inputs);
    const circuit = circuitOf(aig, [tableToAig(table, aig, aig.inputs)]);
    for (const result of [testOrbits(leadersOf(group), [table]), await testGroup(circuit, group)]) {
      expect(result.verdict).toBe(generators.every((p) => symmetries.has(String(p))) ? 'proved' : 'refuted');
      if (result.verdict !== 'refuted') continue;
      const [first, second] = result.counterexample.map(rowOf);
      expect(valueAt(table, first)).not.toBe(valueAt(table, second));
      expect([...closure(inputs, generators).values()].map((p) => movedRow(first, p))).toContain(second);
    }
  }
});

describe('libraries', () => {
  test.each([false, true])('find the orbits of the whole group, also once stored (full: %s)', (full) => {
    const random = new Random(2);
    for (const inputs of [1, 2, 3, 4, 5]) {
      const entries = completeLibrary(inputs, { full });
      expect(parseLibrary(formatLibrary(entries))).toEqual(entries);
      expect(new Set(entries.map(({ name }) => name)).size).toBe(
        (full ? [1, 2, 6, 30, 156] : [1, 2, 4, 11, 19])[inputs - 1],
      );
      const library = new SymmetryLibrary(entries.toReversed());
      for (let trial = 0; trial < 30; trial++) {
        const generators = randomGenerators(random, inputs);
        const tables = range(1 + (trial & 1)).map(() => invariantTable(random, inputs, generators));
        const whole = leadersOf({ degree: inputs, generators: bruteGroup(inputs, tables) });
        const { entry, placement } = library.detect(tables) ?? expect.unreachable();
        expect(orbitCount(entry.leaders)).toBe(orbitCount(whole));
        const orbitOf = (row: number) => whole[movedRow(row, placement)];
        expect(entry.leaders.every((leader, row) => orbitOf(leader) === orbitOf(row))).toBe(true);
      }
    }
  });

  // Stored libraries must stay readable: this is the entry of Maurer's Figure 6.
  const stored = 'S3.S2\n3\nCSR: (0,1,2), (0,2,1), (2,1,0)\n000\n001\n010 100\n011 101\n110\n111\n';

  test('the published entry is read, used and written back', () => {
    const entries = parseLibrary(stored);
    expect(formatLibrary(entries)).toBe(stored);
    const library = new SymmetryLibrary(entries);
    expect(library.detect([tableFromRows(3, (row) => row === 0b101)])?.placement).toEqual([0, 2, 1]);
    expect(library.detect([tableFromRows(3, (row) => row === 0b001 || row === 0b011)])).toBeUndefined();
  });

  test('untidy text reads the same', () => {
    const untidy = `\ufeff# mine\n\n${stored.replace('CSR:', 'csr :').replaceAll(',', ' , ').replaceAll('\n', ' \t\r\n\r\n')}`;
    expect(parseLibrary(untidy)).toEqual(parseLibrary(stored));
  });

  test.each([
    ['\n3\n', '\nthree\n', '2:1: expected the number of inputs'],
    ['(0,2,1)', '(0,2,2)', '3:15: (0,2,2) is not a permutation of 3 inputs'],
    ['010 100', '010 1x0', "6:5: '1x0' is not a vector of 3 bits"],
    ['110', '101', '8:1: 101 is listed twice'],
    ['001\n', '001 111\n', '5:5: no permutation takes 001 to 111'],
    ['110\n', '', 'has no orbit for 110'],
    ['111\n', '111\nnext\n2\n', 'this entry has 2 inputs, but the first has 3'],
    [stored, '', 'has no entry'],
  ])('%j written as %j is refused', (right, wrong, message) => {
    expect(() => parseLibrary(stored.replace(right, wrong))).toThrow(message);
  });
});

test('sub-symmetries are the symmetries that fix every other input', () => {
  const random = new Random(3);
  for (let trial = 0; trial < 24; trial++) {
    const inputs = trial < 4 ? 7 : 6;
    const size = trial < 4 ? 6 : 2 + (trial % 4);
    const table = invariantTable(random, inputs, randomGenerators(random, inputs));
    const symmetries = bruteGroup(inputs, [table]);
    const subsets = range(1 << inputs)
      .map((bits) => range(inputs).filter((i) => (bits >> i) & 1))
      .filter(({ length }) => length === size);
    const within = (subset: number[]) =>
      symmetries.filter((p) => p.every((image, i) => image === i || subset.includes(i)));
    const whole = subsets.filter((subset) => subset.every((i) => within(subset).some((p) => p[i] !== i)));
    expect(
      new Map(subSymmetries(inputs, [table], size).map((found) => [String(found.inputs), found.group.order])),
    ).toEqual(new Map(whole.map((subset) => [String(subset), BigInt(within(subset).length)])));
    const detected = detectOnSubsets(inputs, [table], new SymmetryLibrary(completeLibrary(size)));
    expect(detected.map(({ placement }) => String(placement.toSorted())).sort()).toEqual(
      subsets
        .filter((subset) => within(subset).length > 1)
        .map(String)
        .sort(),
    );
  }
});
