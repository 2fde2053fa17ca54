import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { Aig, FALSE, type Literal, TRUE } from '../../logic/aig.js';
import { copyGraph } from '../../logic/cone.js';
import { Fraig } from '../../logic/prove/fraig.js';
import { proveFalse } from '../../logic/prove/portfolio.js';
import { SWEEP_PATIENCE } from '../../logic/prove/sweep.js';
import { Solver } from '../../logic/sat/solver.js';
import { Classes } from '../classes.js';
import { Runner, Stimulus, wordOf } from '../runner.js';
import { firstAnd, type System, WORK_PER_COPIED_NODE } from '../system.js';
import { type Candidate, type Speculation, speculate, type Unrolling } from './speculation.js';

export interface CorrespondenceOptions {
  /** Whether only state variables are candidates, or the ANDs too. */
  readonly stateOnly: boolean;
  /** The number of cycles that the induction assumes. */
  readonly depth: number;
  /** What the proof layer may spend on the candidates that a short query leaves open. */
  readonly hardWork: number;
}

/** A pass has found that every candidate holds, or has split a class, or has left `open` ones and split none. */
interface Pass {
  readonly split: boolean;
  readonly open: readonly Candidate[];
}

const QUICK_CONFLICTS = 10;
const CONFLICTS = 1000;
/** A run from the initial state, and one from a counterexample, end after so many cycles that split nothing. */
const IDLE_FIRST_CYCLES = 32;
const IDLE_CYCLES = 2;
const WORK_PER_CANDIDATE = 0.01;

/**
 * Signal correspondence (van Eijk, "Sequential Equivalence Checking Based on Structural Similarities"): the largest set
 * of equalities between nodes that holds in the first cycles, and holds in any cycle if it held in those before.
 *
 * Those equalities hold in every state that follows one where the candidates hold. So a run from such a state may split
 * classes for as long as it lasts, although the state itself may be unreachable.
 */
export class Correspondence {
  /** Whether a candidate was given up as too hard, so that more work might prove more. */
  gaveUp = false;
  private readonly classes: Classes;
  private readonly runner: Runner;
  private simulated = false;
  private baseCycles = 0;

  constructor(
    readonly system: System,
    private readonly options: CorrespondenceOptions,
    private budget: Budget,
    private readonly random: Random,
  ) {
    this.runner = new Runner(system, budget);
    this.runner.evaluate();
    const literals = [FALSE];
    const end = options.stateOnly ? firstAnd(system) : system.aig.size;
    for (let node = 1 + system.inputCount; node < end; node++) literals.push(2 * node + (this.runner.values[node] & 1));
    this.classes = new Classes(system.aig.size, literals);
  }

  /** For each node, the literal that it is proved to equal. If the budget ends first, a later call goes on from there. */
  async prove(budget: Budget): Promise<Int32Array | undefined> {
    const { depth, stateOnly } = this.options;
    this.budget = budget;
    for (let split = !this.simulated; split && !budget.spent; ) {
      this.runner.restart();
      split = this.run(IDLE_FIRST_CYCLES);
    }
    this.simulated = true;
    for (; this.baseCycles < depth; this.baseCycles++) {
      if (!(await this.converge({ cycles: this.baseCycles, fromInitial: true, stateOnly }))) return undefined;
    }
    return (await this.converge({ cycles: depth, fromInitial: false, stateOnly })) ? this.classes.equal : undefined;
  }

  /**
   * Splits classes until every candidate holds in the last cycle. Most passes only have to find some that fail, which
   * short queries do. The fraig, and then the whole proof layer, come in when those find no more.
   */
  private async converge(unrolling: Unrolling): Promise<boolean> {
    while (!this.budget.spent) {
      const quick = this.quickPass(unrolling);
      if (quick.split) continue;
      if (quick.open.length === 0) return true;
      if (await this.thoroughPass(unrolling)) return true;
    }
    return false;
  }

  private unroll(frames: Aig, unrolling: Unrolling): Speculation {
    const { system } = this;
    const inputs = system.state.length + (unrolling.cycles + 1) * system.inputCount;
    for (let i = 0; i < inputs; i++) frames.addInput();
    this.budget.charge(1 + system.aig.size * (unrolling.cycles + 1) * WORK_PER_COPIED_NODE);
    return speculate(system, this.classes.equal, frames, unrolling);
  }

