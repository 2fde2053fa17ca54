import { expect, test } from 'vitest';
import { randomBench } from '../../bench/support/random-circuit.js';
import { Random } from '../../src/base/random.js';
import { readDesign } from '../../src/formats/read.js';
import { flatten } from '../../src/netlist/flatten.js';
import { faninsOf, GateKind, type Netlist } from '../../src/netlist/model.js';
import { simulateFaults } from '../../src/sim/index.js';
import { gatefold, gatefoldJson, scratchFile, scratchFolder } from '../support/cli.js';
import { clocksOf, randomNetlist, randomVectors, referenceTrace, STYLES } from './reference.js';

const CASES = Number(process.env.GATEFOLD_CASES ?? 3);
const ADDER = 'examples/adder4.bench';

function everyGateFault({ gates }: Netlist) {
  return Array.from({ length: gates.count }, (_, gate) => gate)
    .filter((gate) => gates.kind[gate] < GateKind.MemoryRead)
    .flatMap((gate) => ['output', ...faninsOf(gates, gate).keys()].map((pin) => ({ gate, pin })))
    .flatMap((site) => ['SA0', 'SA1'].map((type) => ({ ...site, type })));
}

test.each(STYLES)('in %s circuits, a stated fault is detected exactly when the reference differs', (style) => {
  let [detected, missed] = [0, 0];
  for (let seed = 0; seed < CASES; seed++) {
    const random = new Random(seed);
    const plain = randomNetlist(random, style, 20);
    const faults = everyGateFault(plain);
    // The vectors that matter come after the first block, so that faults are dropped and repacked on the way.
    const [idle, ...busy] = randomVectors(random, plain, 9);
    const vectors = [...Array(126).fill(idle), ...busy];
    const good = referenceTrace(plain, vectors);
    if (!good) continue;
    const { undetected } = simulateFaults({ ...plain, faults }, vectors.join('\n'), { clocks: clocksOf(plain) });
    const left = new Set(undetected.map(({ index }) => index));
    for (const [index, { gate, pin, type }] of [...faults.entries()].filter(() => random.below(10) === 0)) {
      const place = pin === 'output' ? { net: plain.gates.output[gate] } : { gate, pin };
      const trace = referenceTrace(plain, vectors, { ...place, value: Number(type[2]) });
      if (!trace) continue;
      expect(left.has(index), `seed ${seed}, fault ${index}`).toBe(String(trace) === String(good));
      if (left.has(index)) missed++;
      else detected++;
    }
  }
  expect(Math.min(detected, missed)).toBeGreaterThan(0);
});

test('collapsing keeps one fault of each kind of behaviour', () => {
  for (let seed = 0; seed < 2 * CASES; seed++) {
    const random = new Random(seed);
    const netlist = randomNetlist(random, 'combinational', 15);
    const vectors = randomVectors(random, netlist, 5);
    const behaviours = (collapse: boolean) => {
      const runs = vectors.map((vector) => simulateFaults(netlist, vector, { collapse }));
      const missedBy = (index: number) =>
        runs.map((run) => run.undetected.some((fault) => fault.index === index)).join();
      return new Set(Array.from({ length: runs[0].faults }, (_, index) => missedBy(index)));
    };
    expect(behaviours(true), `seed ${seed}`).toEqual(behaviours(false));
  }
});

const REDUNDANT = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nt = AND(a, b)\ny = OR(a, t)\n';

test('the faults of an absorbed term are never detected', async () => {
  const result = simulateFaults(await readDesign('r.bench', REDUNDANT), '00\n01\n10\n11', { collapse: false });
  expect(result).toMatchObject({ faults: 12, detected: 8, vectors: 4, complete: true });
  expect(result.undetected.map(({ site, type }) => `${site} ${type}`).sort()).toEqual([
    'a->t SA0',
    'b SA0',
    'b SA1',
    't SA0',
  ]);
});

