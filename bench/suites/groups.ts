import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/base/random.js';
import { tableToHex } from '../../src/logic/truth-table.js';
import { tableAt } from '../../src/symmetry/classify/classify-tables.js';
import { circuitFiles, circuitPath, expectedTable } from '../support/corpus.js';
import { disguised, resynthesis, withOneGateChanged } from '../support/disguise.js';
import { functionMix } from '../support/function-mix.js';
import { measureAbc, measureGatefold, measureProbe, SCRATCH, succeeded } from '../support/measure.js';
import { type Figure, round, type Suite, type Table } from '../support/suite.js';

const GROUP_SECONDS = 10;
const GROUP_MEGABYTES = 2048;
/** ABC answers for few circuits, and waiting ten seconds on each of the rest would take nine minutes. */
const PEER_SECONDS = 1;
const MATCH_SECONDS = 30;
const FUNCTIONS = 1_000_000;

interface Part {
  readonly figures: Figure[];
  readonly tables: Table[];
}

function wholeGroups(): Part {
  const runs = expectedTable('symmetry.tsv').map(({ file, group_order }) => {
    const path = circuitPath(file);
    const run = measureGatefold(['group', path, '--json', '--ignore-dont-cares', '--timeout', String(GROUP_SECONDS)]);
    const { order, exact, structure }: { order: string; exact: boolean; structure: string } = JSON.parse(run.stdout);
    if (exact && ![order, '?'].includes(group_order)) throw new Error(`${file} has order ${order}, not ${group_order}`);
    const peer = measureAbc(`read ${path}; strash; saucy3 -i`, { timeout: PEER_SECONDS });
    const solved = exact && run.seconds <= GROUP_SECONDS && run.peakMegabytes <= GROUP_MEGABYTES;
    return { file, run, solved, structure, peer, peerSolved: peer.status === 0 && /group size/i.test(peer.stdout) };
  });
  const solved = runs.filter((run) => run.solved).length;
  const quick = runs.filter(({ solved, run }) => solved && run.seconds <= PEER_SECONDS).length;
  const figure = {
    target: `Exact groups for at least 54 of the 64 circuits, within ${GROUP_SECONDS} s and 2 GB each`,
    measured: `${solved} of ${runs.length}. ABC was given only ${PEER_SECONDS} s a circuit, and finished ${runs.filter((run) => run.peerSolved).length}; in that time Gatefold finished ${quick}`,
    met: solved >= 54,
  };
  const rows = runs.map(({ file, run, solved, structure, peer, peerSolved }) => [
    file,
    solved ? structure : 'not exact',
    run.seconds,
    run.peakMegabytes,
    peerSolved ? round(peer.seconds) : peer.status === -1 ? 'stopped' : 'failed',
  ]);
  const header = ['Circuit', 'Group', 'Seconds', 'MB', `ABC, seconds (stopped at ${PEER_SECONDS})`];
  return { figures: [figure], tables: [{ caption: '`gatefold group` and `saucy3 -i`:', header, rows }] };
}

function classification(): Part {
  const words = functionMix(FUNCTIONS);
  const path = join(SCRATCH, 'mix.tt');
  writeFileSync(path, Array.from({ length: FUNCTIONS }, (_, i) => tableToHex(tableAt(6, words, i))).join('\n'));
  const { seconds, baselineSeconds }: Record<string, number> = JSON.parse(
    succeeded(measureProbe('classify', [path])).stdout,
  );
  const command = succeeded(measureGatefold(['classify', path, '--json']));
  const census = succeeded(measureGatefold(['census', '6']));
  const figures = [
    {
      target: 'Classify a million 6-input functions at least 20 times as fast as trying all 720 permutations',
      measured: `${round(seconds)} s against ${round(baselineSeconds)} s, ${round(baselineSeconds / seconds)} times; the whole command, with reading and JSON, ${round(command.seconds)} s`,
      met: baselineSeconds >= 20 * seconds,
    },
    {
      target: "The census of 6 inputs in less than the four hours of Maurer's for 5",
      measured: `${round(census.seconds)} s`,
      met: census.seconds < 4 * 3600,
    },
  ];
  return { figures, tables: [] };
}

function matching(): Part {
  const files = circuitFiles('iscas85', /^(?!c6288).*\.bench$/);
  const runs = files.map((file) => {
    const random = new Random();
    const text = readFileSync(circuitPath(file), 'utf8');
    const against = (bench: string): ReturnType<typeof measureGatefold> => {
      writeFileSync(join(SCRATCH, 'copy.bench'), disguised(bench, random));
      succeeded(measureAbc(resynthesis('copy.bench', 'copy.blif')));
      return measureGatefold(['match', circuitPath(file), 'copy.blif', '--timeout', String(MATCH_SECONDS)]);
    };
    return { file, same: against(text), changed: against(withOneGateChanged(text, random)) };
  });
  const matched = runs.filter(({ same }) => same.status === 0 && same.seconds <= MATCH_SECONDS).length;
  const told = runs.filter(({ changed }) => changed.status === 1 && changed.seconds <= MATCH_SECONDS).length;
  const figure = {
    target: `Match each ISCAS'85 circuit but c6288 to a disguised copy within ${MATCH_SECONDS} s, and tell it from a changed one`,
    measured: `${matched} of ${files.length} matched, ${told} told apart; slowest ${round(Math.max(...runs.map(({ same }) => same.seconds)))} s`,
    met: matched === files.length && told === files.length,
  };
  const rows = runs.map(({ file, same, changed }) => [file, same.seconds, changed.seconds]);
  return {
    figures: [figure],
    tables: [{ caption: '`gatefold match`, in seconds:', header: ['Circuit', 'Copy', 'One gate changed'], rows }],
  };
}

export const suite: Suite = {
  title: 'Groups, classification and matching',
  method: [
    `Commands are timed as whole processes. \`gatefold group\` gets ${GROUP_SECONDS} s a circuit, but ABC only ${PEER_SECONDS} s, to keep the`,
    'run short: with longer it may finish more, so the two counts are compared at the shorter time.',
    'Half of the million functions are random, and half are random on the orbits',
    'of a random subgroup of S6. Their classification is timed from a cold start beside a baseline in the same process,',
    'which reaches each permutation by one swap within two registers; the two must agree. A copy to be matched has its',
    'nets renamed and its ports shuffled, and is then resynthesised by ABC.',
  ].join(' '),
  async run(): Promise<Part> {
    const parts = [wholeGroups(), classification(), matching()];
    return { figures: parts.flatMap(({ figures }) => figures), tables: parts.flatMap(({ tables }) => tables) };
  },
};
