import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { circuitFiles, circuitPath } from '../support/corpus.js';
import { measureAbc, measureGatefold, type Run, SCRATCH, succeeded } from '../support/measure.js';
import { round, type Suite, sum } from '../support/suite.js';

const SECONDS = 30;
/** A run this short is repeated, and the quickest counts. */
const SHORT_SECONDS = 0.5;
const REPEATS = 3;
/** In ABC's own format, which is all that `&cec` reads. */
const AIGER: readonly string[] = ['first.aig', 'second.aig'];

interface Pair {
  readonly name: string;
  /** Writes the two files of `AIGER`, and returns the paths of the same circuits as a user would have them. */
  prepare(): string[];
}

interface Outcome {
  readonly verdict: 'equivalent' | 'different' | undefined;
  readonly seconds: number;
}

function contestPair(file: string): Pair {
  const sources = [file, file.replace('_1.', '_2.')].map(circuitPath);
  const prepare = (): string[] => {
    for (const [side, source] of sources.entries()) {
      writeFileSync(join(SCRATCH, 'plain.v'), gunzipSync(readFileSync(source)));
      succeeded(measureAbc(`read plain.v; strash; write_aiger -s ${AIGER[side]}`));
    }
    return sources;
  };
  return { name: basename(file, '_1.v.gz'), prepare };
}

function optimisedPair(file: string): Pair {
  const prepare = (): string[] => {
    writeFileSync(join(SCRATCH, AIGER[0]), readFileSync(circuitPath(file)));
    succeeded(measureAbc(`read ${AIGER[0]}; dc2; if -K 6; write second.blif; strash; write_aiger -s ${AIGER[1]}`));
    return [AIGER[0], 'second.blif'];
  };
  return { name: basename(file, '.aig'), prepare };
}

function quickest(measure: () => Run): Run {
  const runs = [measure()];
  while (runs.length < REPEATS && runs[0].seconds < SHORT_SECONDS) runs.push(measure());
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

function byGatefold(files: readonly string[]): Outcome {
  const { stdout, seconds } = quickest(() =>
    measureGatefold(['match', ...files, '--by-name', '--json'], { timeout: SECONDS }),
  );
  return {
    verdict: (['equivalent', 'different'] as const).find((word) => stdout.includes(`"verdict":"${word}"`)),
    seconds,
  };
}

function byAbc(command: string): Outcome {
  const { stdout, seconds } = quickest(() => measureAbc(`${command} ${AIGER.join(' ')}`, { timeout: SECONDS }));
  if (/Networks are NOT EQUIVALENT/i.test(stdout)) return { verdict: 'different', seconds };
  return { verdict: /Networks are equivalent/.test(stdout) ? 'equivalent' : undefined, seconds };
}

function race({ name, prepare }: Pair): { name: string; runs: Outcome[]; peer: Outcome | undefined } {
  const files = prepare();
  const runs = [byGatefold(AIGER), byGatefold(files), byAbc('&cec'), byAbc(`cec -T ${SECONDS}`)];
  const verdicts = new Set(runs.flatMap(({ verdict }) => verdict ?? []));
  if (verdicts.size > 1) throw new Error(`the verdicts on ${name} disagree`);
  const peers = runs.slice(2).filter(({ verdict }) => verdict);
  return { name, runs, peer: peers.sort((a, b) => a.seconds - b.seconds).at(0) };
}

export const suite: Suite = {
  title: 'Equivalence',
  method: [
    `\`gatefold match --by-name\` and ABC's \`&cec\` and \`cec\` are timed as whole processes, with ${SECONDS} s each, on the`,
    'same two AIGER files. The pairs are those of ICCAD 2015, and each EPFL circuit against its copy after `dc2; if -K 6`.',
    "Gatefold is also timed on the contest's Verilog and on the mapped BLIF. `GATEFOLD_PAIRS=sin,unit01` runs only those.",
  ].join(' '),

  async run(): ReturnType<Suite['run']> {
    const wanted = process.env.GATEFOLD_PAIRS?.split(',');
    const pairs = [
      ...circuitFiles('iccad15', /_1\.v\.gz$/).map(contestPair),
      ...circuitFiles('epfl', /\.aig$/).map(optimisedPair),
    ];
    const races = pairs.filter(({ name }) => wanted?.includes(name) ?? true).map(race);
    const decidable = races.flatMap(({ runs, peer }) => (peer ? { runs, peer } : []));
    const decided = decidable.filter(({ runs }) => runs[0].verdict && runs[1].verdict).length;
    const beyond = races.filter(({ runs, peer }) => runs[0].verdict && !peer).length;
    const [ratio, sourceRatio] = [0, 1].map((column) => {
      const logarithms = decidable.map(({ runs, peer }) => Math.log(runs[column].seconds / peer.seconds));
      return Math.exp(sum(logarithms) / logarithms.length);
    });
    const rows = races.map(({ name, runs }) => [
      name,
      runs.find(({ verdict }) => verdict)?.verdict ?? 'undecided',
      ...runs.map(({ verdict, seconds }) => (verdict ? seconds : '–')),
    ]);
    return {
      figures: [
        {
          target: `Decide every pair that \`&cec\` or \`cec\` decides in ${SECONDS} s`,
          measured: `${decided} of ${decidable.length}, and ${beyond} more`,
          met: decided === decidable.length,
        },
        {
          target: 'On those, take no longer than the better of the two, on the geometric mean',
          measured: `${round(ratio)} times as long; ${round(sourceRatio)} from Verilog or BLIF`,
          met: ratio <= 1,
        },
      ],
      tables: [
        {
          caption: 'Seconds, with a dash where there was no verdict:',
          header: ['Pair', 'Verdict', 'Gatefold', 'Gatefold, from Verilog or BLIF', '`&cec`', '`cec`'],
          rows,
        },
      ],
    };
  },
};
