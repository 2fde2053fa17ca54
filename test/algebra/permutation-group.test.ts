import { describe, expect, test } from 'vitest';
import { formatCycles, parseCycles } from '../../src/algebra/cycle-notation.js';
import { nameGroup } from '../../src/algebra/group-name.js';
import { compose, factorial, fromCycles, inverse } from '../../src/algebra/permutation.js';
import { PermutationGroup } from '../../src/algebra/permutation-group.js';
import { swapClasses } from '../../src/algebra/products.js';
import { dihedralGroup, partialGroup, rotationalGroup, totalGroup } from '../../src/algebra/standard-groups.js';
import { Random } from '../../src/base/random.js';
import { range } from '../logic/support.js';
import { closure, randomGenerators, sparsePermutation } from './support.js';

const group = (degree: number, text: string) => new PermutationGroup(degree, parseCycles(text, degree));

describe('order and membership', () => {
  test('of GL(8,2) on its vectors agree with the formula and with linearity', () => {
    const acting = (map) => range(255).map((point) => map(point + 1) - 1);
    const transvection = acting((v) => v ^ ((v & 1) << 1));
    const linear = new PermutationGroup(255, [transvection, acting((v) => ((v << 1) | (v >> 7)) & 255)]);
    expect(linear.order).toBe(range(8).reduce((order, i) => order * BigInt(256 - 2 ** i), 1n));
    expect(linear.contains(acting((v) => v ^ (v >> 3)))).toBe(true);
    expect(linear.contains(acting((v) => v ^ ((v & (v >> 1) & 1) * 4)))).toBe(false);
  });

  test('agree with listing the elements', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const degree = 1 + random.below(7);
      const generators = randomGenerators(random, degree);
      const elements = closure(degree, generators);
      const subject = new PermutationGroup(degree, generators);
      expect(subject.order).toBe(BigInt(elements.size));
      const members = [...elements.values()];
      for (let i = 0; i < 10; i++) {
        const p = compose(random.pick(members), i < 3 ? range(degree) : sparsePermutation(random, degree));
        expect(subject.contains(p)).toBe(elements.has(p.join()));
      }
    }
  });

  test('the Mathieu group M11 has 7,920 elements', () => {
    expect(group(11, '(1 2 3 4 5 6 7 8 9 10 11), (3 7 11 8)(4 10 5 6)').order).toBe(7920n);
  });

  test('huge groups on many points', () => {
    expect(totalGroup(2000).order).toBe(factorial(2000));
    const [even, odd] = [0, 1].map((side) => range(300).map((i) => 2 * i + side));
    const inStep = [fromCycles(600, [even, odd]), fromCycles(600, [even.slice(0, 2), odd.slice(0, 2)])];
    expect(new PermutationGroup(600, inStep).order).toBe(factorial(300));
    const wreath = new PermutationGroup(600, [...inStep, fromCycles(600, [[0, 1]])]);
    expect(wreath.order).toBe(2n ** 300n * factorial(300));
    expect(nameGroup(wreath).structure).toBe('S2 wr S300');
    const alternating = new PermutationGroup(501, [fromCycles(501, [range(501)]), fromCycles(501, [[0, 1, 2]])]);
    expect(alternating.order).toBe(factorial(501) / 2n);
    expect(alternating.contains(fromCycles(501, [[3, 9]]))).toBe(false);
  });

  test('a list that is no permutation is refused', () => {
    for (const bad of [
      [0, 0, 1],
      [0, 1],
      [1, 2, 3],
      [0, 1, -1],
      [0, 1, 1.5],
    ]) {
      expect(() => new PermutationGroup(3, [bad])).toThrow('not a permutation of 3 points');
    }
    expect(() =>
      partialGroup(4, [
        [0, 1],
        [1, 2],
      ]),
    ).toThrow('given twice');
  });
});

