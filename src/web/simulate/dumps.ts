// A run as files that other tools read.
import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import type { Netlist } from '../../netlist/model.js';
import { stepModel } from '../../netlist/step-model.js';
import type { SignalInfo } from '../../sim/simulator.js';
import { VcdWriter } from '../../sim/vcd.js';
import { lineCollector, VectorRun } from '../../sim/vector-run.js';
import type { InputChange } from './stimulus.js';

const MAX_DUMPED_CYCLES = 200_000;

/** The inputs up to cycle `last`, as `gatefold sim --vectors` reads them. */
export function vectorsText(inputs: readonly SignalInfo[], stimulus: readonly InputChange[], last: number): string {
  if (last >= MAX_DUMPED_CYCLES) {
    throw new GatefoldError(`the page writes at most ${withCommas(MAX_DUMPED_CYCLES)} cycles`, {
      hint: 'use `gatefold sim`',
    });
  }
  const held = new Map<string, string>();
  const lines: string[] = [];
  for (const change of [...stimulus, undefined]) {
    const line = inputs
      .map(({ name, width }) =>
        BigInt(held.get(name) ?? 0)
          .toString(2)
          .padStart(width, '0'),
      )
      .join(' ');
    while (lines.length <= last && lines.length < (change?.cycle ?? Number.POSITIVE_INFINITY)) lines.push(line);
    if (change) held.set(change.name, change.value);
  }
  return `${lines.join('\n')}\n`;
}

/** The ports and the named signals, as a value change dump. */
export function vcdText(netlist: Netlist, vectors: string, watched: readonly string[]): string {
  const model = stepModel(netlist);
  const { write, lines } = lineCollector();
  const vcd = new VcdWriter(model, watched, write);
  const observe = vcd.add.bind(vcd);
  const run = new VectorRun(model, { name: 'the inputs', write: () => {}, watched: vcd.watched, observe });
  run.reader.feed(new TextEncoder().encode(vectors));
  run.finish();
  vcd.finish();
  return `${lines().join('\n')}\n`;
}
