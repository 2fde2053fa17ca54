import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flipInput } from '../../../src/logic/truth-table.js';
import { fanoutFreeNetworks, networkTable } from '../../../src/netlist/fanout-free.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { loadDesign } from '../../../src/node/load.js';
import { countNetworkSuperSymmetries, countNetworkSymmetries } from '../../../src/symmetry/linear/networks.js';
import { superSymmetriesOf } from '../../../src/symmetry/linear/super.js';
import { range } from '../../logic/support.js';
import { ROOT } from '../../support/cli.js';
import { circuitPath } from '../../support/corpus.js';

const CIRCUITS = ['c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c6288', 'c7552'];
const page = readFileSync(join(ROOT, 'docs/linear.md'), 'utf8');
const netlistOf = async (name: string) => flatten(await loadDesign(circuitPath(`iscas85/${name}.bench`)));

/** A circuit's row in each table of the manual. A cell reads `ours (the paper's)`. */
function documented(name: string) {
  const rows = page.split('\n').filter((line) => line.startsWith(`| ${name} `));
  const figures = (row: string, pattern: RegExp) => Array.from(row.matchAll(pattern), (match) => Number(match[1]));
  const [conjugate, partition, superSymmetry] = rows.map((row) => ({
    ours: figures(row, /\| (\d+)/g),
    paper: figures(row, /\((\d+)\)/g),
  }));
  return { conjugate, partition, superSymmetry };
}

test.each(CIRCUITS)('the manual has the counts of %s', async (name) => {
  const netlist = await netlistOf(name);
  const { conjugate, partition, superSymmetry } = documented(name);
  const { ordinary, skew, conjugate: conjugated, skewConjugate } = countNetworkSymmetries(netlist).counts;
  expect(conjugate.ours).toEqual([
    ordinary,
    skew,
    conjugated,
    skewConjugate,
    ordinary + skew + conjugated + skewConjugate,
  ]);
  const partitions = [4, 8, 12, 16].map((inputLimit) => countNetworkSymmetries(netlist, { inputLimit }));
  expect(partition.ours).toEqual(partitions.flatMap(({ gates, networks }) => [gates, networks]));
  const { H, V } = countNetworkSuperSymmetries(netlist);
  const kinds = ['total', 'pairs', 'subSymmetries', 'subPairs'] as const;
  expect(superSymmetry.ours).toEqual(kinds.map((kind) => H[kind] + V[kind]));
});

test.each(['c499', 'c1355', 'c6288'])(
  "with its inputs inverted, %s has the paper's total super symmetries",
  async (name) => {
    const netlist = await netlistOf(name);
    const totals = fanoutFreeNetworks(netlist, 8).flatMap((network) => {
      const table = range(network.inputs.length).reduce(flipInput, networkTable(netlist, network));
      const { H, V } = superSymmetriesOf({ name, inputs: network.inputs.map(String), table });
      return [H, V].filter(({ total }) => total);
    });
    expect(totals).toHaveLength(documented(name).superSymmetry.paper[0]);
  },
);
