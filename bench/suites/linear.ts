import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isInvertible, type Matrix } from '../../src/algebra/gf2/matrix.js';
import { popcount } from '../../src/base/bits.js';
import { Random } from '../../src/base/random.js';
import { tableFromRows, tableToHex } from '../../src/logic/truth-table.js';
import { applyMatrix } from '../../src/symmetry/linear/apply-matrix.js';
import type { LinearOutput } from '../../src/symmetry/linear/factor-outputs.js';
import { circuitPath } from '../support/corpus.js';
import { measureAbc, measureGatefold, type Run, SCRATCH, succeeded } from '../support/measure.js';
import { type Figure, round, type Suite, sum, type Table } from '../support/suite.js';

const CIRCUITS: readonly string[] = ['432', '499', '880', '1355', '1908', '2670', '3540', '5315', '6288', '7552'];
/** The multiplier, whose BDDs ABC cannot build. */
const BEYOND_ABC = '6288';
const WIDTHS: readonly number[] = [7, 8, 9, 10, 11, 12];
const DISGUISES = 100;

interface Measured {
  readonly figure: Figure;
  readonly table: Table;
}

function raceOnNetworks(): Measured {
  const runs = CIRCUITS.map((name) => {
    const path = circuitPath(`iscas85/c${name}.bench`);
    const ours = succeeded(measureGatefold(['linear', path, '--input-limit', '16', '--json'])).seconds;
    const abc = name === BEYOND_ABC ? undefined : succeeded(measureAbc(`read ${path}; print_symm -b`)).seconds;
    return { name, ours, abc };
  });
  const ours = sum(runs.map((run) => run.ours));
  const abc = sum(runs.map((run) => run.abc ?? 0));
  return {
    figure: {
      target: "Ten ISCAS'85 circuits at input limit 16 take no longer than `print_symm -b` takes on nine",
      measured: `${round(ours)} s against ${round(abc)} s: ${round(abc / ours)} times as fast`,
      met: ours <= abc,
    },
    table: {
      caption: 'Seconds for each circuit.',
      header: ['Circuit', '`linear --input-limit 16`', 'ABC'],
      rows: runs.map((run) => [`c${run.name}`, run.ours, run.abc ?? '–']),
    },
  };
}

function randomInvertible(random: Random, size: number): Matrix {
  for (;;) {
    const matrix = { rows: Array.from({ length: size }, () => random.below(2 ** size)), columns: size };
    if (isInvertible(matrix)) return matrix;
  }
}

function writeDisguises(inputs: number): string {
  const random = new Random(inputs);
  const lines = Array.from({ length: DISGUISES }, () => {
    const byWeight = random.below(2 ** (inputs + 1));
    const symmetric = tableFromRows(inputs, (row) => (byWeight >> popcount(row)) & 1);
    return tableToHex(applyMatrix(symmetric, randomInvertible(random, inputs), random.below(2 ** inputs)));
  });
  const path = join(SCRATCH, `disguised${inputs}.tt`);
  writeFileSync(path, lines.join('\n'));
  return path;
}

function recovered(run: Run): number {
  const outputs: LinearOutput[] = JSON.parse(run.stdout).outputs;
  return outputs.filter(({ total }) => total).length;
}

function recoverDisguises(): Measured {
  const runs = WIDTHS.map((inputs) => {
    const words = ['linear', writeDisguises(inputs), '--all-inputs', '--json'];
    const complete = measureGatefold(words);
    const greedily = recovered(succeeded(measureGatefold([...words, '--greedy'])));
    return { inputs, greedily, completely: recovered(complete), milliseconds: (1000 * complete.seconds) / DISGUISES };
  });
  const found = sum(runs.map(({ completely }) => completely));
  return {
    figure: {
      target: 'Symmetric functions of 7 to 12 inputs are recovered from random affine disguises',
      measured: `${found} of ${DISGUISES * WIDTHS.length}`,
      met: found === DISGUISES * WIDTHS.length,
    },
    table: {
      caption: `Recovered out of ${DISGUISES}, with the default time limit.`,
      header: ['Inputs', 'Hyperlinear alone', 'With the complete search', 'ms a function'],
      rows: runs.map(({ inputs, greedily, completely, milliseconds }) => [inputs, greedily, completely, milliseconds]),
    },
  };
}

export const suite: Suite = {
  title: 'Matrix symmetries',
  method:
    'Each circuit gets a process of its own from both tools, timed whole. The two answer different questions: ' +
    'Gatefold factors fanout-free networks, and ABC finds swappable inputs of whole outputs; it is not run on c6288. ' +
    'Each width of disguised functions is one `.tt` file and one process.',
  async run(): ReturnType<Suite['run']> {
    const parts = [raceOnNetworks(), recoverDisguises()];
    return { figures: parts.map(({ figure }) => figure), tables: parts.map(({ table }) => table) };
  },
};
