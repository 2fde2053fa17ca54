import { join } from 'node:path';
import { circuitFiles, circuitPath, expectedTable } from '../support/corpus.js';
import { measureGatefold, SCRATCH, succeeded } from '../support/measure.js';
import { abcSeconds, measurePairs, ONLY_N, PAIR_SECONDS, type PairRun } from '../support/pair-race.js';
import { type Figure, round, type Suite, type Table } from '../support/suite.js';

/** For each industrial circuit, the most outputs that may stay open. */
const INDUSTRIAL: Readonly<Record<string, number>> = { unit01: 0, unit03: 144, unit07: 242, unit10: 2, unit14: 0 };
const UNIT01_SECONDS = 10;
const MAX_MEGABYTES = 2000;

interface Row {
  readonly file: string;
  readonly n: PairRun;
  readonly all?: PairRun;
  readonly abc: string;
}

const isDecided = (run?: PairRun): boolean => run?.openOutputs === 0 && run.seconds <= PAIR_SECONDS;

function abcOn(file: string, seconds: number): string {
  const aiger = join(SCRATCH, 'datapath.aig');
  succeeded(measureGatefold(['convert', circuitPath(file), '-o', aiger]));
  const taken = abcSeconds(aiger, ['print_symm'], seconds);
  return taken === undefined ? 'no answer' : `${round(taken)} s`;
}

function race(file: string, withAllTypes: boolean): Row {
  const n = measurePairs(file, ONLY_N);
  const abc = isDecided(n) ? abcOn(file, n.seconds) : '–';
  // All twelve types include N, so they are tried only where N is decided.
  const row = { file, n, abc, all: withAllTypes && isDecided(n) ? measurePairs(file, []) : undefined };
  console.error(cells(row).join('  '));
  return row;
}

function cells({ file, n, all, abc }: Row): (string | number)[] {
  const cell = (run: PairRun): string =>
    isDecided(run) ? `${round(run.seconds)} s` : `${round(run.openOutputs)} of ${round(run.outputs)} outputs open`;
  return [file, n.pairs, cell(n), all ? cell(all) : '–', abc];
}

function atLeast(least: number, what: string, results: readonly boolean[]): Figure {
  const { length } = results.filter(Boolean);
  return { target: `${what} on ${least} of ${results.length}`, measured: String(length), met: length >= least };
}

export const suite: Suite = {
  title: 'Pair symmetries of datapaths',
  method:
    `The first files of the ICCAD 2015 pairs, the ten EPFL circuits that ABC does not answer in 10 s, and eight of ` +
    `those as LUT networks. Each gets ${PAIR_SECONDS} s on both cores. ABC's \`print_symm\`, the engine that needs no ` +
    'BDD, then gets as long as Gatefold took for N. A dash marks a run that was not made.',
  async run(): ReturnType<Suite['run']> {
    const industrial = Object.entries(INDUSTRIAL).map(([unit, most]) => ({
      most,
      ...race(`iccad15/${unit}_1.v.gz`, false),
    }));
    const hard = expectedTable('symmetry.tsv').filter(({ N_pairs }) => N_pairs === '?');
    const epfl = hard.map(({ file }) => race(file, true));
    const luts = circuitFiles('epfl-lut', /\.blif/).map((file) => race(file, false));
    const matchesOriginal = ({ file, n }: Row): boolean =>
      epfl.some((row) => file.startsWith(row.file.replace(/epfl(.*)aig/, 'epfl-lut$1')) && row.n.pairs === n.pairs);
    const rows = [...industrial, ...epfl, ...luts];
    const peak = Math.max(...rows.flatMap(({ n, all }) => [n.peakMegabytes, all?.peakMegabytes ?? 0]));
    const [unit01] = industrial;
    const figures: Figure[] = [
      {
        target: `ICCAD 2015: at most ${industrial.map(({ most }) => most).join(', ')} outputs open`,
        measured: industrial.map(({ n }) => n.openOutputs).join(', '),
        met: industrial.every(({ most, n }) => n.openOutputs <= most),
      },
      {
        target: `unit01 within ${UNIT01_SECONDS} s`,
        measured: `${round(unit01.n.seconds)} s`,
        met: isDecided(unit01.n) && unit01.n.seconds <= UNIT01_SECONDS,
      },
      atLeast(
        9,
        'EPFL: N decided',
        epfl.map(({ n }) => isDecided(n)),
      ),
      atLeast(
        8,
        'EPFL: all twelve types decided',
        epfl.map(({ all }) => isDecided(all)),
      ),
      atLeast(
        6,
        "LUT networks: N decided, with the original's count,",
        luts.map((row) => isDecided(row.n) && matchesOriginal(row)),
      ),
      { target: 'Under 2 GB on every circuit', measured: `${round(peak)} MB at most`, met: peak < MAX_MEGABYTES },
    ];
    const table: Table = {
      caption: 'Each circuit:',
      header: ['Circuit', 'N pairs proved', 'N', 'All twelve', 'ABC'],
      rows: rows.map(cells),
    };
    return { figures, tables: [table] };
  },
};
