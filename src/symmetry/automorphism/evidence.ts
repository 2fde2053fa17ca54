import type { Budget } from '../../base/budget.js';
import { BddProbe } from './bdd-probe.js';
import type { AutomorphismParameters } from './parameters.js';
import type { Partition } from './partition.js';
import type { Freedom, Ports, Vertex } from './ports.js';
import { Refiner } from './refiner.js';
import { Side } from './side.js';
import { SimulationProbe } from './simulation-probe.js';
import { Stimulus } from './stimulus.js';
import { labelProbe, SetProbe } from './support-probe.js';
import { cellWorthTrying, trialSignatures } from './trials.js';

const SAMPLED_CONES = 16;
/** A gate of a small cone costs about this many times more in a BDD than in one flip of the simulation. */
const BDD_COST = 100;

/** Vertices of the first circuit that the second has too few of the like of. */
export interface Mismatch {
  readonly unmatched: readonly Vertex[];
}

/** Gathers ever costlier facts about one circuit, or two that are compared, and refines their roots by them. */
export class Evidence {
  /** At 0 there is only simulation. */
  effort = 0;
  /** Every output that might tell something is probed through its BDD, so there is nothing more to gather. */
  complete = false;
  /** Patterns for the first circuit's inputs, on which the provers refuted a mapping. */
  readonly counterexamples: Uint8Array[] = [];
  readonly sides: readonly Side[];

  constructor(
    circuits: readonly Ports[],
    private readonly freedom: Freedom,
    private readonly budget: Budget,
    readonly parameters: AutomorphismParameters,
  ) {
    this.sides = circuits.map((ports) => new Side(ports, freedom));
  }

  /** Simulation must wait for phases; and on a wide circuit of small cones it costs more than BDDs do. */
  get needsBddsFirst(): boolean {
    const { aig, inputs, outputs, cones, roots } = this.sides[0].ports;
    const step = Math.ceil(roots.length / SAMPLED_CONES);
    const sampled = roots.filter((_, i) => i % step === 0).reduce((sum, root) => sum + cones.nodes([root]).length, 0);
    return this.freedom.invertInputs || BDD_COST * sampled * step < inputs * (aig.size + 20 * outputs);
  }

  async gatherMore(): Promise<void> {
    const { budget } = this;
    const { effortGrowth, bddNodes, maxBddNodes, pairWork } = this.parameters;
    const scale = effortGrowth ** this.effort++;
    const open = this.openOutputs();
    for (const [i, side] of this.sides.entries()) {
      budget.stats.measure('bdd', () => side.bdds.extend(open[i], Math.min(maxBddNodes, bddNodes * scale), budget));
      const hard = open[i].filter((output) => !side.bdds.outputs[output]);
      // Simulation alone is usually enough for those, unless it must wait for phases or has had its turn.
      if (hard.length === 0 || (this.effort === 1 && !this.freedom.invertInputs)) continue;
      await side.pairs.extend(hard, budget.part(pairWork * scale));
    }
  }

  /** Refines the roots by all that is known. Finer cells can make more of it usable, so it goes on while they do. */
  refineRoots(): Mismatch | undefined {
    const [{ root }] = this.sides;
    for (;;) {
      const { cells } = root;
      const mismatch = this.refineTogether(this.equip());
      if (mismatch || this.complete || root.cells === cells) return mismatch;
    }
  }

  /** Splits large cells of the roots by trials, for as long as that tells something that the probes cannot. */
  splitByTrials(): Mismatch | undefined {
    const [first, second] = this.sides;
    for (let cells = 0; !this.complete && cells < first.root.cells; ) {
      cells = first.root.cells;
      const colour = cellWorthTrying(first);
      if (colour === undefined) break;
      const signatures = this.sides.map((side) => trialSignatures(side, colour));
      const unmatched = second ? surplus(first.root, signatures[0], second.root, signatures[1]) : [];
      if (unmatched.length > 0) return { unmatched };
      for (const [i, { root }] of this.sides.entries()) root.split(signatures[i]);
      const mismatch = this.refineRoots();
      if (mismatch) return mismatch;
    }
    return undefined;
  }

