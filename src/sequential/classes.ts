import type { Literal } from '../logic/aig.js';
import { wordOf } from './runner.js';

/** Members of a class that agree, in the lanes that are `known`, on `word`. */
interface Group {
  word: number;
  known: number;
  readonly members: Literal[];
}

/** Candidate classes: sets of literals that have been equal in all that was simulated. They only ever split. */
export class Classes {
  /** For each node, the literal that it seems to equal: the first of its class, or its own. */
  readonly equal: Int32Array;
  /** Each has two or more literals, in ascending order. */
  lists: Literal[][] = [];
  /** The number of literals in all the lists, at most. */
  size: number;

  /** Starts with one class of these ascending literals. */
  constructor(nodeCount: number, literals: Literal[]) {
    this.equal = Int32Array.from({ length: nodeCount }, (_, node) => 2 * node);
    this.size = literals.length;
    this.add(literals);
  }

  /** Splits the classes by a word for each node, and returns whether any split. */
  refine(values: Int32Array): boolean {
    return this.split((members) => {
      if (areAlike(members, values, -1)) return undefined;
      const groups = new Map<number, Literal[]>();
      for (const member of members) {
        const word = wordOf(values, member);
        const group = groups.get(word);
        if (group) group.push(member);
        else groups.set(word, [member]);
      }
      return [...groups.values()];
    });
  }

  /**
   * Like `refine`, where a node's value counts only in the lanes of its word in `known`, and only in `lanes`. An unknown
   * value is replaced by that of its class. Lanes that would leave a node a choice of classes are passed over, and are
   * missing from the lanes that are returned.
   */
  refinePartly(values: Int32Array, known: Int32Array, lanes: number): { split: boolean; lanes: number } {
    let left = lanes;
    const split = this.split((members) => {
      if (areAlike(members, values, lanes)) return undefined;
      let usable = lanes;
      let groups = groupsOf(members, values, known, usable, false);
      while (typeof groups === 'number') {
        usable = groups;
        groups = groupsOf(members, values, known, usable, false);
      }
      left &= usable;
      for (const { word, members: literals } of groups) {
        for (const literal of literals) {
          const node = literal >> 1;
          values[node] = (values[node] & known[node]) | ((word ^ -(literal & 1)) & ~known[node]);
        }
      }
      return groups.length > 1 ? groups.map((group) => group.members.sort((a, b) => a - b)) : undefined;
    });
    return { split, lanes: left };
  }

  /** Splits off from a node's class just those that side with it, where `refinePartly` would pass the lanes over. */
  guessApart(node: number, values: Int32Array, known: Int32Array): boolean {
    const head = this.equal[node] >> 1;
    return this.split((members) => {
      const groups = members[0] >> 1 === head ? groupsOf(members, values, known, -1, true) : [];
      if (typeof groups === 'number' || groups.length < 2) return undefined;
      const own = new Set(groups.find((group) => group.members.some((member) => member >> 1 === node))?.members);
      return [members.filter((member) => own.has(member)), members.filter((member) => !own.has(member))];
    });
  }

  /** Takes these nodes out of their classes. */
  remove(nodes: ReadonlySet<number>): void {
    this.split((members) => [
      members.filter((member) => !nodes.has(member >> 1)),
      ...members.filter((member) => nodes.has(member >> 1)).map((member) => [member]),
    ]);
  }

  private split(partsOf: (members: Literal[]) => Literal[][] | undefined): boolean {
    const { lists } = this;
    this.lists = [];
    this.size = 0;
    let changed = false;
    for (const members of lists) {
      const parts = partsOf(members);
      this.size += members.length;
      if (parts) for (const part of parts) this.add(part);
      else this.lists.push(members);
      changed ||= parts !== undefined;
    }
    return changed;
  }

  private add(members: Literal[]): void {
    for (const member of members) this.equal[member >> 1] = members[0] ^ (member & 1);
    if (members.length > 1) this.lists.push(members);
  }
}

function areAlike(members: readonly Literal[], values: Int32Array, lanes: number): boolean {
  const first = wordOf(values, members[0]);
  for (let i = 1; i < members.length; i++) if ((wordOf(values, members[i]) ^ first) & lanes) return false;
  return true;
}

/** The members that agree in these lanes; or, if one of them fits several groups, fewer lanes to try. */
function groupsOf(
  members: readonly Literal[],
  values: Int32Array,
  known: Int32Array,
  lanes: number,
  guess: boolean,
): Group[] | number {
  const whole = new Map<number, Group>();
  const partial: Literal[] = [];
  for (const member of members) {
    const word = wordOf(values, member) & lanes;
    if (lanes & ~known[member >> 1]) partial.push(member);
    else if (whole.has(word)) whole.get(word)?.members.push(member);
    else whole.set(word, { word, known: lanes, members: [member] });
  }
  const groups = [...whole.values()];
  for (const member of partial) {
    const own = known[member >> 1] & lanes;
    const word = wordOf(values, member) & own;
    const fits = groups.filter((group) => ((group.word ^ word) & group.known & own) === 0);
    if (fits.length > 1 && !guess) return own;
    if (fits.length === 0) groups.push({ word, known: own, members: [member] });
    else {
      fits[0].members.push(member);
      fits[0].word |= word;
      fits[0].known |= own;
    }
  }
  return groups;
}
