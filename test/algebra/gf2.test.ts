import { describe, expect, test } from 'vitest';
import {
  conjugate,
  formatMatrix,
  identity,
  inverse,
  kernel,
  multiply,
  parseMatrix,
  rank,
  transpose,
} from '../../src/algebra/gf2/matrix.js';
import { factorSingleBits, shortenProduct, singleBitProduct } from '../../src/algebra/gf2/single-bit.js';
import { Random } from '../../src/base/random.js';
import { range } from '../logic/support.js';
import { allInvertible, image, randomInvertible, randomMatrix } from '../symmetry/linear/reference.js';

const bits = (...pairs: number[][]) => pairs.map(([row, column]) => ({ row, column }));

describe('matrices', () => {
  test('the figures of "Conjugate Symmetry"', () => {
    const t = parseMatrix('110,011,001');
    expect(formatMatrix(inverse(t))).toEqual(['111', '011', '001']);
    expect(formatMatrix(conjugate(parseMatrix('010,100,001'), t))).toEqual(['100', '111', '001']);
    const steps = ['1100,0100,0010,0001', '1010,0110,0010,0001', '1001,0101,0011,0001'].map((m) => parseMatrix(m));
    expect(formatMatrix(steps.reduce(multiply))).toEqual(['1100', '0110', '0011', '0001']);
  });

  test('product, rank and kernel agree with the images of all vectors', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 200; trial++) {
      const [height, middle, width] = range(3).map(() => 1 + random.below(6));
      const a = randomMatrix(random, height, middle);
      const b = randomMatrix(random, middle, width);
      const vectors = range(2 ** height);
      expect(vectors.map((v) => image(v, multiply(a, b)))).toEqual(vectors.map((v) => image(image(v, a), b)));
      expect(2 ** rank(a)).toBe(new Set(vectors.map((v) => image(v, a))).size);
      const spanned = range(2 ** kernel(a).rows.length).map((v) => image(v, kernel(a)));
      expect(spanned.sort((x, y) => x - y)).toEqual(vectors.filter((v) => image(v, a) === 0));
    }
  });

  test.each([1, 2, 7, 31, 32])('inverse, transpose and text at size %i', (size) => {
    const matrix = randomInvertible(new Random(size), size);
    expect(multiply(matrix, inverse(matrix))).toEqual(identity(size));
    expect(inverse(transpose(matrix))).toEqual(transpose(inverse(matrix)));
    expect(parseMatrix(formatMatrix(matrix))).toEqual(matrix);
    expect(singleBitProduct(factorSingleBits(matrix), size)).toEqual(matrix);
  });

  test.each([
    '110 011',
    '110;011;',
    ' 110/011\r\n',
    '\ufeff110\n\n011',
    '1 1 0, 0 1 1',
    '1 1 0; 0 1 1',
    '1,1,0\r\n0,1,1\r\n',
    '1;1;0\n0;1;1\n',
    '"1","1","0"\n"0","1","1"',
    '[[1, 1, 0], [0, 1, 1]]',
    '["110","011"]',
  ])('reads %j', (text) => expect(formatMatrix(parseMatrix(text))).toEqual(['110', '011']));

  test('explains what is wrong', () => {
    expect(() => parseMatrix('110,021')).toThrow("<matrix>:1:6: a matrix holds only 0 and 1, not '2'");
    expect(() => parseMatrix('110,01')).toThrow('<matrix>:1:5: row 2 has 2 entries, but row 1 has 3');
    expect(() => parseMatrix(' , ')).toThrow('empty');
    expect(() => parseMatrix('1'.repeat(33))).toThrow('at most 32');
    expect(() => inverse(parseMatrix('110,011'))).toThrow('is 2×3, not square');
    expect(() => inverse(parseMatrix('110,011,101'))).toThrow('singular: its rank is 2, not 3');
    expect(() => multiply(identity(2), identity(3))).toThrow('a 2×2 matrix cannot be multiplied by a 3×3');
    expect(() => singleBitProduct(bits([1, 1]), 3)).toThrow('no single bit');
  });
});

describe('single-bit matrices', () => {
  test('every matrix of GL(3,2) is the product of its factors', () => {
    const matrices = allInvertible(3);
    expect(matrices).toHaveLength(168);
    for (const matrix of matrices) expect(singleBitProduct(factorSingleBits(matrix), 3)).toEqual(matrix);
  });

  test('the running parity of four inputs takes three', () => {
    const matrix = parseMatrix('1111,0111,0011,0001');
    expect(singleBitProduct(bits([0, 1], [1, 2], [2, 3]), 4)).toEqual(matrix);
    expect(factorSingleBits(matrix)).toHaveLength(3);
  });

  test('equal factors cancel only across those that commute with them', () => {
    expect(shortenProduct(bits([0, 1], [2, 3], [0, 1]), 4)).toEqual(bits([2, 3]));
    expect(shortenProduct(bits([0, 1], [1, 0], [0, 1]), 2)).toHaveLength(3);
    expect(shortenProduct(bits([0, 1], [1, 2], [0, 1]), 3)).toHaveLength(2);
  });

  test('shortening keeps the product and never lengthens it', () => {
    const random = new Random(2);
    for (let trial = 0; trial < 300; trial++) {
      const size = 2 + random.below(5);
      const factors = bits(...range(random.below(20)).map(() => random.shuffle(range(size))));
      const shorter = shortenProduct(factors, size);
      expect(singleBitProduct(shorter, size)).toEqual(singleBitProduct(factors, size));
      expect(shorter.length).toBeLessThanOrEqual(factors.length);
    }
  });
});
