import { basename, resolve } from 'node:path';
import type { Decomposition, Minimization } from '../../src/synthesis/index.js';
import { circuitFiles, circuitPath, expectedTable } from '../support/corpus.js';
import { measureAbc, measureGatefold, measureProbe, type Run, succeeded } from '../support/measure.js';
import { DIFFERENCES, PAPER_TABLE, widestRow } from '../support/restricted-table.js';
import { type Figure, round, type Suite, sum, type Table } from '../support/suite.js';

interface Part {
  readonly figures: Figure[];
  readonly tables: Table[];
}

const LINEAR_CASES: readonly string[] = ['rd53', 'rd73', 'rd84', 'xor5', '9sym'];

function results<T>(run: Run): T[] {
  return succeeded(run)
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

function complete(): Part {
  const expected = expectedTable('decomposition.tsv');
  const paths = expected.map(({ file }) => circuitPath(file));
  const run = measureGatefold(['decompose', '--json', ...paths]);
  const agreeing = results<Decomposition>(run).filter(
    ({ largestPrime, undecided }, i) => undecided === 0 && largestPrime === Number(expected[i].largest_prime_block),
  );
  const abc = sum(paths.map((path) => succeeded(measureAbc(`read ${path}; strash; collapse`)).seconds));
  const figures = [
    {
      target: "The largest prime blocks equal ABC's",
      measured: `${agreeing.length} of ${paths.length} circuits`,
      met: agreeing.length === paths.length,
    },
    {
      target: "`decompose` on those takes no longer than ABC's `strash; collapse`",
      measured: `${round(run.seconds)} s against ${round(abc)} s`,
      met: run.seconds <= abc,
    },
    { target: 'It takes under 1 GB', measured: `${round(run.peakMegabytes)} MB`, met: run.peakMegabytes < 1000 },
  ];
  return { figures, tables: [] };
}

function restricted(): Part {
  const names = Object.keys(PAPER_TABLE);
  const run = measureGatefold([
    'decompose',
    '--restricted',
    '--json',
    ...names.map((name) => circuitPath(`mcnc/${name}.blif`)),
  ]);
  const rows = results<Decomposition>(run).map((result, i) => {
    const [ours, paper] = [widestRow(result), PAPER_TABLE[names[i]]];
    const note = ours === paper ? 'same' : `\`${paper}\`. ${DIFFERENCES[names[i]] ?? 'Unexplained.'}`;
    return [names[i], ...ours.split(' '), note];
  });
  const count = (ending: string): number => rows.filter((row) => row[row.length - 1].endsWith(ending)).length;
  const figure = {
    target: "`decompose --restricted` gives Sawada, Yamashita and Nagoya's Table 1, or the difference is explained",
    measured: `${count('same')} of ${rows.length} rows are the same; all outputs take ${round(run.seconds)} s`,
    met: count('Unexplained.') === 0,
  };
  const table = {
    caption:
      'The sizes of the restricted blocks of each widest output, with a count in brackets where there are several.',
    header: ['Circuit', 'Output', 'Inputs', 'XOR', 'AND', 'Symmetric', 'Other', "The paper's row"],
    rows,
  };
  return { figures: [figure], tables: [table] };
}

function plainCovers(): Part {
  const paths = circuitFiles('pla', /\.pla$/).map(circuitPath);
  const [ours, peer] = ['gatefold', 'espresso'].map((name) =>
    results<{ cubes: number; seconds: number }>(measureProbe('covers', [name, ...paths])),
  );
  const shared = results<Minimization>(measureGatefold(['minimize', '--json', ...paths]));
  const [cubes, peerCubes] = [ours, peer].map((list) => sum(list.map((result) => result.cubes)));
  const [seconds, peerSeconds] = [ours, peer].map((list) => sum(list.map((result) => result.seconds)));
  const figures = [
    {
      target: 'Output by output, no more cubes than `espresso-iisojs`',
      measured: `${round(cubes)} against ${round(peerCubes)}; ${round(sum(shared.map((result) => result.cubes)))} when shared`,
      met: cubes <= peerCubes,
    },
    {
      target: 'In a tenth of its time',
      measured: `${round(seconds)} s against ${round(peerSeconds)} s`,
      met: seconds <= peerSeconds / 10,
    },
  ];
  const table = {
    caption: 'Cubes and seconds with each output on its own, and cubes when the outputs share them.',
    header: ['PLA', '`espresso-iisojs`', 'Seconds', 'Gatefold', 'Seconds', 'Shared', 'Proved least'],
    rows: paths.map((path, i) => [
      basename(path, '.pla'),
      ...[peer[i], ours[i]].flatMap((result) => [result.cubes, result.seconds]),
      shared[i].cubes,
      shared[i].exact ? 'yes' : 'no',
    ]),
  };
  return { figures, tables: [table] };
}

function linearCovers(): Part {
  const linear = (args: readonly string[]): Minimization[] =>
    results(measureGatefold(['minimize', '--linear', '--json', ...args]));
  const [symmetric] = linear(['--separate', resolve('examples/symmetric4.tt')]);
  const cases = linear(LINEAR_CASES.map((name) => circuitPath(`pla/${name}.pla`)));
  const figures = [
    {
      target: 'The 30 symmetric functions of 4 inputs go from 164 cubes to 90 under one matrix',
      measured: `${symmetric.plain?.cubes} to ${symmetric.cubes}, with ${symmetric.xors} XOR gates`,
      met: symmetric.plain?.cubes === 164 && symmetric.cubes === 90,
    },
    {
      target: `\`--linear\` has fewer cubes than plain on ${LINEAR_CASES.join(', ')}`,
      measured: cases.map(({ cubes, plain }) => `${cubes} against ${plain?.cubes}`).join('; '),
      met: cases.every(({ cubes, plain }) => cubes < (plain?.cubes ?? 0)),
    },
  ];
  return { figures, tables: [] };
}

export const suite: Suite = {
  title: 'Decomposition and minimisation',
  method: [
    '`decompose` reads all its MCNC circuits in one process; ABC takes a process for each, and only builds their BDDs.',
    'Each minimiser runs all the PLAs in one fresh process, and is timed without reading them.',
  ].join(' '),
  async run(): Promise<Part> {
    const parts = [complete(), restricted(), plainCovers(), linearCovers()];
    return { figures: parts.flatMap(({ figures }) => figures), tables: parts.flatMap(({ tables }) => tables) };
  },
};
