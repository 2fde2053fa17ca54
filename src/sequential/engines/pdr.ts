import type { Budget } from '../../base/budget.js';
import type { Aig, Literal } from '../../logic/aig.js';
import { Solver } from '../../logic/sat/solver.js';
import { reduce, type System, type Trace, WORK_PER_COPIED_NODE } from '../system.js';

/** A set of states: ascending literals of state variables, all of which hold. */
type Cube = readonly Literal[];

/** On `inputs`, every state of `cube` moves into the cube of `successor`, or hits the target if there is none. */
interface Obligation {
  readonly cube: Cube;
  readonly inputs: Uint8Array;
  readonly successor?: Obligation;
}

class OutOfBudget extends Error {}

const WORK_PER_CUBE_COMPARED = 0.02;

function includes(cube: Cube, part: Cube): boolean {
  let found = 0;
  for (let i = 0; i < cube.length && found < part.length; i++) if (cube[i] === part[found]) found++;
  return found === part.length;
}

class Reachability {
  readonly solver: Solver;
  /** Has no constraint, and widens one state into a cube. */
  readonly lifter: Solver;
  private readonly aig: Aig;
  /** A cube of `frames[k]` holds no state that is reached in k steps or fewer. Frame 0 is the initial state. */
  private readonly frames: Cube[][] = [];
  /** For each frame, an input that switches its clauses on. */
  private readonly switches: Literal[] = [];
  private readonly initial: Cube;
  /** For each node, how many learned cubes have held it. */
  private readonly activity: Int32Array;

  constructor(
    private readonly system: System,
    private readonly budget: Budget,
    seed: number,
  ) {
    this.aig = system.aig;
    this.solver = new Solver(this.aig, { seed });
    this.lifter = new Solver(this.aig, { seed });
    this.initial = system.state.map(({ initial }, i) => 2 * (1 + system.inputCount + i) + 1 - initial);
    this.activity = new Int32Array(this.aig.size);
  }

  run(): Trace | 'proved' {
    const bad = this.aig.orAll(this.system.bad);
    for (let depth = 0; ; depth++) {
      this.frames.push([]);
      this.switches.push(this.aig.addInput());
      if (this.propagate()) return 'proved';
      while (this.satisfiable(this.solver, [...this.frame(depth), bad])) {
        const trace = this.block(this.predecessor(bad), depth);
        if (trace) return trace;
      }
    }
  }

  private satisfiable(solver: Solver, assumptions: readonly Literal[]): boolean {
    const status = solver.solve(assumptions, { budget: this.budget });
    if (status === 'unknown') throw new OutOfBudget();
    return status === 'satisfiable';
  }

  /** The assumptions that keep a query within a frame. */
  private frame(level: number): Literal[] {
    const switches = this.switches.map((literal, k) => (level > 0 && k >= level ? literal : literal ^ 1));
    return level === 0 ? [...switches, ...this.initial] : switches;
  }

  private primed(literal: Literal): Literal {
    return this.system.state[(literal >> 1) - 1 - this.system.inputCount].next ^ (literal & 1);
  }

  private isInitial(literal: Literal): boolean {
    return this.initial[(literal >> 1) - 1 - this.system.inputCount] === literal;
  }

  private holdsInitial(cube: Cube): boolean {
    return cube.every((literal) => this.isInitial(literal));
  }

  /** The solver's model, which makes `goal` true, without the state that the goal does not need. */
  private predecessor(goal: Literal, successor?: Obligation): Obligation {
    const { inputCount, state } = this.system;
    const pattern = this.solver.pattern();
    const model = Array.from(this.solver.model()).filter((literal) => literal >> 1 <= inputCount + state.length);
    model.sort((a, b) => a - b);
    if (this.satisfiable(this.lifter, [goal ^ 1, ...model])) throw new Error('a model does not reach its goal');
    const needed = new Set(this.lifter.core());
    const cube = model.filter((literal) => literal >> 1 > inputCount && needed.has(literal));
    return { cube, inputs: pattern.slice(0, inputCount), successor };
  }