test('fault statements keep their names, and a type that is not stuck-at is refused by name', async () => {
  const netlist = flatten(await readDesign('r.bench', REDUNDANT));
  const faults = [
    { name: 'hidden', gate: 0, pin: 'output', type: 'SA0' },
    { name: 'plain', gate: 1, pin: 0, type: 'SA1' },
  ];
  expect(simulateFaults({ ...netlist, faults }, 50)).toMatchObject({
    faults: 2,
    undetected: [{ name: 'hidden', site: 't' }],
  });
  const odd = { ...netlist, faults: [{ gate: 0, pin: 0, type: 'WFN' }] };
  expect(() => simulateFaults(odd, 50)).toThrow('type WFN');
  expect(simulateFaults(odd, 50, { all: true }).uncollapsed).toBe(12);
});

test('--random applies the vectors of sim --random, and shards merge into the whole', () => {
  const saved = `${scratchFolder()}/vectors.txt`;
  gatefoldJson(['sim', ADDER, '--random', '4', '--seed', '7', '--save-vectors', saved]);
  const words = ['faults', ADDER, '--random', '4', '--seed', '7'];
  const whole = gatefoldJson(words);
  expect(whole.undetected.length).toBeGreaterThan(0);
  expect(gatefoldJson(['faults', ADDER, '--vectors', saved])).toEqual(whole);
  const shards = ['1/2', '2/2'].map((shard) => gatefold([...words, '--json', '--shard', shard]).stdout);
  expect(JSON.parse(gatefold(['merge', scratchFile('shards.json', shards.join(''))]).stdout)).toEqual(whole);
});

test('a run that is cut short says so', () => {
  expect(gatefoldJson(['faults', ADDER, '--random', '100', '--timeout', '0'], 3)).toMatchObject({ complete: false });
});

test('in a deep circuit, the faults that stay undetected are those that brute force leaves', async () => {
  const text = randomBench(2500);
  const random = new Random(3);
  const inputs = Array.from(text.matchAll(/INPUT\((.*)\)/g), (match) => match[1]);
  const outputs = Array.from(text.matchAll(/OUTPUT\((.*)\)/g), (match) => match[1]);
  const gates = Array.from(text.matchAll(/n(\d+) = (\w+)\(n(\d+), n(\d+)\)/g), ([, net, type, a, b]) => ({
    net: Number(net),
    a: Number(a),
    b: Number(b),
    operation: type.startsWith('X') ? 0 : type.endsWith('AND') ? 1 : 2,
    invert: -Number(type.includes('N') && type !== 'AND'),
  }));
  const words = inputs.map(() => random.below(2 ** 30));
  const vectors = Array.from({ length: 30 }, (_, lane) => words.map((word) => (word >> lane) & 1).join(''));
  const response = (site = -1, stuck = 0) => {
    const values = new Int32Array(inputs.length + gates.length);
    values.set(words);
    for (const { net, a, b, operation, invert } of gates) {
      const value =
        operation === 0 ? values[a] ^ values[b] : operation === 1 ? values[a] & values[b] : values[a] | values[b];
      values[net] = (net === site ? stuck : value ^ invert) & (2 ** 30 - 1);
    }
    return outputs.map((name) => values[Number(name.slice(1))]).join();
  };
  const good = response();
  const expected = gates.flatMap(({ net }) =>
    [0, 1].filter((v) => response(net, -v) === good).map((v) => `n${net} SA${v}`),
  );
  const { undetected } = simulateFaults(await readDesign('deep.bench', text), vectors.join('\n'), { collapse: false });
  const onGates = undetected.filter(({ site }) => !site.includes('->') && !inputs.includes(site));
  expect(expected.length).toBeGreaterThan(0);
  expect(onGates.map(({ site, type }) => `${site} ${type}`).sort()).toEqual(expected.sort());
});

test('threads change neither the result nor the error in a file of vectors', () => {
  const circuit = scratchFile('deep.bench', `${randomBench(2000)}OUTPUT(q)\nq = DFF(n2000)\n`);
  const [one, two] = ['1', '2'].map((n) => gatefoldJson(['faults', circuit, '--random', '3', '--threads', n]));
  expect(two).toEqual(one);
  const bad = gatefold(['faults', circuit, '--vectors', scratchFile('bad.txt', '01\n'), '--threads', '2']);
  expect(bad).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^\S*bad.txt:1:1: error: the vector has 2 bits/),
  });
});