  private quickPass(unrolling: Unrolling): Pass {
    const frames = new Aig(this.system.aig.size * (unrolling.cycles + 1));
    const speculation = this.unroll(frames, unrolling);
    const solver = new Solver(frames, { seed: this.random.word() });
    const pass = this.check(solver, speculation, unrolling, QUICK_CONFLICTS);
    solver.dispose();
    return pass;
  }

  /** Returns whether every candidate holds. */
  private async thoroughPass(unrolling: Unrolling): Promise<boolean> {
    const { budget, random } = this;
    const frames = new Fraig({ budget, seed: random.word(), patience: SWEEP_PATIENCE, conflicts: CONFLICTS });
    const speculation = this.unroll(frames, unrolling);
    const { split, open } = this.check(frames.solver, speculation, unrolling, CONFLICTS);
    const roots = split ? [] : open.map(({ left, right }) => frames.and(frames.xor(left, right), speculation.assumed));
    frames.dispose();
    if (split || open.length === 0) return !split;
    const hard = copyGraph(frames, roots);
    const proof = await proveFalse(hard.aig, hard.roots, {
      budget: budget.part(this.options.hardWork),
      seed: random.word(),
    });
    if (proof.status === 'refuted') {
      const model = Array.from(proof.pattern, (value, position) => frames.inputs[position] ^ value ^ 1);
      if (!this.refute(frames, model, speculation, unrolling)) throw new Error('a counterexample splits no class');
    } else if (proof.status === 'undecided' && !budget.spent) {
      this.gaveUp = true;
      this.classes.remove(new Set(open.filter((_, i) => proof.roots[i].status !== 'proved').map(({ node }) => node)));
    }
    return proof.status === 'proved';
  }

  private check(solver: Solver, speculation: Speculation, unrolling: Unrolling, conflicts: number): Pass {
    const { budget } = this;
    const open: Candidate[] = [];
    let split = false;
    for (const candidate of speculation.candidates) {
      if (this.classes.equal[candidate.node] !== candidate.equal) continue;
      const differs = solver.aig.xor(candidate.left, candidate.right);
      // Most candidates hold without the assumptions, whose cone is the whole graph.
      let status = solver.solve([differs], { conflicts, budget });
      if (status !== 'unsatisfiable' && speculation.assumed !== TRUE) {
        status = solver.solve([differs, speculation.assumed], { conflicts, budget });
      }
      if (status === 'unknown') open.push(candidate);
      if (status !== 'satisfiable') continue;
      split = this.refute(solver.aig, solver.model(), speculation, unrolling) || split;
      if (!split) throw new Error('a counterexample splits no class');
    }
    return { split, open };
  }

  /** Simulates 32 runs that fit a model of the unrolling, and returns whether they split a class. */
  private refute(frames: Aig, model: ArrayLike<Literal>, { start }: Speculation, { cycles }: Unrolling): boolean {
    const { runner, random } = this;
    const { inputCount } = this.system;
    const words = new Int32Array(1 + frames.inputs.length);
    for (let node = 1; node < words.length; node++) words[node] = random.word();
    for (let i = 0; i < model.length; i++) words[model[i] >> 1] = (model[i] & 1) - 1;
    for (let i = 0; i < start.length; i++) runner.state[i] = wordOf(words, start[i]);
    let split = false;
    for (let cycle = 0; cycle <= cycles; cycle++) {
      const first = 1 + start.length + cycle * inputCount;
      runner.inputs.set(words.subarray(first, first + inputCount));
      runner.evaluate();
      if (cycle === cycles) split = this.refine();
      runner.advance();
    }
    if (split) this.run(IDLE_CYCLES);
    return split;
  }

  private refine(): boolean {
    this.budget.charge(this.classes.size * WORK_PER_CANDIDATE);
    return this.classes.refine(this.runner.values);
  }

  /** Goes on from the runner's state with random inputs, and returns whether that split a class. */
  private run(idleCycles: number): boolean {
    const { runner } = this;
    const stimulus = new Stimulus(runner.inputs.length, this.random);
    let split = false;
    for (let idle = 0; idle < idleCycles && !this.budget.spent; idle++) {
      stimulus.fill(runner.inputs);
      runner.evaluate();
      if (this.refine()) [split, idle] = [true, -1];
      runner.advance();
    }
    return split;
  }
}
