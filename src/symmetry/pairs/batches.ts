import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import type { Aig } from '../../logic/aig.js';
import type { Circuit } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { pairCount } from './ledger.js';
import type { OutputCone } from './subject.js';

/** A ledger takes four bytes a pair: 1.25 GB at this many inputs. */
const MAX_SUPPORT = 25_000;
/** A batch closes at this many outputs, or when its ledgers and cone lists hold this many words. */
const BATCH_OUTPUTS = 256;
const BATCH_WORDS = 30_000_000;

/** Outputs that are simulated together, in a graph of their own. */
export interface Batch {
  readonly aig: Aig;
  /** The name of each input of that graph. */
  readonly inputs: readonly string[];
  /** The position of each output in the circuit. */
  readonly positions: readonly number[];
  readonly cones: readonly OutputCone[];
}

function coneOf(walker: ConeWalker, value: number, care: number): OutputCone {
  const nodes = walker.nodes([value, care]);
  let inputs = 0;
  while (inputs < nodes.length && !walker.aig.isAnd(nodes[inputs])) inputs++;
  return { value, care, inputs: nodes.subarray(0, inputs), gates: nodes.subarray(inputs) };
}

/** Takes outputs from the front of `candidates` until the batch is full. */
function fill(circuit: Circuit, walker: ConeWalker, candidates: readonly number[]): Batch {
  const outputs = candidates.map((position) => circuit.outputs[position]);
  const { aig, support, roots } = walker.extract(outputs.flatMap(({ literal, care }) => [literal, care]));
  const inner = new ConeWalker(aig);
  const cones: OutputCone[] = [];
  for (let words = 0; cones.length < outputs.length; ) {
    const cone = coneOf(inner, roots[2 * cones.length], roots[2 * cones.length + 1]);
    const { length } = cone.inputs;
    if (length > MAX_SUPPORT) {
      throw new GatefoldError(
        `output '${outputs[cones.length].name}' reads ${withCommas(length)} inputs; the limit is ${withCommas(MAX_SUPPORT)}`,
        { hint: 'choose other outputs with --output' },
      );
    }
    words += pairCount(length) + cone.gates.length;
    if (words > BATCH_WORDS && cones.length > 0) break;
    cones.push(cone);
  }
  const inputs = Array.from(support, (position) => circuit.inputs[position]);
  return { aig, inputs, positions: candidates.slice(0, cones.length), cones };
}

/** Splits the outputs at these positions into runs of neighbours, which tend to share logic. */
export function* batchesOf(circuit: Circuit, positions: readonly number[]): Generator<Batch> {
  const walker = new ConeWalker(circuit.aig);
  for (let done = 0; done < positions.length; ) {
    const batch = fill(circuit, walker, positions.slice(done, done + BATCH_OUTPUTS));
    done += batch.positions.length;
    yield batch;
  }
}