describe('names', () => {
  test.each([
    [3, '()', 'none', '1'],
    [3, '(1 2), (1 2 3)', 'total', 'S3'],
    [4, '(1 2 3), (1 2)', 'partial', 'S3'],
    [5, '(1 2)(3 4 5), (3 4)', 'partial', 'S3 x S2'],
    [6, '(1 2)(3 4), (3 4)(5 6), (1 2)', 'partial', 'S2^3'],
    [4, '(1 2), (1 3)(2 4)', 'dihedral', 'S2 wr S2'],
    [4, '(1 3)(2 4)', 'hierarchical', 'S2 on blocks of 2'],
    [4, '(1 3)(2 4), (1 2)(3 4)', 'other', 'V4'],
    [6, '(1 2), (1 3)(2 4), (1 3 5)(2 4 6)', 'hierarchical', 'S2 wr S3'],
    [6, '(1 2), (1 4)(2 5)(3 6)', 'hierarchical', '(S2 + 1) wr S2'],
    [8, '(1 2), (1 3)(2 4), (1 5)(2 6)(3 7)(4 8)', 'hierarchical', '(S2 wr S2) wr S2'],
    [6, '(1 4)(2 5)(3 6), (1 3 5)(2 4 6)', 'rotational', 'C6'],
    [5, '(1 2 3), (1 2 3 4 5)', 'other', 'A5'],
    [7, '(1 2 3 4 5)(6 7)', 'other', 'C5 x S2'],
    [5, '(1 2 3 4 5), (2 3 5 4)', 'other', 'order 20 on 5'],
  ])('%i points, %s', (degree, text, kind, structure) => {
    expect(nameGroup(group(degree, text))).toEqual({ kind, structure });
  });

  test('of the standard families', () => {
    expect(nameGroup(rotationalGroup(9))).toEqual({ kind: 'rotational', structure: 'C9' });
    expect(nameGroup(dihedralGroup(9, [8, 1, 5, 2, 0, 3]))).toEqual({ kind: 'dihedral', structure: 'D6' });
  });

  test('depend on neither the generators nor the numbering', () => {
    const random = new Random(2);
    for (let trial = 0; trial < 200; trial++) {
      const degree = 2 + random.below(7);
      const generators = randomGenerators(random, degree);
      const by = random.shuffle(range(degree));
      const mixed = generators.map((p, i) => (i > 0 ? compose(p, generators[i - 1]) : p));
      const moved = mixed.map((p) => compose(compose(inverse(by), p), by));
      expect(nameGroup(new PermutationGroup(degree, moved))).toEqual(
        nameGroup(new PermutationGroup(degree, generators)),
      );
    }
  });
});

test('swap classes are found when no generator is a swap', () => {
  expect(swapClasses(group(5, '(1 3 2 4), (1 3)(2 4)'))).toEqual([
    [0, 1],
    [2, 3],
  ]);
});

describe('cycle notation', () => {
  const names = ['a', 'b', 'c[0]', '1'];

  test('takes names before numbers, and any spacing', () => {
    expect(parseCycles(' ( a,b ) (c[0] 1);(2 3),', names)).toEqual([
      [1, 0, 3, 2],
      [0, 2, 1, 3],
    ]);
    expect(formatCycles([1, 0, 3, 2], names)).toBe('(a b)(c[0] 1)');
    expect(formatCycles(parseCycles('(1 2)(1 3)', 3)[0])).toBe('(1 2 3)');
  });

  test.each([
    ['(a b', '1:1: this cycle is never closed'],
    ['(a b a)', "1:6: 'a' appears twice"],
    ['(a z)', "1:4: there is no 'z'"],
    ['(0 2)', "1:2: there is no '0'"],
    ['a b', "1:1: expected '('"],
    ['((a b))', "1:2: expected ')'"],
    ['', 'no permutation is given'],
  ])('refuses %j', (text, message) => {
    expect(() => parseCycles(text, names)).toThrow(message);
  });
});
