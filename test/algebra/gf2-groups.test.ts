import { describe, expect, test } from 'vitest';
import { MatrixGroup } from '../../src/algebra/gf2/group.js';
import { conjugate, formatVector, identity, multiply, parseMatrix } from '../../src/algebra/gf2/matrix.js';
import { representationClasses } from '../../src/algebra/gf2/representations.js';
import { Random } from '../../src/base/random.js';
import { range } from '../logic/support.js';
import { allInvertible, image, randomInvertible } from '../symmetry/linear/reference.js';

const groupOf = (...matrices: string[]) => new MatrixGroup(matrices.map((rows) => parseMatrix(rows)));
const orbitSizes = (degree: number, size: number) =>
  representationClasses(degree, size).map(({ orbitSizes }) => String(orbitSizes));

describe('groups from generators', () => {
  test('order, membership and orbits agree with multiplying everything out', () => {
    const random = new Random(1);
    const all = allInvertible(3);
    for (let trial = 0; trial < 30; trial++) {
      const generators = range(1 + random.below(2)).map(() => random.pick(all));
      const elements = new Map([[String(identity(3).rows), identity(3)]]);
      for (const element of elements.values()) {
        for (const next of generators.map((g) => multiply(element, g))) elements.set(String(next.rows), next);
      }
      const group = new MatrixGroup(generators);
      expect(group.order).toBe(BigInt(elements.size));
      expect(all.filter((m) => group.contains(m))).toEqual(all.filter((m) => elements.has(String(m.rows))));
      for (const orbit of group.orbits()) {
        expect(new Set(orbit)).toEqual(new Set([...elements.values()].map((m) => image(orbit[0], m))));
      }
    }
  });

  test('the general linear groups have their known orders', () => {
    expect(groupOf('110,010,001', '010,001,100').order).toBe(168n);
    expect(groupOf('1100,0100,0010,0001', '0100,0010,0001,1000').order).toBe(20160n);
  });

  test("the orbits of Maurer's R4 join weights 1 and 4, and 2 and 3", () => {
    const r4 = groupOf('0100,1000,0010,0001', '0100,0010,0001,1000', '1111,0100,0010,0001');
    expect(r4.order).toBe(120n);
    expect(r4.orbits()[1].map((v) => formatVector(v, 4))).toEqual(['1000', '0100', '0010', '0001', '1111']);
    expect(r4.orbits()).toHaveLength(3);
  });

  test('unfit generators and vast groups are refused', () => {
    expect(() => groupOf('11,11')).toThrow('singular');
    expect(() => groupOf('01,10', '1')).toThrow('a 2×2 and a 1×1 matrix cannot be in one group');
    expect(() => new MatrixGroup([identity(21)]).orbits()).toThrow('up to 20 rows');
    const random = new Random(2);
    expect(() => new MatrixGroup(range(2).map(() => randomInvertible(random, 20))).order).toThrow('too large');
  });
});

describe('classes of symmetric groups', () => {
  test("S4 has Maurer's nine classes in GL(4,2), with 420 conjugates of the standard one", () => {
    const sizes = '1,1,4,4,6 1,1,2,12 1,1,6,8 1,3,4,8 1,1,1,1,6,6 1,1,2,6,6 1,1,3,3,8 1,1,3,3,4,4 1,3,12';
    expect(orbitSizes(4, 4).sort()).toEqual(sizes.split(' ').sort());
    const [standard] = representationClasses(4, 4);
    expect([standard.kind, standard.copies.length]).toEqual(['standard', 420]);
  });

  test('there are two classes of S5 in GL(4,2) and of S4 in GL(3,2), and no strange S3 in GL(3,2)', () => {
    expect(orbitSizes(5, 4)).toEqual(['1,5,10', '1,15']);
    expect(orbitSizes(4, 3)).toEqual(['1,1,6', '1,3,4']);
    expect(orbitSizes(3, 3)).toEqual(['1,1,3,3']);
    expect(orbitSizes(5, 3)).toEqual([]);
    expect(() => representationClasses(5, 5)).toThrow('out of range');
  });

  test('each class has as many copies as the index of their normaliser', () => {
    const all = allInvertible(3);
    for (const { copies } of [3, 4].flatMap((degree) => representationClasses(degree, 3))) {
      const group = new MatrixGroup(copies[0]);
      const normaliser = all.filter((t) => copies[0].every((m) => group.contains(conjugate(m, t))));
      expect(copies.length * normaliser.length).toBe(168);
    }
  });

  test.each([
    [4, 24n],
    [5, 120n],
  ])('the copies of S%i have its order', (degree, order) => {
    const ends = representationClasses(degree, 4).flatMap(({ copies }) => [copies[0], copies[copies.length - 1]]);
    expect(new Set(ends.map((copy) => new MatrixGroup(copy).order))).toEqual(new Set([order]));
  });
});
