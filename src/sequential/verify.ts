import type { Budget, Progress } from '../base/budget.js';
import type { Random } from '../base/random.js';
import { proveFalse } from '../logic/prove/portfolio.js';
import { checkBounded } from './engines/bmc.js';
import { Correspondence } from './engines/correspondence.js';
import { checkReachability } from './engines/pdr.js';
import { runRandomly } from './engines/random-runs.js';
import type { Targets } from './targets.js';

export interface Search {
  readonly budget: Budget;
  readonly random: Random;
  readonly onProgress?: Progress;
  /** Spend nothing on the other targets once one is refuted. */
  readonly stopAtFirst?: boolean;
}

/** The allowance of the first round: this much work, and so much more for each node. Each engine gets a multiple. */
const FIRST_WORK = 2000;
const FIRST_WORK_PER_NODE = 4;
const GROWTH = 3;
const SHARES = { simulation: 1, bmc: 2, induction: 12, pdr: 3, hardCandidates: 100 } as const;
const MAX_ROUNDS = 32;
/** The deepest induction, in cycles and in unrolled nodes. */
const MAX_DEPTH = 64;
const MAX_UNROLLED_NODES = 2_000_000;
/** Once a target is refuted, the others get as much work again as went before, and at least this much. */
export const WORK_AFTER_REFUTING = 2e6;

class Schedule {
  private budget: Budget;
  private readonly startWork: number;
  private hurried = false;
  private registersPaired = false;
  private induction: Correspondence | undefined;
  private depth = 1;

  constructor(
    private readonly targets: Targets,
    private readonly search: Search,
  ) {
    this.budget = search.budget;
    this.startWork = search.budget.stats.work;
  }

  async run(): Promise<void> {
    const { targets } = this;
    const { random } = this.search;
    let work = FIRST_WORK + FIRST_WORK_PER_NODE * targets.system.aig.size;
    for (let round = 0; round < MAX_ROUNDS && !targets.settled && !this.budget.spent; round++, work *= GROWTH) {
      const hardWork = SHARES.hardCandidates * work;
      await this.turn('random runs', SHARES.simulation * work, (budget) => runRandomly(targets, budget, random));
      if (!this.registersPaired)
        await this.turn('registers', Infinity, (budget) => this.pairRegisters(budget, hardWork));
      await this.turn('bmc', SHARES.bmc * work, (budget) => checkBounded(targets, budget, random.word()));
      await this.turn('induction', SHARES.induction * work, (budget) => this.induct(budget, work));
      await this.turn('pdr', SHARES.pdr * work, (budget) => this.reach(budget));
    }
  }

  private async turn(engine: string, work: number, run: (budget: Budget) => void | Promise<void>): Promise<void> {
    const { targets } = this;
    const { stats } = this.budget;
    if (targets.settled || this.budget.spent) return;
    const [proved, refuted] = [targets.count('proved'), targets.count('refuted')];
    const stop = stats.start(engine);
    await run(this.budget.part(work));
    stop();
    stats.of(engine).proved += targets.count('proved') - proved;
    stats.of(engine).refuted += targets.count('refuted') - refuted;
    this.search.onProgress?.(targets.statuses.length - targets.count('undecided'), targets.statuses.length);
    if (this.hurried || targets.traces.size === 0) return;
    this.hurried = true;
    this.budget = this.budget.part(
      this.search.stopAtFirst ? 0 : Math.max(WORK_AFTER_REFUTING, stats.work - this.startWork),
    );
  }

  /** Merges the registers that correspond, and proves the targets that are then false in any state. */
  private async pairRegisters(budget: Budget, hardWork: number): Promise<void> {
    const { targets } = this;
    const { random } = this.search;
    const registers = new Correspondence(targets.system, { stateOnly: true, depth: 1, hardWork }, budget, random);
    const equal = await registers.prove(budget);
    if (!equal) return;
    targets.simplify(equal);
    const open = targets.open();
    const roots = open.map((target) => targets.system.bad[target]);
    const options = { budget: budget.part(hardWork), seed: random.word(), each: true };
    const proof = await proveFalse(targets.system.aig, roots, options);
    for (const [i, { status }] of proof.roots.entries()) if (status === 'proved') targets.prove(open[i]);
    this.registersPaired = !registers.gaveUp && proof.roots.every(({ status }) => status !== 'undecided');
    targets.simplify();
  }

  /** Signal correspondence at growing depths. The targets are candidates too, which makes it k-induction. */
  private async induct(budget: Budget, hardWork: number): Promise<void> {
    const { targets } = this;
    while (!targets.settled && !budget.spent) {
      const { system } = targets;
      const { depth } = this;
      if (depth > MAX_DEPTH || (depth > 1 && depth * system.aig.size > MAX_UNROLLED_NODES)) return;
      if (this.induction?.system !== system) {
        this.induction = new Correspondence(system, { stateOnly: false, depth, hardWork }, budget, this.search.random);
      }
      const equal = await this.induction.prove(budget);
      if (!equal) return;
      targets.simplify(equal);
      if (targets.system.aig.size >= system.aig.size) this.depth *= 2;
    }
  }

  /** All the open targets together, since they tend to need one invariant; then each alone. */
  private reach(budget: Budget): void {
    const { targets } = this;
    const attempt = (group: readonly number[], work: number): boolean => {
      const result = checkReachability(targets.system, group, budget.part(work), this.search.random.word());
      if (result === 'proved') for (const target of group) targets.prove(target);
      else if (result !== 'undecided') targets.refute(result);
      return result !== 'undecided';
    };
    let decided = true;
    while (decided && !targets.settled) decided = attempt(targets.open(), 0.75 * budget.workLeft);
    const open = targets.open();
    for (const [i, target] of open.length > 1 ? open.entries() : []) {
      if (!budget.spent && targets.statuses[target] === 'undecided')
        attempt([target], budget.workLeft / (open.length - i));
    }
  }
}

/** Decides as many targets as the budget allows. The engines take turns, with more work in each round. */
export function verify(targets: Targets, search: Search): Promise<void> {
  return new Schedule(targets, search).run();
}
