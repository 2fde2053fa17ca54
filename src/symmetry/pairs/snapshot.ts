import { IntList } from '../../base/int-list.js';
import { ESSENTIAL, type Ledger, UNKNOWN, VACUOUS } from './ledger.js';

/** All that is known of one output, as plain data. It outlives a batch, and can go to another thread. */
export interface Snapshot {
  /** The positions in the circuit of the inputs that are not known to be vacuous, and the dependence on each. */
  readonly inputs: Int32Array;
  readonly dependence: Uint8Array;
  /**
   * Runs of pairs that stand, four words each: a, the first and the last b, and the open and proved masks. The pairs of
   * an input in doubt are nearly all open, so they are listed only for their proofs, and are opened again.
   */
  readonly runs: Int32Array;
  /** False if there was no room for the open candidates: `runs` then holds only proofs, and the rest is open again. */
  readonly whole: boolean;
}

const RUN_WORDS = 4;

/** `positions` gives the circuit's number for each input of the ledger, whose followers must have been restored. */
export function takeSnapshot(ledger: Ledger, positions: Int32Array, maxWords: number): Snapshot {
  const kept = Array.from(positions.keys()).filter((a) => ledger.dependence[a] !== VACUOUS);
  const place = new Int32Array(ledger.inputs).fill(-1);
  for (const [i, a] of kept.entries()) place[a] = i;
  const listRuns = (withOpen: boolean): IntList => {
    const runs = new IntList();
    const among = ledger.inputSet((a) => withOpen && ledger.dependence[a] === ESSENTIAL);
    ledger.eachStanding(among, (a, b) => {
      const masks = (withOpen ? ledger.openOf(a, b) : 0) | (ledger.provedOf(a, b) << 16);
      if (masks === 0 || place[a] < 0 || place[b] < 0 || runs.length > maxWords) return;
      const { data, length } = runs;
      const continues = data[length - 4] === place[a] && data[length - 2] === place[b] - 1;
      if (continues && data[length - 1] === masks) data[length - 2]++;
      else for (const word of [place[a], place[b], place[b], masks]) runs.push(word);
    });
    return runs;
  };
  const all = listRuns(true);
  const whole = all.length <= maxWords;
  return {
    inputs: Int32Array.from(kept, (a) => positions[a]),
    dependence: Uint8Array.from(kept, (a) => ledger.dependence[a]),
    runs: (whole ? all : listRuns(false)).view().slice(),
    whole,
  };
}

/**
 * Enters a snapshot in a new ledger of the same function. Its circuit may have been rebuilt meanwhile, so an input
 * that only one of the two has is vacuous.
 */
export function restoreSnapshot(ledger: Ledger, positions: Int32Array, snapshot: Snapshot): void {
  const { inputs, dependence, runs, whole } = snapshot;
  const known = new Map(Array.from(positions, (position, a) => [position, a]));
  const place = inputs.map((position) => known.get(position) ?? -1);
  ledger.dependence.fill(VACUOUS);
  for (const [i, a] of place.entries()) {
    if (a >= 0) ledger.dependence[a] = dependence[i] === ESSENTIAL ? ESSENTIAL : UNKNOWN;
    else if (dependence[i] === ESSENTIAL) throw new Error('an output has lost an input on which it depends');
  }
  ledger.dropInputs(Array.from(positions.keys()).filter((a) => ledger.dependence[a] === VACUOUS));
  const [all, doubtful] = [ledger.inputSet(() => true), ledger.inputSet((a) => ledger.dependence[a] === UNKNOWN)];
  if (whole) ledger.keepOpen((a) => (ledger.dependence[a] === UNKNOWN ? all : doubtful));
  for (let at = 0; at < runs.length; at += RUN_WORDS) {
    const a = place[runs[at]];
    const open = whole ? runs[at + 3] & 0xffff : ledger.types;
    for (let i = runs[at + 1]; a >= 0 && i <= runs[at + 2]; i++) {
      if (place[i] >= 0) ledger.store(a, place[i], open, runs[at + 3] >> 16);
    }
  }
  ledger.mergeProved();
}
