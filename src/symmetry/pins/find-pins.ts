import { nameGroup } from '../../algebra/group-name.js';
import { fromCycles, movedPoints } from '../../algebra/permutation.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { type Source, sourceFromText } from '../../base/source.js';
import type { CellLogic } from '../../formats/liberty/cell-logic.js';
import { Library } from '../../formats/liberty/library.js';
import { cellGroup } from './cell-group.js';

/** The ways in which a cell's input pins can be exchanged. */
export interface CellPins {
  readonly name: string;
  /** `undescribed` where the library does not give the function of every output; no swap is then reported. */
  readonly type: 'combinational' | 'sequential' | 'undescribed';
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The number of ways to connect the inputs to the same effect, in decimal. */
  readonly order: string;
  /** The group's name, such as `S2 wr S2`. */
  readonly structure: string;
  /** The sets of two or more pins that can be permuted freely. */
  readonly classes: readonly (readonly string[])[];
  /** Permutations that generate the group. Each maps the pins that it moves, and no output. */
  readonly generators: readonly {
    readonly inputs: Readonly<Record<string, string>>;
    readonly outputs: Readonly<Record<string, string>>;
  }[];
}

export interface LibraryPins {
  readonly library: string;
  readonly cells: readonly CellPins[];
}

export interface PinOptions {
  /** The names of the cells to report. Default: all, in the library's order. */
  readonly cells?: readonly string[];
}

/** Being exchangeable by a lone swap is an equivalence, so one member can stand for a class. */
function swapClasses(group: PermutationGroup): number[][] {
  const classes = group.orbits().flatMap((orbit) => {
    const within: number[][] = [];
    for (const pin of orbit) {
      const home = within.find(([first]) => group.contains(fromCycles(group.degree, [[first, pin]])));
      if (home) home.push(pin);
      else within.push([pin]);
    }
    return within;
  });
  return classes.filter((members) => members.length > 1).sort((a, b) => a[0] - b[0]);
}

function cellPins(cell: CellLogic): CellPins {
  const inputs = cell.inputs.map(({ name }) => name);
  const described = cell.undescribed.length === 0;
  const group = described && inputs.length > 1 ? cellGroup(cell) : new PermutationGroup(0);
  return {
    name: cell.name,
    type: described ? (cell.states.length > 0 ? 'sequential' : 'combinational') : 'undescribed',
    inputs,
    outputs: cell.pins
      .filter(({ direction }) => direction === 'output' || direction === 'inout')
      .map(({ name }) => name),
    order: String(group.order),
    structure: nameGroup(group).structure,
    classes: swapClasses(group).map((members) => members.map((pin) => inputs[pin])),
    generators: group.generators.map((generator) => ({
      inputs: Object.fromEntries(movedPoints(generator).map((pin) => [inputs[pin], inputs[generator[pin]]])),
      outputs: {},
    })),
  };
}

/** The swappable pins of each cell of a Liberty file. */
export function findSwappablePins({ name, text }: Source, options: PinOptions = {}): LibraryPins {
  const library = new Library(sourceFromText(name, text));
  const cells = (options.cells ?? library.cellNames()).map((cell) => cellPins(library.logic(cell)));
  return { library: library.name, cells };
}
