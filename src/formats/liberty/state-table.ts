import type { Source } from '../../base/source.js';
import { type Aig, FALSE, type Literal, not, TRUE } from '../../logic/aig.js';
import { type Group, libertyError, splitNames } from './syntax.js';

/** Where a table drives one of its nodes to 1, drives it to 0, and leaves it as it is. Elsewhere it is unknown. */
interface NodeUpdate {
  high: Literal;
  low: Literal;
  held: Literal;
}

/** The values of the names in a table. */
interface TableScope {
  now(name: string): Literal;
  /** The value just before, by which an edge is told. */
  before(name: string): Literal;
}

function entryCondition(aig: Aig, scope: TableScope, name: string, entry: string): Literal | undefined {
  if (entry === '-' || entry === 'X') return TRUE;
  if (entry === 'H' || entry === 'L') return scope.now(name) ^ Number(entry === 'L');
  if (!/^~?[RF]$/.test(entry)) return undefined;
  const falls = Number(entry.endsWith('F'));
  return aig.and(scope.now(name) ^ falls, not(scope.before(name)) ^ falls) ^ Number(entry.startsWith('~'));
}

/** A row with `L/H` or `H/L` stands for two: one of the first letters, and one of the second. */
function expandRow(row: string): string[] {
  return row.includes('/') ? ['$1', '$2'].map((side) => row.replace(/(\w)\/(\w)/g, side)) : [row];
}

export function tableNames(table: Group): { readonly inputs: string[]; readonly nodes: string[] } {
  return { inputs: splitNames(table.names[0] ?? ''), nodes: splitNames(table.names[1] ?? '') };
}

/** The update of each node of a `statetable`, in which the first row that matches counts. */
export function buildStateTable(source: Source, table: Group, aig: Aig, scope: TableScope): NodeUpdate[] {
  const { inputs, nodes } = tableNames(table);
  const names = [...inputs, ...nodes];
  const { value, at } = table.attributes.get('table') ?? { value: '', at: table.at };
  const updates = nodes.map((): NodeUpdate => ({ high: FALSE, low: FALSE, held: FALSE }));
  let unmatched = TRUE;
  for (const match of value.matchAll(/[^,\s\\][^,]*/g)) {
    const bad = (): Error =>
      libertyError(source, 'this row does not fit the table', at + match.index, 'a row is inputs : nodes : next nodes');
    for (const row of expandRow(match[0].toUpperCase())) {
      const entries = row.match(/~?[^\s:\\]/g) ?? [];
      if (entries.length !== names.length + nodes.length) throw bad();
      const conditions = names.map((name, i) => entryCondition(aig, scope, name, entries[i]));
      if (conditions.includes(undefined)) throw bad();
      const applies = aig.and(unmatched, aig.andAll(conditions as Literal[]));
      unmatched = aig.and(unmatched, not(applies));
      for (const [i, update] of updates.entries()) {
        const effect = ({ H: 'high', L: 'low', N: 'held' } as const)[entries[names.length + i]];
        if (effect) update[effect] = aig.or(update[effect], applies);
      }
    }
  }
  return updates;
}
