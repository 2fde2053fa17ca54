import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { Aig, FALSE, type Literal } from '../../logic/aig.js';
import { proveFalse } from '../../logic/equivalence/prove.js';
import { evaluateWords } from '../../logic/evaluate.js';
import { canonical, chanceOf } from './diagram.js';
import type { Side } from './evidence.js';
import type { Mapping } from './subject.js';

export type Verdict = 'proved' | 'refuted' | 'undecided';

/** Decides whether mappings turn one circuit's function into another's, which may be the same circuit. */
export class Checker {
  /** Every mapping that has been proved. */
  readonly proved: Mapping[] = [];
  /** The left circuit, and on top of it the right one as the current mapping wires it. */
  private readonly aig: Aig;
  private readonly leftRoots: Literal[];
  private readonly leftSize: number;
  private readonly random: Random;
  /** The verdict on each mapping seen, or the seconds that were not enough for one. */
  private readonly known: Map<string, Verdict | number> = new Map();

  /** What the provers find is added to `counterexamples`, and tried first on later mappings. */
  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly counterexamples: Uint8Array[],
    private readonly seed: number | undefined,
  ) {
    const { subject } = left;
    this.aig = new Aig(subject.aig.size + right.subject.aig.size);
    const inputs = subject.aig.inputs.map(() => this.aig.addInput());
    this.leftRoots = subject.cones.copy(subject.roots, this.aig, (position) => inputs[position]);
    this.leftSize = this.aig.size;
    this.random = new Random(seed);
  }

  /** Whether some mapping is still neither proved nor refuted. */
  get undecided(): boolean {
    return [...this.known.values()].some((verdict) => typeof verdict === 'number');
  }

  /** Gives the provers at most `seconds`; with 0, only hashing and simulation are tried. */
  async check(mapping: Mapping, budget: Budget, seconds: number): Promise<Verdict> {
    const key = keyOf(mapping);
    const earlier = this.known.get(key) ?? -1;
    if (typeof earlier === 'string') return earlier;
    if (earlier >= seconds) return 'undecided';
    const differences = this.differences(mapping);
    const verdict = this.screen(mapping, differences) ?? (await this.prove(differences, budget, seconds));
    // Refutations are many and mostly cheap to repeat, so only those of small moves are kept.
    if (verdict !== 'refuted' || key.length < 100 || earlier >= 0)
      this.known.set(key, verdict === 'undecided' ? seconds : verdict);
    if (verdict === 'proved') this.proved.push(mapping);
    return verdict;
  }

  /** For each root of the left circuit, a literal that is true where its image differs from it. */
  private differences(mapping: Mapping): Literal[] {
    const { aig } = this;
    const { inputs, cones, roots } = this.right.subject;
    aig.truncate(this.leftSize);
    const wiring = new Int32Array(inputs);
    for (let input = 0; input < inputs; input++) {
      wiring[mapping[2 * input] >> 1] = aig.inputs[input] ^ (mapping[2 * input] & 1);
    }
    const rightRoots = cones.copy(roots, aig, (position) => wiring[position]);
    return this.leftRoots.map((root, i) => aig.xor(root, rightRoots[mapping[2 * inputs + i] - 2 * inputs]));
  }

  private screen(mapping: Mapping, differences: readonly Literal[]): Verdict | undefined {
    if (differences.every((difference) => difference === FALSE)) return 'proved';
    const recent = this.counterexamples.slice(-16);
    const words = Int32Array.from(this.aig.inputs, (_, input) =>
      recent.reduce((word, pattern) => (word << 1) | pattern[input], this.random.word()),
    );
    const values = evaluateWords(this.aig, words);
    const seen = differences.some((difference) => (values[difference >> 1] ^ -(difference & 1)) !== 0);
    return seen || this.diagramsDiffer(mapping, differences) ? 'refuted' : undefined;
  }

  /** Compares the polynomials of the outputs at one point, which nearly always shows a difference on any row. */
  private diagramsDiffer(mapping: Mapping, differences: readonly Literal[]): boolean {
    const { inputs } = this.left.subject;
    const [leftChances, rightChances] = [new Float64Array(inputs), new Float64Array(inputs)];
    for (let input = 0; input < inputs; input++) {
      const image = mapping[2 * input];
      leftChances[input] = chanceOf(image, image ^ 1);
      rightChances[input] = chanceOf(2 * input, 2 * input + 1);
    }
    const chanceAt = ({ diagrams }: Side, root: number, chances: Float64Array): number | undefined => {
      const found = diagrams.outputs[root >> 1];
      if (!found) return undefined;
      return canonical(root & 1 ? (found.zero?.value(chances) ?? -found.one.value(chances)) : found.one.value(chances));
    };
    return differences.some((difference, root) => {
      if (difference === FALSE || difference === differences[root - 1]) return false;
      const own = chanceAt(this.left, root, leftChances);
      return (
        own !== undefined &&
        own !== (chanceAt(this.right, mapping[2 * inputs + root] - 2 * inputs, rightChances) ?? own)
      );
    });
  }

  private async prove(differences: readonly Literal[], budget: Budget, seconds: number): Promise<Verdict> {
    if (seconds === 0) return 'undecided';
    const proof = await proveFalse(this.aig, differences, { budget: budget.atMost(seconds), seed: this.seed });
    if (proof.status === 'refuted') this.counterexamples.push(proof.pattern);
    return proof.status;
  }
}

function keyOf(mapping: Mapping): string {
  let key = '';
  for (let vertex = 0; vertex < mapping.length; vertex += 2) {
    if (mapping[vertex] !== vertex) key += `${vertex}>${mapping[vertex]} `;
  }
  return key;
}