  /** For each side, the outputs worth probing. Between two circuits, even a settled one may show a difference. */
  private openOutputs(): number[][] {
    return this.sides.map((side) => (this.sides.length > 1 ? side.outputs() : side.unsettledOutputs()));
  }

  /**
   * The facts of one kind, for each side, that may be used. Whether a fact could be found depends on the gates, which
   * a mapping need not preserve; so it counts only where every output of the cell, on both sides, has one.
   */
  private usable<Fact>(
    open: readonly number[][],
    factOf: (side: Side, output: number) => Fact | undefined,
  ): Map<number, Fact>[] {
    const lacking = new Set(
      this.sides.flatMap((side, i) => open[i].flatMap((k) => (factOf(side, k) ? [] : [side.colourOf(k)]))),
    );
    return this.sides.map((side, i) => {
      const facts = new Map<number, Fact>();
      for (const output of open[i]) {
        const fact = factOf(side, output);
        if (fact && !lacking.has(side.colourOf(output))) facts.set(output, fact);
      }
      return facts;
    });
  }

  /**
   * The size of each output's support, but no more than the least that an output with an undecided support is known to
   * have. That much is known of all, so it can set the small outputs apart from those about which little is known.
   */
  private cappedSizes(open: readonly number[][]): Map<number, number>[] {
    const undecided = this.sides.flatMap((side, i) =>
      open[i].flatMap((k) => (side.supportOf(k) ? [] : [side.pairs.leastSizes[k] ?? 0])),
    );
    const cap = undecided.reduce((least, size) => Math.min(least, size), this.sides[0].ports.inputs);
    const useful = undecided.length > 0 && cap > 0;
    return this.sides.map(
      (side, i) => new Map(useful ? open[i].map((k) => [k, Math.min(cap, side.supportOf(k)?.[0].length ?? cap)]) : []),
    );
  }

  private equip(): Refiner[] {
    const { budget, sides } = this;
    const open = this.openOutputs();
    const bdds = this.usable(open, (side, output) => side.bdds.outputs[output]);
    const supports = this.usable(open, (side, output) => side.supportOf(output));
    const classes = this.usable(open, (side, output) =>
      this.freedom.invertInputs ? undefined : side.pairs.classes[output],
    );
    const sizes = this.cappedSizes(open);
    const stimulus = new Stimulus(sides[0].root, this.counterexamples);
    this.complete = bdds[0].size === open[0].length;
    return sides.map((side, i) => {
      const { ports, root } = side;
      for (const output of bdds[i].keys()) supports[i].delete(output);
      const cheap = [
        new BddProbe(ports, bdds[i], budget),
        new SetProbe(ports, supports[i]),
        new SetProbe(ports, classes[i]),
        labelProbe(ports, sizes[i]),
      ];
      const outputs = open[i].filter((output) => !bdds[i].has(output));
      const setup = { outputs, supports: supports[i], stimulus, rootColours: root.colours.slice(), budget };
      side.refiner = new Refiner(cheap, new SimulationProbe(ports, setup), budget);
      return side.refiner;
    });
  }

  private refineTogether(refiners: readonly Refiner[]): Mismatch | undefined {
    const roots = this.sides.map(({ root }) => root);
    for (const { changed } of roots) changed.fill(1);
    const [first, second] = refiners.map((refiner, i) => refiner.rounds(roots[i]));
    for (const signatures of first) {
      const others = second?.next().value;
      const unmatched = others ? surplus(roots[0], signatures, roots[1], others) : [];
      if (unmatched.length > 0) return { unmatched };
    }
    second?.next();
    return undefined;
  }
}

/** The vertices of `left` whose colour and signature `right` has fewer of. */
function surplus(left: Partition, leftSignatures: Int32Array, right: Partition, rightSignatures: Int32Array): Vertex[] {
  const keys = ({ colours }: Partition, signatures: Int32Array): string[] =>
    Array.from(signatures, (signature, vertex) => `${colours[vertex]} ${signature}`);
  const available = new Map<string, number>();
  for (const key of keys(right, rightSignatures)) available.set(key, (available.get(key) ?? 0) + 1);
  return keys(left, leftSignatures).flatMap((key, vertex) => {
    const count = available.get(key) ?? 0;
    available.set(key, count - 1);
    return count > 0 ? [] : [vertex];
  });
}