  /** A part of the cube that no step from the frame before `level` enters from outside, if the cube is such a one. */
  private inductivePart(cube: Cube, level: number): Cube | undefined {
    const primed = cube.map((literal) => this.primed(literal));
    if (this.satisfiable(this.solver, [...this.frame(level - 1), this.aig.andAll(cube) ^ 1, ...primed]))
      return undefined;
    const core = new Set(this.solver.core());
    const part = cube.filter((_, i) => core.has(primed[i]));
    if (!this.holdsInitial(part)) return part;
    const apart = cube.find((literal) => !this.isInitial(literal));
    return cube.filter((literal, i) => literal === apart || core.has(primed[i]));
  }

  private generalise(cube: Cube, level: number): Cube {
    let least = cube;
    for (const dropped of cube.toSorted((a, b) => this.activity[a >> 1] - this.activity[b >> 1])) {
      const rest = least.filter((literal) => literal !== dropped);
      if (rest.length < least.length && !this.holdsInitial(rest)) least = this.inductivePart(rest, level) ?? least;
    }
    for (const literal of least) this.activity[literal >> 1]++;
    return least;
  }

  private learn(cube: Cube, level: number): void {
    for (let k = 1; k <= level; k++) {
      this.budget.charge(this.frames[k].length * WORK_PER_CUBE_COMPARED);
      this.frames[k] = this.frames[k].filter((other) => !includes(other, cube));
    }
    this.frames[level].push(cube);
    this.constrain(cube, level);
  }

  private constrain(cube: Cube, level: number): void {
    this.solver.constrain([this.switches[level] ^ 1, ...cube.map((literal) => literal ^ 1)]);
  }

  /** Shows that a cube is not reached in `depth` steps, or returns a trace through it. */
  private block(first: Obligation, depth: number): Trace | undefined {
    const waiting: Obligation[][] = Array.from({ length: depth + 2 }, () => []);
    waiting[depth].push(first);
    for (let level = depth; level <= depth; ) {
      const obligation = waiting[level].pop();
      if (!obligation) {
        level++;
        continue;
      }
      const { cube } = obligation;
      if (this.holdsInitial(cube)) return traceFrom(obligation);
      if (this.frames.some((cubes, k) => k >= level && cubes.some((other) => includes(cube, other)))) continue;
      const part = this.inductivePart(cube, level);
      if (part) {
        const learned = this.generalise(part, level);
        let last = level;
        while (last < depth && this.inductivePart(learned, last + 1)) last++;
        this.learn(learned, last);
        waiting[last + 1].push(obligation);
      } else {
        const goal = this.aig.andAll(cube.map((literal) => this.primed(literal)));
        waiting[level].push(obligation);
        waiting[--level].push(this.predecessor(goal, obligation));
      }
    }
    return undefined;
  }

  /** Moves each cube as far on as it holds. If that empties a frame, the later ones are an inductive invariant. */
  private propagate(): boolean {
    const { frames } = this;
    this.solver.reset();
    for (const [level, cubes] of frames.entries()) for (const cube of cubes) this.constrain(cube, level);
    for (let level = 1; level + 1 < frames.length; level++) {
      for (const cube of [...frames[level]]) {
        const part = frames[level].includes(cube) && this.inductivePart(cube, level + 1);
        if (part) this.learn(part, level + 1);
      }
      if (frames[level].length === 0) return true;
    }
    return false;
  }
}

function traceFrom(first: Obligation): Trace {
  const trace: Uint8Array[] = [];
  for (let step: Obligation | undefined = first; step; step = step.successor) trace.push(step.inputs);
  return trace;
}

/**
 * Property-directed reachability (Eén, Mishchenko and Brayton, "Efficient Implementation of Property Directed
 * Reachability"): proves that none of these targets is ever hit, or gives a trace that hits one. A state is widened
 * into a cube by an unsatisfiable core, where the paper uses ternary simulation.
 */
export function checkReachability(
  whole: System,
  targets: readonly number[],
  budget: Budget,
  seed: number,
): Trace | 'proved' | 'undecided' {
  // The search adds to the graph, so it works on a copy.
  const system = reduce({ ...whole, bad: targets.map((target) => whole.bad[target]) });
  budget.charge(whole.aig.size * WORK_PER_COPIED_NODE);
  const search = new Reachability(system, budget, seed);
  try {
    return search.run();
  } catch (error) {
    if (error instanceof OutOfBudget) return 'undecided';
    throw error;
  } finally {
    search.solver.dispose();
    search.lifter.dispose();
  }
}
