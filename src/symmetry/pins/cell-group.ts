import type { PermutationGroup } from '../../algebra/permutation-group.js';
import type { CellLogic } from '../../formats/liberty/cell-logic.js';
import type { Literal } from '../../logic/aig.js';
import { ConeWalker } from '../../logic/cone.js';
import { tabulate } from '../../logic/tabulate.js';
import { tableGroup } from '../groups/table-group.js';

/** Everything that a swap of pins must leave as it is. What a three-state output would give while off is not. */
function behaviour({ aig, outputs, states }: CellLogic): Literal[] {
  return [
    ...outputs.flatMap(({ value, enable }) => [aig.and(value, enable), enable]),
    ...states.flatMap(({ next, clock, conditions }) => [next, clock, ...conditions]),
  ];
}

/** A role for each input of the cell's graph. Only inputs of one role may change places. */
function roles(cell: CellLogic, functions: readonly Literal[]): (string | number)[] {
  const used = new Set(new ConeWalker(cell.aig).support(functions));
  // In a cell with state or without outputs, a pin that no function names has a purpose that the library does not give.
  const isPlainLogic = cell.states.length === 0 && cell.outputs.length > 0;
  return cell.aig.inputs.map((_, position) => {
    const pin = cell.inputs[position];
    if (pin?.direction !== 'input' || !(isPlainLogic || used.has(position))) return position;
    return pin.attributes.get('clock')?.value === 'true' ? 'clock' : 'data';
  });
}

/** The permutations of a cell's inputs, and of the state after them, that change nothing that it does. */
export function cellGroup(cell: CellLogic): PermutationGroup {
  const functions = [...new Set(behaviour(cell))];
  return tableGroup(cell.aig.inputs.length, tabulate(cell.aig, functions), roles(cell, functions));
}
