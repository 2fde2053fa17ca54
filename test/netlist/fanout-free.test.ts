import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { readDesign } from '../../src/formats/read.js';
import { circuitTables } from '../../src/logic/tabulate.js';
import { valueAt } from '../../src/logic/truth-table.js';
import { fanoutFreeNetworks, networkTable } from '../../src/netlist/fanout-free.js';
import { flatten } from '../../src/netlist/flatten.js';
import { toCircuit } from '../../src/netlist/lower.js';
import { range, rowOf } from '../logic/support.js';

const netlistOf = async (lines: string[]) => flatten(await readDesign('test.bench', lines.join('\n')));
const INPUTS = range(6).map((i) => `INPUT(n${i})`);

function randomBench(random: Random) {
  const gates = range(30).map((g) => {
    const arity = 1 + random.below(3);
    const fanins = range(arity).map(() => `n${random.below(2) ? 5 + g - random.below(3) : random.below(6)}`);
    return `n${6 + g} = ${arity === 1 ? 'NOT' : random.pick(['AND', 'NOR', 'XOR', 'NAND'])}(${fanins})`;
  });
  return [...INPUTS, 'OUTPUT(n35)', 'OUTPUT(n20)', ...gates];
}

test('the networks hold each gate once, keep to the limit, and compute the circuit', async () => {
  const random = new Random(1);
  for (let trial = 0; trial < 30; trial++) {
    const netlist = await netlistOf(randomBench(random));
    const limit = 3 + random.below(4);
    const networks = fanoutFreeNetworks(netlist, limit);
    expect(networks.flatMap(({ gates }) => gates).sort((a, b) => a - b)).toEqual(range(30));
    expect(Math.max(...networks.map(({ inputs }) => inputs.length))).toBeLessThanOrEqual(limit);
    const tables = networks.map((network) => networkTable(netlist, network));
    const computed = range(64).map((row) => {
      const values = new Map(netlist.inputs.map(({ net }, i) => [net, (row >> i) & 1]));
      for (const [k, { inputs, output }] of networks.entries()) {
        values.set(output, valueAt(tables[k], rowOf(inputs.map((net) => values.get(net) as number))));
      }
      return netlist.outputs.map(({ net }) => values.get(net));
    });
    const expected = circuitTables(toCircuit(netlist));
    expect(computed).toEqual(range(64).map((row) => expected.map(({ value }) => valueAt(value, row))));
  }
});

test('a tree is cut at registers, at wide gates, and at its widest branch', async () => {
  const gates = ['p = AND(n0,n1,n2)', 'q = OR(n3,n4)', 'd = XOR(p,q)', 's = DFF(d)', 'y = NOT(d)'];
  const netlist = await netlistOf([...INPUTS, 'OUTPUT(y)', ...gates]);
  const shown = (limit: number) =>
    fanoutFreeNetworks(netlist, limit).map(
      ({ output, inputs, opaque }) =>
        `${netlist.netName(output)}${opaque ? '!' : ''} ${inputs.map((net) => netlist.netName(net))}`,
    );
  expect(shown(5)).toEqual(['d n0,n1,n2,n3,n4', 'y d']);
  expect(shown(4)).toEqual(['p n0,n1,n2', 'd p,n3,n4', 'y d']);
  expect(shown(2)).toEqual(['p! n0,n1,n2', 'q n3,n4', 'd p,q', 'y d']);
  expect(() => shown(17)).toThrow('from 1 to 16');
});
