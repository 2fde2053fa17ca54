import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { Bdd } from '../../src/logic/bdd/bdd.js';
import { CofactorComparer } from '../../src/logic/bdd/cofactor-comparer.js';
import { buildBdd } from '../../src/logic/bdd/from-aig.js';
import { bddSupport, bddToAig, bddValue, satisfyingPattern } from '../../src/logic/bdd/inspect.js';
import { coverFromBdd } from '../../src/logic/bdd/isop.js';
import { BddOverflow } from '../../src/logic/bdd/node-store.js';
import { Reorderer, sift } from '../../src/logic/bdd/reorder.js';
import { symmetryGroups } from '../../src/logic/bdd/symmetry.js';
import { tabulate } from '../../src/logic/tabulate.js';
import * as tt from '../../src/logic/truth-table.js';
import { coverToTable, graphWith, patternOf, randomLiterals, range, rowOf } from './support.js';

const tableOf = (bdd: Bdd, f: number) =>
  tt.tableFromRows(bdd.variables, (row) => bddValue(bdd, f, patternOf(row, bdd.variables)));

function randomCase(seed: number, inputs = 6, gates = 25) {
  const random = new Random(seed);
  const aig = graphWith(inputs);
  const literals = randomLiterals(random, aig, gates).slice(-4);
  const built = buildBdd(aig, literals, { order: random.shuffle(range(inputs)) });
  return { random, aig, literals, tables: tabulate(aig, literals), ...built };
}

/** x0·xn + x1·x(n+1) + …, whose size is exponential in the ascending order and linear in the best. */
function pairs(n: number) {
  const aig = graphWith(2 * n);
  return { aig, f: aig.orAll(range(n).map((i) => aig.and(aig.inputs[i], aig.inputs[n + i]))), order: range(2 * n) };
}

describe('random functions', () => {
  it('agree with their truth tables under every operation', () => {
    for (const seed of range(60)) {
      const { bdd, roots, tables, aig, random } = randomCase(seed);
      expect(roots.map((f) => tableOf(bdd, f))).toEqual(tables);
      expect(tabulate(aig, bddToAig(bdd, roots, aig, aig.inputs))).toEqual(tables);
      const [f, g] = roots;
      expect(tableOf(bdd, bdd.xor(f, g))).toEqual(tt.combine(tables[0], tables[1], (a, b) => a ^ b));
      expect(bddSupport(bdd, [f])).toEqual(tt.supportOf(tables[0]));
      const [a, b] = random.shuffle(range(6));
      const fixed = tt.cofactor(tt.cofactor(tables[0], a, 1), b, 0);
      expect(tableOf(bdd, bdd.restrict(f, bdd.cube([2 * a, 2 * b + 1])))).toEqual(fixed);
      expect(tableOf(bdd, bdd.cofactor(bdd.cofactor(f, b, 0), a, 1))).toEqual(fixed);
      const pattern = satisfyingPattern(bdd, f);
      expect(pattern ? tt.valueAt(tables[0], rowOf(pattern)) : 0).toBe(Math.sign(tt.countOnes(tables[0])));
      expect(coverToTable(coverFromBdd(bdd, f), 6)).toEqual(tables[0]);
    }
  });

  it('stay canonical through swaps and sifting', () => {
    for (const seed of range(40)) {
      const { bdd, roots, tables, aig, literals, random } = randomCase(seed, 8, 60);
      const reorderer = new Reorderer(bdd);
      for (const _ of range(30)) reorderer.swap(random.below(7));
      const before = bdd.size;
      expect(before).toBe(bdd.reachable(roots).length);
      sift(bdd);
      expect(bdd.size).toBeLessThanOrEqual(before);
      expect(roots.map((f) => tableOf(bdd, f))).toEqual(tables);
      const fresh = buildBdd(aig, literals, { order: bdd.variableAt.slice(0, 8) });
      expect(bdd.size).toBe(fresh.bdd.reachable(fresh.roots).length);
    }
  });

  it('have their cofactors compared as brute force does, with true counterexamples', () => {
    const wrong = [];
    let held = 0;
    for (const seed of range(80)) {
      const { bdd, roots, tables } = randomCase(seed, 5, 3 + (seed % 12));
      const care = seed & 1 ? tables[0] : tt.tableFromRows(5, () => true);
      const comparer = new CofactorComparer(bdd, roots[3], seed & 1 ? roots[0] : 1);
      for (const [a, b] of range(25)
        .map((i) => [i % 5, Math.floor(i / 5)])
        .filter(([a, b]) => a !== b)) {
        for (const code of range(32)) {
          const claim = { first: code & 3, second: (code >> 2) & 3, complementary: code > 15 };
          const fails = (row: number) => {
            const [p, q] = [claim.first, claim.second].map(
              (c) => (row & ~(1 << a) & ~(1 << b)) | ((c >> 1) << a) | ((c & 1) << b),
            );
            const differ = tt.valueAt(tables[3], p) !== tt.valueAt(tables[3], q);
            return tt.valueAt(care, p) && tt.valueAt(care, q) && differ !== claim.complementary;
          };
          const pattern = comparer.counterexample(a, b, claim);
          if (!pattern) held++;
          if (pattern ? !fails(rowOf(pattern)) : range(32).some(fails)) wrong.push({ seed, a, b, claim });
        }
      }
    }
    expect(wrong).toEqual([]);
    expect(held).toBeGreaterThan(1000);
  });

  it('have the symmetry groups that brute force finds', () => {
    let found = 0;
    for (const seed of range(400)) {
      const { bdd, roots, tables } = randomCase(seed, 6, 4 + (seed % 9));
      const table = tables[3];
      const swappable = (a: number, b: number, inverted: number) => {
        const base = inverted ? tt.flipInput(table, b) : table;
        return tt.tablesEqual(tt.swapInputs(base, a, b), base);
      };
      const groups = symmetryGroups(bdd, roots[3]);
      const support = tt.supportOf(table);
      for (const [a, b] of support.flatMap((a) => support.filter((b) => b > a).map((b) => [a, b]))) {
        const group = groups.find(({ literals }) => [a, b].every((v) => literals.some((l) => l >> 1 === v)));
        expect(group !== undefined).toBe(swappable(a, b, 0) || swappable(a, b, 1));
        if (!group) continue;
        found++;
        const [p, q] = [a, b].map((v) => group.literals.find((l) => l >> 1 === v) & 1);
        expect(swappable(a, b, p ^ q)).toBe(true);
        expect(group.multiform).toBe(swappable(a, b, p ^ q ^ 1));
        expect(group.controlling).toBe([0, 1].find((value) => !tt.dependsOn(tt.cofactor(table, a, value ^ p), b)));
      }
    }
    expect(found).toBeGreaterThan(200);
  });
});

