// Unit propagation with two watched literals and blockers.
import { tick } from '../host';
import { List } from '../memory';
import { BINARY, clauseAt, watch, watches } from './clauses';
import { ASLEEP, assign, decisions, FALSE, trail, UNASSIGNED, values } from './variables';

/** The literals of the clause that the last propagation found false. */
export const conflict = new List<i32>();
let propagated = 0;

/** Call it whenever the trail has been shortened. */
export function rewindPropagation(): void {
  propagated = min(propagated, trail.length);
}

/** Returns the false clause's offset, which is `BINARY` for two literals; or -1 if there is no conflict. */
export function propagate(): i32 {
  const value = values.from(0);
  // What holds at level 0 is never propagated again, so it must reach the sleeping variables too.
  const unsatisfied = decisions.length === 0 ? ASLEEP : UNASSIGNED;
  let ticks = 0;
  let found = -1;
  while (found < 0 && propagated < trail.length) {
    const falsified = trail[propagated++] ^ 1;
    const list = watches[falsified];
    const entries = list.from(0);
    const end = list.length;
    let kept = 0;
    let at = 0;
    ticks += 2 + (end >> 3);
    while (at < end) {
      const blocker = entries[at];
      const offset = entries[at + 1];
      at += 2;
      entries[kept] = blocker;
      entries[kept + 1] = offset;
      kept += 2;
      const blockerValue = value[blocker];
      if (blockerValue > unsatisfied) continue;
      if (offset === BINARY) {
        if (blockerValue !== FALSE) {
          assign(blocker, ~falsified);
          continue;
        }
        conflict.resize(2);
        conflict[0] = blocker;
        conflict[1] = falsified;
        found = BINARY;
        break;
      }
      ticks += 2;
      const clause = clauseAt(offset);
      const literals = clause.literals;
      const other = literals[0] ^ literals[1] ^ falsified;
      const otherValue = value[other];
      entries[kept - 2] = other;
      if (otherValue > unsatisfied) continue;
      const size = clause.size;
      let k = 2;
      while (k < size && value[literals[k]] === FALSE) k++;
      literals[0] = other;
      if (k < size) {
        const replacement = literals[k];
        literals[1] = replacement;
        literals[k] = falsified;
        watch(replacement, other, offset);
        kept -= 2;
        continue;
      }
      literals[1] = falsified;
      if (otherValue !== FALSE) {
        assign(other, offset);
        continue;
      }
      conflict.resize(size);
      for (let i = 0; i < size; i++) conflict[i] = literals[i];
      found = offset;
      break;
    }
    while (at < end) entries[kept++] = entries[at++];
    list.length = kept;
  }
  tick(ticks);
  return found;
}
