import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { readDesign } from '../../../src/formats/read.js';
import { Aig, TRUE } from '../../../src/logic/aig.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import { findSymmetries } from '../../../src/symmetry/pairs/find-symmetries.js';
import { PAIR_TYPES } from '../../../src/symmetry/pairs/types.js';
import { bruteForce, groupsHold, randomCircuit, tableOf } from './reference.js';

async function outputOf(text: string, format = 'expr', options = {}) {
  const circuit = toCircuit(flatten(await readDesign('test', text, { format })));
  return (await findSymmetries(circuit, { pairs: true, ...options })).outputs[0];
}

function built(inputCount: number, build: (aig: Aig, x: number[]) => number) {
  const aig = new Aig();
  const x = Array.from({ length: inputCount }, () => aig.addInput());
  return {
    name: 'built',
    aig,
    inputs: x.map((_, i) => `x${i}`),
    outputs: [{ name: 'f', literal: build(aig, x), care: TRUE }],
  };
}

const unphased = (classes) => classes.map((inputs) => ({ inputs, inverted: [] }));

describe.each([false, true])("random circuits, with don't-cares: %s", (dontCares) => {
  test('pairs equal brute force; classes and groups hold as a whole and cannot take in a lone input', async () => {
    const random = new Random(7);
    for (let round = 0; round < 50; round++) {
      const circuit = randomCircuit(random, 2 + random.below(7), dontCares);
      const result = await findSymmetries(circuit, { pairs: true, seed: round });
      expect(result.undecided).toBe(0);
      for (const [i, output] of circuit.outputs.entries()) {
        const table = tableOf(circuit, output);
        const { support, pairs, classes, groups } = result.outputs[i];
        expect({ support, pairs }).toEqual(bruteForce(table, circuit.inputs));
        expect(groupsHold(table, circuit.inputs, groups)).toBe(true);
        expect(groupsHold(table, circuit.inputs, unphased(classes))).toBe(true);
        const lone = support.filter((name) => !classes.flat().includes(name));
        for (const name of lone) {
          const widened = [
            ...classes.map((some) => classes.map((other) => (other === some ? [...other, name] : other))),
            ...lone.filter((other) => other !== name).map((other) => [...classes, [name, other]]),
          ];
          expect(widened.filter((wider) => groupsHold(table, circuit.inputs, unphased(wider)))).toEqual([]);
        }
      }
    }
  });

  test('any choice of types gives its part of the whole answer', async () => {
    const random = new Random(8);
    for (let round = 0; round < 24; round++) {
      const circuit = randomCircuit(random, 3 + random.below(22), dontCares);
      const types = PAIR_TYPES.filter((_, i) => i === round % 12 || random.below(4) === 0);
      const whole = await findSymmetries(circuit);
      const part = await findSymmetries(circuit, { types });
      expect(part.totals).toEqual(Object.fromEntries(types.map((type) => [type, whole.totals[type]])));
      expect(part.outputs.map(({ classes }) => classes)).toEqual(whole.outputs.map(({ classes }) => classes));
    }
  });
});

describe("Li and Shen's examples", () => {
  const typesOf = ({ pairs }) => pairs.map(({ types }) => types.toSorted().join(' '));
  const sorted = (...lists: string[]) => lists.map((list) => list.split(' ').sort().join(' '));

  test('a completely specified function', async () => {
    expect(typesOf(await outputOf('m(1,3,4,6,7)'))).toEqual(
      sorted("CN CS(a|b') S(b|a')", "N CS(a|b') CS(b|a')", "CN S(a|b') CS(b|a')"),
    );
  });

  test("a function with a don't-care", async () => {
    expect(typesOf(await outputOf('m(0,2,5,6)+d(7)'))).toEqual(
      sorted("E CN S(a|b) CS(a|b') CS(b|a) S(b|a')", "E CS(a|b) CS(b|a) CS(b|a')", "CE S(a|b) CS(b|a) CS(b|a')"),
    );
  });
});

test('groups carry their phases and kinds', async () => {
  const { groups } = await outputOf("(a b' c) + (d ^ e)(p q' + q' r + p r)");
  expect(groups).toEqual([
    { inputs: ['a', 'b', 'c'], inverted: ['b'], multiform: false, singleVariable: true },
    { inputs: ['d', 'e'], inverted: [], multiform: true, singleVariable: false },
    { inputs: ['p', 'q', 'r'], inverted: ['q'], multiform: false, singleVariable: false },
  ]);
});

test('inputs whose pairs can all be swapped need not form one class', async () => {
  const pla = '.i 4\n.o 1\n.ilb a b c d\n.type fr\n1100 1\n0011 0\n.e\n';
  const { counts, classes } = await outputOf(pla, 'pla');
  expect(counts.N).toBe(6);
  expect(classes).toEqual([['a', 'b', 'c']]);
});

test('a function that is true on one pattern in 2^300 is decided', async () => {
  const equal = built(600, (aig, x) => aig.andAll(x.slice(300).map((b, i) => aig.xor(x[i], b) ^ 1)));
  const { totals, undecided } = await findSymmetries(equal);
  expect({ N: totals.N, E: totals.E, CN: totals.CN, undecided }).toEqual({ N: 300, E: 300, CN: 0, undecided: 0 });
});

test('a majority built by sorting is one class', async () => {
  const majority = built(41, (aig, x) => {
    for (let i = 1; i < x.length; i++) {
      for (let j = i; j > 0; j--) [x[j - 1], x[j]] = [aig.or(x[j - 1], x[j]), aig.and(x[j - 1], x[j])];
    }
    return x[20];
  });
  const { outputs, undecided } = await findSymmetries(majority);
  expect({ classes: outputs[0].classes, undecided }).toEqual({ classes: [majority.inputs], undecided: 0 });
});

test('without time nothing is claimed', async () => {
  const output = await outputOf('ab + c', 'expr', { timeout: 0 });
  expect(output).toMatchObject({
    support: [],
    classes: [],
    pairs: [],
    undecided: 6,
    undecidedSupport: ['a', 'b', 'c'],
  });
});
