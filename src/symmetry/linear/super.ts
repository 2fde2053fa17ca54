// Maurer, "Super Symmetry". Within a set S of inputs, the matrix H(i) adds input i to all the others of S, and V(i)
// adds all the others to input i. Each acts as a swap of input i with one more, invisible, input.
import { keepOrthogonal, onesOf, orthogonalTo, Span, vectorOf } from '../../algebra/gf2/span.js';
import type { Circuit } from '../../logic/circuit.js';
import { factorHyperlinear } from './hyperlinear.js';
import { eachNarrowOutput, type NamedTable, type OutputOptions, type PerOutput } from './narrow-outputs.js';
import { formsAlong } from './pencils.js';
import { walshSpectrum } from './spectrum.js';
import { planesOf } from './transvection.js';

export interface SubSymmetry {
  /** A class of inputs that can be permuted freely. */
  readonly among: readonly string[];
  /** The output is super symmetric in any `size` of them. That is fewer than all its inputs. */
  readonly size: number;
  /** The number of such sets. */
  readonly count: number;
}

export interface SubPairs {
  readonly input: string;
  /** The input's matrix is a symmetry with any of these sets of others, and with the XOR of any of the sets. */
  readonly others: readonly (readonly string[])[];
  /** The number of such sets, less the set of all other inputs. */
  readonly count: number;
}

/** The symmetries of one kind, H or V. */
export interface SuperKind {
  /** Totally symmetric in the inputs and the invisible one. */
  readonly total: boolean;
  /** The inputs that can be swapped with the invisible one. */
  readonly pairs: readonly string[];
  readonly subSymmetries: readonly SubSymmetry[];
  readonly subPairs: readonly SubPairs[];
}

export interface SuperOutput {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly H: SuperKind;
  readonly V: SuperKind;
}

/** The sets of others to which `input` can be added: the translations that keep the half of f where it is 1. */
function horizontalSets(spectra: readonly Int32Array[], input: number, inputs: number): Span {
  const bit = 1 << input;
  const sets = orthogonalTo([bit], inputs);
  for (const spectrum of spectra) {
    // The spectrum of that half is this difference.
    for (let u = 0; u < spectrum.length && sets.length > 0; u++) {
      if (!(u & bit) && spectrum[u] !== spectrum[u | bit]) keepOrthogonal(sets, u);
    }
  }
  return new Span(sets);
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

/** `sets[i]` holds the sets of other inputs with which the matrix of input i is a symmetry. */
function describeKind(inputs: readonly string[], classes: readonly (readonly number[])[], sets: Span[]): SuperKind {
  const names = (positions: readonly number[]): string[] => positions.map((i) => inputs[i]);
  const all = inputs.map((_, i) => i);
  const paired = all.filter((i) => inputs.length > 1 && sets[i].has(2 ** inputs.length - 1 - 2 ** i));
  // The members of a class are alike, so one set of each size stands for all.
  const subSymmetries = classes.flatMap((members) =>
    members.flatMap((_, last) => {
      const size = last + 1;
      const holds = size > 1 && size < inputs.length && sets[members[0]].has(vectorOf(members.slice(1, size)));
      return holds ? { among: names(members), size, count: binomial(members.length, size) } : [];
    }),
  );
  const subPairs = all.flatMap((i) => {
    const count = 2 ** sets[i].rank - 1 - Number(paired.includes(i));
    const others = sets[i].basis.toSorted((a, b) => a - b).map((set) => names(onesOf(set)));
    return count > 0 ? { input: inputs[i], others, count } : [];
  });
  return { total: classes.length === 1 && paired.length > 0, pairs: names(paired), subSymmetries, subPairs };
}

export function superSymmetriesOf({ name, inputs, table }: NamedTable): SuperOutput {
  const planes = planesOf(table);
  const { classes } = factorHyperlinear(table, { conjugate: false, skew: false });
  const spectra = planes.map(walshSpectrum);
  const horizontal = inputs.map((_, input) => horizontalSets(spectra, input, inputs.length));
  const vertical = inputs.map((_, input) => new Span(formsAlong(planes, 1 << input, false)));
  return { name, inputs, H: describeKind(inputs, classes, horizontal), V: describeKind(inputs, classes, vertical) };
}

/** The total, pairwise and sub-symmetries of kinds H and V, for each output. */
export function findSuperSymmetries(circuit: Circuit, options: OutputOptions = {}): PerOutput<SuperOutput> {
  return eachNarrowOutput(circuit, options, superSymmetriesOf);
}