describe('limits', () => {
  it('sifts its way out of a bad order, and stops cleanly when it may not', () => {
    const { aig, f, order } = pairs(24);
    const { bdd, roots } = buildBdd(aig, [f], { order, nodeLimit: 100_000 });
    sift(bdd);
    expect(bdd.reachable(roots).length).toBe(48);
    expect(() => buildBdd(aig, [f], { order, nodeLimit: 100_000, sifting: false })).toThrow('outgrew 100,000 nodes');
    expect(() => buildBdd(aig, [f], { order, budget: Budget.ofSeconds(0), sifting: false })).toThrow(BddOverflow);
  });

  it('takes 30,000 variables without recursion', () => {
    const n = 30_000;
    const bdd = new Bdd(n);
    const [even, odd] = [0, 1].map((parity) => bdd.cube(range(n / 2).map((i) => 2 * (2 * i + parity))));
    const all = bdd.and(even, odd);
    expect(bddSupport(bdd, [bdd.cofactor(all, n - 1, 1)])).toHaveLength(n - 1);
    expect(coverFromBdd(bdd, all)).toEqual([range(n).map((i) => 2 * i)]);
  });

  it('refuses a cover that is too long', () => {
    const aig = graphWith(40);
    const { bdd, roots } = buildBdd(aig, [aig.xorAll(aig.inputs)]);
    expect(() => coverFromBdd(bdd, roots[0])).toThrow('outgrew 1,000,000 cubes');
  });
});

it('a limit that is not a whole number still stops a BDD that outgrows it', () => {
  const bdd = new Bdd(40, { nodeLimit: 1000.3 });
  const pairs = Array.from({ length: 20 }, (_, i) => bdd.and(bdd.variable(i), bdd.variable(20 + i)));
  expect(() => pairs.reduce((f, g) => bdd.or(f, g))).toThrow('outgrew');
  expect(bdd.nodes.length % 4).toBe(0);
});
