// Strange and collapsed symmetry, after Maurer, "Using GF(2) Matrices in Simulation and Logic Synthesis".
import { MatrixGroup } from '../../algebra/gf2/group.js';
import { formatMatrix } from '../../algebra/gf2/matrix.js';
import { type RepresentationClass, representationClasses } from '../../algebra/gf2/representations.js';
import { vectorOf } from '../../algebra/gf2/span.js';
import type { Circuit } from '../../logic/circuit.js';
import { eachNarrowOutput, type PerOutput } from './narrow-outputs.js';
import { type Planes, planesOf } from './transvection.js';

/** A class of copies of a symmetric group, with one copy. */
export interface ClassSummary extends Pick<RepresentationClass, 'kind' | 'orbitSizes'> {
  /** Such as `S4`. */
  readonly group: string;
  /** Its place among the classes of that group, from 0. */
  readonly index: number;
  /** How many copies are meant: all in the class, or those that leave a function unchanged. */
  readonly copies: number;
  /** The matrices of one of them for (1 2), (2 3), …, each as rows of 0s and 1s. */
  readonly generators: readonly (readonly string[])[];
}

export interface StrangeOutput {
  readonly name: string;
  readonly inputs: readonly string[];
  /** The classes of Sn and Sn+1 in GL(n,2) of which some copy leaves the output unchanged. */
  readonly classes: readonly ClassSummary[];
}

export const MAX_STRANGE_INPUTS = 4;

function summary(degree: number, index: number, { kind, orbitSizes, copies }: RepresentationClass): ClassSummary {
  const generators = copies[0].map(formatMatrix);
  return { group: `S${degree}`, index, kind, orbitSizes, copies: copies.length, generators };
}

/** The classes of S`degree` in GL(`size`,2), as plain data. */
export function classSummaries(degree: number, size: number): ClassSummary[] {
  return representationClasses(degree, size).map((found, index) => summary(degree, index, found));
}

interface ClassTest {
  readonly degree: number;
  readonly index: number;
  readonly found: RepresentationClass;
  /** For each copy, its orbits of two or more vectors, as masks of a table's one word. */
  readonly orbits: readonly (readonly number[])[];
}

function classTests(inputs: number): ClassTest[] {
  if (inputs < 2) return [];
  return [inputs, inputs + 1].flatMap((degree) =>
    representationClasses(degree, inputs).map((found, index) => {
      const orbits = found.copies.map((copy) =>
        new MatrixGroup(copy).orbits().flatMap((orbit) => (orbit.length > 1 ? vectorOf(orbit) : [])),
      );
      return { degree, index, found, orbits };
    }),
  );
}

function isConstantOn(planes: Planes, orbits: readonly number[]): boolean {
  for (const { words } of planes) {
    for (const orbit of orbits) {
      const ones = words[0] & orbit;
      if (ones !== 0 && ones !== orbit) return false;
    }
  }
  return true;
}

function classesHeld(planes: Planes, tests: readonly ClassTest[]): ClassSummary[] {
  return tests.flatMap(({ degree, index, found, orbits }) => {
    const copies = found.copies.filter((_, copy) => isConstantOn(planes, orbits[copy]));
    return copies.length > 0 ? summary(degree, index, { ...found, copies }) : [];
  });
}

/**
 * Which classes of symmetric groups leave each output unchanged. An output is taken over all the inputs of a circuit
 * that has at most four, and otherwise over those on which it depends; more than four are too wide.
 */
export function findStrangeSymmetries(circuit: Circuit): PerOutput<StrangeOutput> {
  const testsBySize: ClassTest[][] = [];
  const options = { allInputs: circuit.inputs.length <= MAX_STRANGE_INPUTS, limit: MAX_STRANGE_INPUTS };
  return eachNarrowOutput(circuit, options, ({ name, inputs, table }) => {
    testsBySize[inputs.length] ??= classTests(inputs.length);
    return { name, inputs, classes: classesHeld(planesOf(table), testsBySize[inputs.length]) };
  });
}
