// What else `classify` can ask of a function: a given group, a library, and symmetries on subsets of its inputs.
import { formatCycles } from '../../algebra/cycle-notation.js';
import type { PermutationGroup } from '../../algebra/permutation-group.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import type { TruthTable } from '../../logic/truth-table.js';
import { leadersOf } from '../universal/boolean-orbits.js';
import type { Detection, SymmetryLibrary } from '../universal/library.js';
import { detectOnSubsets, subSymmetries } from '../universal/sub-symmetries.js';
import { type GroupTest, testOrbits } from '../universal/test-group.js';
import { type GroupSummary, summaryOf } from './summary.js';

export interface Inquiries {
  readonly group?: PermutationGroup;
  readonly library?: SymmetryLibrary;
  /** The size of the subsets of inputs on which to look for symmetries. */
  readonly subsets?: number;
}

export interface Answers {
  /** Whether the given group leaves the function unchanged. */
  readonly verdict?: GroupTest['verdict'];
  /** Two patterns that the group relates, on which the function differs. */
  readonly counterexample?: Record<string, number>[];
  /** The library's entries that fit, each with the function's input for each of its own. */
  readonly entries?: { readonly name: string; readonly inputs: string[] }[];
  readonly subsets?: (GroupSummary & { readonly inputs: string[]; readonly generators: string[] })[];
}

export function testAnswers(test: GroupTest, names: readonly string[]): Answers {
  if (test.verdict !== 'refuted') return test;
  const named = (pattern: number[]): Record<string, number> =>
    Object.fromEntries(names.map((name, i) => [name, pattern[i]]));
  return { verdict: test.verdict, counterexample: test.counterexample.map(named) };
}

function detections(inputs: number, tables: readonly TruthTable[], library: SymmetryLibrary): Detection[] {
  if (library.inputs < inputs) return detectOnSubsets(inputs, tables, library);
  const found = library.detect(tables);
  return found ? [found] : [];
}

/** Prepares to put the same inquiries to many functions of these inputs, each given as its tables. */
export function inquirer(names: readonly string[], inquiries: Inquiries): (tables: readonly TruthTable[]) => Answers {
  const { group, library, subsets } = inquiries;
  if (library && library.inputs > names.length) {
    throw new GatefoldError(
      `the library is for ${counted(library.inputs, 'input')}, but the function has ${names.length}`,
    );
  }
  const leaders = group && leadersOf(group);
  const named = (inputs: readonly number[]): string[] => inputs.map((input) => names[input]);
  const entriesOf = (found: readonly Detection[]): Answers['entries'] =>
    found.map(({ entry, placement }) => ({ name: entry.name, inputs: named(placement) }));
  const subsetsOf = (tables: readonly TruthTable[], size: number): Answers['subsets'] =>
    subSymmetries(names.length, tables, size).map((found) => ({
      inputs: named(found.inputs),
      ...summaryOf(found.group),
      generators: found.group.generators.map((generator) => formatCycles(generator, named(found.inputs))),
    }));
  return (tables) => ({
    ...(leaders && testAnswers(testOrbits(leaders, tables), names)),
    ...(library && { entries: entriesOf(detections(names.length, tables, library)) }),
    ...(subsets !== undefined && { subsets: subsetsOf(tables, subsets) }),
  });
}
