import { withCapacity } from '../../base/int-list.js';
import type { Random } from '../../base/random.js';
import type { Aig, Literal } from '../../logic/aig.js';
import type { CircuitSolver } from '../../logic/sat/circuit-solver.js';

/** A node's signature is this many words. */
const WORDS = 4;
const CONFLICTS = 60;
/** One sweep stops trying after this many guesses that it could not prove. */
const PATIENCE = 24;

/**
 * SAT sweeping for the two copies of a cone that a question compares. A node's copies often turn out equal, or
 * complementary, a few gates after they part; proving that on the spot lets hashing merge all that follows.
 */
export class TwinSweeper {
  private signatures: Int32Array;
  /** The nodes below this have signatures. */
  private simulated = 0;
  private failures = 0;

  constructor(
    private readonly aig: Aig,
    private readonly solver: CircuitSolver,
    private readonly random: Random,
  ) {
    this.signatures = new Int32Array(WORDS * aig.size);
    for (let at = WORDS; at < WORDS * (aig.inputs.length + 1); at++) this.signatures[at] = random.word();
  }

  /** Starts on a new question, whose nodes begin here. */
  begin(firstNode: number): void {
    this.simulated = Math.min(this.simulated, firstNode);
    this.failures = 0;
  }

  /** `left` or its complement if `right` is proved equal to that; otherwise `right`. */
  merge(left: Literal, right: Literal): Literal {
    if (left >> 1 === right >> 1 || this.failures >= PATIENCE) return right;
    const guess = this.guess(left, right);
    if (guess === right) return right;
    const { aig } = this;
    const { size } = aig;
    const status = this.solver.solve(aig.xor(guess, right), CONFLICTS);
    aig.truncate(size);
    if (status === 'unsatisfiable') return guess;
    if (status === 'satisfiable') this.learnModel();
    this.failures += status === 'unknown' ? PATIENCE / 4 : 1;
    return right;
  }

  private guess(left: Literal, right: Literal): Literal {
    this.simulate();
    const { signatures } = this;
    const apart = signatures[WORDS * (left >> 1)] ^ signatures[WORDS * (right >> 1)];
    if (apart !== 0 && apart !== -1) return right;
    for (let w = 1; w < WORDS; w++) {
      if ((signatures[WORDS * (left >> 1) + w] ^ signatures[WORDS * (right >> 1) + w]) !== apart) return right;
    }
    return (left & ~1) | ((right ^ apart) & 1);
  }

  private simulate(): void {
    const { fanin0, fanin1, size, inputs } = this.aig;
    this.signatures = withCapacity(this.signatures, WORDS * size);
    const { signatures } = this;
    for (let node = Math.max(this.simulated, inputs.length + 1); node < size; node++) {
      const x = fanin0[node];
      const y = fanin1[node];
      for (let w = 0; w < WORDS; w++) {
        signatures[WORDS * node + w] =
          (signatures[WORDS * (x >> 1) + w] ^ -(x & 1)) & (signatures[WORDS * (y >> 1) + w] ^ -(y & 1));
      }
    }
    this.simulated = size;
  }

  /** Puts the solver's counterexample into four lanes, whose other inputs stay as they were. */
  private learnModel(): void {
    const lanes = 0xf << (4 * this.random.below(8));
    const word = this.random.below(WORDS);
    for (let node = 1; node <= this.aig.inputs.length; node++) {
      const value = this.solver.valueOf(node);
      if (value !== undefined)
        this.signatures[WORDS * node + word] = (this.signatures[WORDS * node + word] & ~lanes) | (-value & lanes);
    }
    this.simulated = 0;
  }
}
