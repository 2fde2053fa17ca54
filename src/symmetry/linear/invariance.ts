import type { MatrixGroup } from '../../algebra/gf2/group.js';
import { applyToVector, formatVector, type Matrix } from '../../algebra/gf2/matrix.js';
import { lowestBit } from '../../base/bits.js';
import { GatefoldError } from '../../base/errors.js';
import { counted } from '../../base/text.js';
import type { Circuit } from '../../logic/circuit.js';
import { applyMatrix } from './apply-matrix.js';
import { eachNarrowOutput, type NamedTable, type PerOutput } from './narrow-outputs.js';
import { type Planes, planesOf } from './transvection.js';

export interface InvarianceOutput {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly invariant: boolean;
  /** A vector, and its image under generator number `generator` (from 0), on which the output differs. */
  readonly counterexample?: { readonly generator: number; readonly vector: string; readonly image: string };
}

function changedRow(planes: Planes, matrix: Matrix): number | undefined {
  for (const plane of planes) {
    const moved = applyMatrix(plane, matrix).words;
    const index = plane.words.findIndex((word, i) => word !== moved[i]);
    if (index >= 0) return 32 * index + lowestBit(plane.words[index] ^ moved[index]);
  }
  return undefined;
}

function invarianceOf({ name, inputs, table }: NamedTable, { size, generators }: MatrixGroup): InvarianceOutput {
  if (inputs.length !== size) {
    throw new GatefoldError(
      `${size}×${size} matrices do not fit '${name}', which has ${counted(inputs.length, 'input')}`,
      {
        hint: 'they need a row for each input of the circuit, or for each input on which the output depends',
      },
    );
  }
  for (const [generator, matrix] of generators.entries()) {
    const row = changedRow(planesOf(table), matrix);
    if (row === undefined) continue;
    const [vector, image] = [row, applyToVector(row, matrix)].map((v) => formatVector(v, size));
    return { name, inputs, invariant: false, counterexample: { generator, vector, image } };
  }
  return { name, inputs, invariant: true };
}

/**
 * Whether f(vM) = f(v) for every M in a group, for each output f. The vector v holds all the circuit's inputs if the
 * matrices have that many rows, and otherwise the inputs on which the output depends.
 */
export function checkInvariance(circuit: Circuit, group: MatrixGroup): PerOutput<InvarianceOutput> {
  const allInputs = circuit.inputs.length === group.size;
  return eachNarrowOutput(circuit, { allInputs }, (output) => invarianceOf(output, group));
}
