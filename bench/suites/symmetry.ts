import { circuitPath, expectedTable } from '../support/corpus.js';
import { measure, measureAbc, measureGatefold, type Run } from '../support/measure.js';
import { type Figure, round, type Suite, sum, type Table } from '../support/suite.js';

const ABC_TIMEOUT = 10;
const HARD_TIMEOUT = 60;
const TYPES = { N: ['--types', 'N'], all: [] };

interface Outcome extends Run {
  readonly pairs: number;
  readonly undecided: number;
}

function gatefold(file: string, flags: readonly string[]): Outcome {
  const words = ['symmetry', circuitPath(file), '--json', '--ignore-dont-cares', '--timeout', String(HARD_TIMEOUT)];
  const run = measureGatefold([...words, ...flags]);
  const { totals, undecided } = JSON.parse(run.stdout);
  return { ...run, pairs: totals.N, undecided };
}

/** The time of ABC's better engine. The second is stopped as soon as it has lost. */
function abcSeconds(file: string): number {
  return ['print_symm -b', 'print_symm'].reduce((best, command) => {
    const run = measureAbc(`read ${circuitPath(file)}; ${command}`, { timeout: best });
    return run.status === 0 ? Math.min(best, run.seconds) : best;
  }, ABC_TIMEOUT);
}

function answered(): { figures: Figure[]; table: Table; runs: Run[] } {
  const rows = expectedTable('symmetry.tsv')
    .filter(({ N_pairs }) => N_pairs !== '?')
    .map(({ file, N_pairs }) => ({
      file,
      expected: Number(N_pairs),
      abc: abcSeconds(file),
      n: gatefold(file, TYPES.N),
      all: gatefold(file, TYPES.all),
      empty: measure(process.execPath, ['-e', '']).seconds,
    }));
  const total = (seconds: (row: (typeof rows)[number]) => number): number => sum(rows.map(seconds));
  const [abc, n, all] = [total((row) => row.abc), total((row) => row.n.seconds), total((row) => row.all.seconds)];
  const right = rows.filter((row) =>
    [row.n, row.all].every((run) => run.pairs === row.expected && run.undecided === 0),
  );
  return {
    figures: [
      {
        target: "N pairs equal ABC's on every circuit that it answers",
        measured: `${right.length} of ${rows.length}`,
        met: right.length === rows.length,
      },
      {
        target: "`--types N` takes at most half of ABC's time",
        measured: `${round(n)} s against ${round(abc)} s: ${round(n / abc)}. Empty Node processes take ${round(total((row) => row.empty))} s`,
        met: n <= abc / 2,
      },
      {
        target: 'All twelve types take at most three times that',
        measured: `${round(all)} s: ${round(all / n)} times`,
        met: all <= 3 * n,
      },
    ],
    table: {
      caption: 'The circuits on which either tool is slowest, in seconds:',
      header: ['Circuit', 'ABC', 'N', 'All twelve'],
      rows: rows
        .toSorted((a, b) => Math.max(b.abc, b.n.seconds) - Math.max(a.abc, a.n.seconds))
        .slice(0, 10)
        .map((row) => [row.file, row.abc, row.n.seconds, row.all.seconds]),
    },
    runs: rows.flatMap((row) => [row.n, row.all]),
  };
}

function unanswered(): { figures: Figure[]; table: Table; runs: Run[] } {
  const isDecided = (run: Outcome): boolean => run.undecided === 0 && run.seconds <= HARD_TIMEOUT;
  const rows = expectedTable('symmetry.tsv')
    .filter(({ N_pairs }) => N_pairs === '?')
    .map(({ file }) => {
      const n = gatefold(file, TYPES.N);
      // All twelve types include N, so they are tried only where N is decided.
      return { file, n, all: isDecided(n) ? gatefold(file, TYPES.all) : n };
    });
  const figure = (what: string, runs: Outcome[]): Figure => {
    const { length } = runs.filter(isDecided);
    return {
      target: `Six of the circuits that ABC does not answer are decided within ${HARD_TIMEOUT} s each: ${what}`,
      measured: `${length} of ${runs.length}`,
      met: length >= 6,
    };
  };
  const cell = (run: Outcome): string =>
    isDecided(run) ? `${round(run.seconds)} s` : `${round(run.undecided)} undecided`;
  return {
    figures: [
      figure(
        'type N',
        rows.map((row) => row.n),
      ),
      figure(
        'all twelve types',
        rows.map((row) => row.all),
      ),
    ],
    table: {
      caption: 'The circuits that ABC does not answer:',
      header: ['Circuit', 'N pairs proved', 'N', 'All twelve'],
      rows: rows.map((row) => [row.file, row.n.pairs, cell(row.n), row.all === row.n ? 'not tried' : cell(row.all)]),
    },
    runs: rows.flatMap((row) => [row.n, row.all]),
  };
}

export const suite: Suite = {
  title: 'Pair symmetries',
  method:
    "One process for each of the corpus's 64 circuits, by the wall clock, with don't-cares ignored as ABC ignores them. " +
    `ABC's time for a file is that of the quicker of \`print_symm\` and \`print_symm -b\`, and at most ${ABC_TIMEOUT} s.`,
  async run(): ReturnType<Suite['run']> {
    const parts = [answered(), unanswered()];
    const peak = Math.max(...parts.flatMap(({ runs }) => runs.map((run) => run.peakMegabytes)));
    const memory = { target: 'Under 2 GB on every circuit', measured: `${round(peak)} MB at most`, met: peak < 2000 };
    return { figures: [...parts.flatMap(({ figures }) => figures), memory], tables: parts.map(({ table }) => table) };
  },
};
