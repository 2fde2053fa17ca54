import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { disguised, resynthesis, withOneGateChanged } from '../../../bench/support/disguise.js';
import { Random } from '../../../src/base/random.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import { loadDesign } from '../../../src/node/load.js';
import { matchCircuits } from '../../../src/symmetry/match/match-circuits.js';
import { scratchFile } from '../../support/cli.js';
import { abc, circuitPath } from '../../support/corpus.js';
import { mappingHolds, randomPatterns } from '../automorphism/support.js';

const load = async (path: string) => toCircuit(flatten(await loadDesign(path)));

const NAMES = ['c17', 'c432', 'c499', 'c880', 'c1355', 'c1908', 'c2670', 'c3540', 'c5315', 'c7552'];

test.each(NAMES)(
  '%s matches its disguised copy, but not one with a gate changed',
  { timeout: 180_000 },
  async (name) => {
    const random = new Random();
    const path = circuitPath(`iscas85/${name}.bench`);
    const text = readFileSync(path, 'utf8');
    const copyOf = (bench: string) => {
      const copy = scratchFile('copy.blif', '');
      abc(resynthesis(scratchFile('copy.bench', disguised(bench, random)), copy));
      return load(copy);
    };
    const [original, copy] = [await load(path), await copyOf(text)];
    const match = await matchCircuits(original, copy);
    const patterns = randomPatterns(random, original.inputs.length, 50);
    expect(match.verdict === 'equivalent' && mappingHolds(original, copy, match, patterns)).toBe(true);

    const changed = withOneGateChanged(text, random);
    expect(abc(`cec ${path} ${scratchFile('changed.bench', changed)}`)).toContain('NOT EQUIVALENT');
    expect((await matchCircuits(original, await copyOf(changed))).verdict).toBe('different');
  },
);

test('c499 matches a disguised copy with an inverted output', { timeout: 120_000 }, async () => {
  const random = new Random();
  const path = circuitPath('iscas85/c499.bench');
  const original = await load(path);
  const plain = await load(scratchFile('copy.bench', disguised(readFileSync(path, 'utf8'), random)));
  const [first] = plain.outputs;
  const copy = { ...plain, outputs: plain.outputs.with(0, { ...first, literal: first.literal ^ 1 }) };
  const match = await matchCircuits(original, copy, { negations: true, timeout: 100 });
  const patterns = randomPatterns(random, original.inputs.length, 50);
  expect(match.verdict === 'equivalent' && mappingHolds(original, copy, match, patterns)).toBe(true);
});
