// The clause store: an arena of the clauses with three literals or more, and two watches for every clause.
import { tick } from '../host';
import { List, Records, Span } from '../memory';
import { TRUE, values } from './variables';

@unmanaged
export class Clause {
  size: i32;
  /** The number of decision levels in a learned clause; 0 for a clause that must stay. */
  glue: u16;
  /** The number of reductions that it survives without being used again. */
  grace: u16;

  @inline
  get literals(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this) + offsetof<Clause>());
  }
}

const HEADER_WORDS = 2;
/** In a watch, this stands for the clause when the blocker is its only other literal. */
export const BINARY = 0;
/** Learned clauses of at most this glue stay for good; those up to `USEFUL_GLUE` get longer to prove their use. */
const CORE_GLUE: u16 = 2;
const USEFUL_GLUE: u16 = 6;
const GLUE_BINS = 64;

/** A clause is known by its offset here, which is never 0. */
export const arena = new List<i32>();
/** For each literal, pairs of a blocker and a clause, to be visited when the literal becomes false. */
export const watches = new Records<List<i32>>();
const glueCounts = new List<i32>();

export function clauseAt(offset: i32): Clause {
  return changetype<Clause>(arena.from(offset));
}

export function clearClauses(): void {
  arena.resize(1);
  watches.length = 0;
}

export function addWatchLists(): void {
  watches.add().length = 0;
  watches.add().length = 0;
}

export function watch(literal: i32, blocker: i32, clause: i32): void {
  const list = watches[literal];
  const length = list.length;
  if (length + 2 > list.capacity) list.reserve(max(8, length + 2));
  list[length] = blocker;
  list[length + 1] = clause;
  list.length = length + 2;
}

/** Stores two literals or more, and watches the first two. Returns the reason for the first, were it implied. */
export function storeClause(literals: List<i32>, glue: i32): i32 {
  const size = literals.length;
  let offset = BINARY;
  if (size > 2) {
    offset = arena.length;
    arena.resize(offset + HEADER_WORDS + size);
    const clause = clauseAt(offset);
    clause.size = size;
    clause.glue = <u16>min(glue, GLUE_BINS - 1);
    markUsed(clause);
    for (let i = 0; i < size; i++) clause.literals[i] = literals[i];
  }
  watch(literals[0], literals[1], offset);
  watch(literals[1], literals[0], offset);
  return size > 2 ? offset : ~literals[1];
}

export function markUsed(clause: Clause): void {
  clause.grace = clause.glue <= USEFUL_GLUE ? 2 : 1;
}

/**
 * Deletes the satisfied clauses, and of the learned clauses that have lain unused, the three quarters with most glue.
 * Call it at level 0, with everything propagated.
 */
export function reduceClauses(): void {
  const keptGlue = glueToKeep();
  for (let literal = 0; literal < watches.length; literal++) keepBinaryWatches(watches[literal]);
  let end = 1;
  for (let offset = 1, words = 0; offset < arena.length; offset += words) {
    const clause = clauseAt(offset);
    words = HEADER_WORDS + clause.size;
    if ((isIdle(clause) && <i32>clause.glue > keptGlue) || isSatisfied(clause)) continue;
    if (clause.grace > 0) clause.grace--;
    watch(clause.literals[0], clause.literals[1], end);
    watch(clause.literals[1], clause.literals[0], end);
    memory.copy(changetype<usize>(clauseAt(end)), changetype<usize>(clause), 4 * words);
    end += words;
  }
  tick(arena.length / 2 + watches.length);
  arena.length = end;
}

function isIdle(clause: Clause): bool {
  return clause.glue > CORE_GLUE && clause.grace === 0;
}

function isSatisfied(clause: Clause): bool {
  for (let i = 0; i < clause.size; i++) if (values[clause.literals[i]] === TRUE) return true;
  return false;
}

function glueToKeep(): i32 {
  glueCounts.resize(GLUE_BINS);
  memory.fill(glueCounts.data, 0, 4 * GLUE_BINS);
  let idle = 0;
  for (let offset = 1; offset < arena.length; offset += HEADER_WORDS + clauseAt(offset).size) {
    if (!isIdle(clauseAt(offset))) continue;
    glueCounts[clauseAt(offset).glue] += 1;
    idle++;
  }
  let glue = 0;
  for (let kept = 0; glue + 1 < GLUE_BINS && kept + glueCounts[glue + 1] <= idle / 4; ) kept += glueCounts[++glue];
  return glue;
}

function keepBinaryWatches(list: List<i32>): void {
  let kept = 0;
  for (let i = 0; i < list.length; i += 2) {
    if (list[i + 1] !== BINARY) continue;
    list[kept++] = list[i];
    list[kept++] = BINARY;
  }
  list.length = kept;
}
