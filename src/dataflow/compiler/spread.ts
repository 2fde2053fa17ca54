import type { LoopFacts } from '../graph/graph.js';
import type { Spread } from '../runtime/settings.js';
import { allSteps, type Body, definedBy, freeValues, operandsOf, type Routine, type Step, type Value } from './ir.js';
import { neededValues, prune } from './prune.js';
import { counterOf, dealOut } from './spread-lanes.js';

/** What the compiler knows of the machine when it decides where iterations run. It is the same for every design. */
export interface Target {
  readonly pes: number;
  readonly latency: number;
  readonly spread: Spread;
  /** The consecutive iterations that stay on one processor: k of Arvind et al., §3.2. */
  readonly initiations: number;
  /** The bound of loops that give none. */
  readonly bound?: number;
}

export type Placement = Pick<LoopFacts, 'spread' | 'heavy' | 'stays'>;

/** A body of more steps than this keeps a processor busy by itself. */
const HEAVY_BODY = 32;
/** The steps that it takes to hand an iteration to another processor, besides the latency there and back. */
const HANDOVER = 6;
/** The least work of a lane, in steps: a few times what it costs to start one. */
const LANE_WORK = 128;
/** What a call or an inner loop counts as. Smaller functions are inlined. */
const CALL_WORK = 25;

const startsActivation = ({ op }: Step): boolean => op.kind === 'call' || op.kind === 'enter' || op.kind === 'loop';
const stepsOf = ({ bodies }: Step): Step[] => bodies.flatMap((body) => allSteps(body));
const workOf = (steps: readonly Step[]): number =>
  steps.reduce((sum, step) => sum + (startsActivation(step) ? CALL_WORK : 1), 0);

/** The work of an iteration that can overlap the next: all but the steps that lead from a variable to its next value. */
function overlappingWork({ params, bodies: [, body] }: Step): number {
  const reads = body.steps.map((step) => [...operandsOf(step), ...freeValues(step.bodies, step.params)]);
  const recurrent = new Set<Step>();
  for (const [i, param] of params.entries()) {
    const tainted = new Set<Value>([param]);
    for (const [at, step] of body.steps.entries()) {
      if (reads[at].some((value) => tainted.has(value))) for (const out of definedBy(step)) tainted.add(out);
    }
    const wanted = new Set([body.results[i].resolved]);
    for (let at = body.steps.length - 1; at >= 0; at--) {
      const step = body.steps[at];
      if (!step.outs.some((out) => tainted.has(out) && wanted.has(out))) continue;
      for (const value of reads[at]) wanted.add(value);
      // A conditional may pass a variable by while its arms do other work.
      if (step.op.kind !== 'if') recurrent.add(step);
    }
  }
  return workOf(allSteps(body).filter((step) => !recurrent.has(step)));
}

/** Decides, loop by loop, between three ways to run: on one processor, handed round, or dealt out in lanes. */
class Spreader {
  readonly placements: Map<Step, Placement> = new Map();
  private readonly takesAnywhere: boolean;

  constructor(
    routines: readonly Routine[],
    private readonly target: Target | undefined,
  ) {
    this.takesAnywhere = routines.some(({ body }) => allSteps(body).some(({ op }) => op.kind === 'take'));
    for (const routine of routines) {
      if (this.visit(routine.body, neededValues(routine.body), false)) prune(routine);
    }
  }

  /** Whether the body was rewritten. */
  private visit(body: Body, needed: ReadonlySet<Value>, insideSpread: boolean): boolean {
    let changed = false;
    body.steps = body.steps.flatMap((step) => {
      const placement = step.op.kind === 'loop' ? this.place(step, insideSpread) : undefined;
      for (const inner of step.bodies) {
        if (this.visit(inner, needed, insideSpread || placement?.spread === true)) changed = true;
      }
      const dealt = placement && this.deal(step, placement, needed, insideSpread);
      if (dealt) changed = true;
      return dealt ?? [step];
    });
    return changed;
  }

  private place(loop: Step, insideSpread: boolean): Placement {
    const { target } = this;
    const steps = stepsOf(loop);
    const heavy = steps.length > HEAVY_BODY || steps.some(startsActivation);
    const pays = ({ latency }: Target): boolean => {
      if (loop.args[0].resolved.literal?.value === 1) return false;
      if (steps.some(startsActivation)) return true;
      // Within a loop that is spread, the other processors have work already.
      return overlappingWork(loop) >= (insideSpread ? HEAVY_BODY : HANDOVER) + 2 * latency;
    };
    const spread = target !== undefined && (target.spread === 'always' || pays(target));
    const placement = { heavy, spread, stays: insideSpread };
    this.placements.set(loop, placement);
    return placement;
  }

  private deal(loop: Step, own: Placement, needed: ReadonlySet<Value>, insideSpread: boolean): Step[] | undefined {
    const { target } = this;
    const counter = counterOf(loop);
    const steps = stepsOf(loop);
    if (!target || !counter || loop.op.kind !== 'loop' || steps.some(({ op }) => op.kind === 'loop')) return undefined;
    // A given bound orders the takes of distant iterations, which lanes would not.
    const mayTake = steps.some((step) => step.op.kind === 'take' || (this.takesAnywhere && startsActivation(step)));
    if (loop.op.limit === 'given' && mayTake) return undefined;

    const laneWork = (insideSpread ? 16 : 1) * LANE_WORK + 4 * target.latency;
    const trips = target.spread === 'always' ? 1 : Math.ceil(laneWork / (workOf(steps) + HANDOVER));
    const tripsPerLane = Math.max(trips, target.initiations);
    const dealt = dealOut(loop, counter, { ...target, tripsPerLane }, needed);
    if (!dealt) return undefined;
    this.placements.set(dealt.whole, own);
    this.placements.set(dealt.dealer, { heavy: false, spread: false, stays: true });
    this.placements.set(dealt.lane, { heavy: false, spread: false });
    return dealt.steps;
  }
}

/** Says where the iterations of each loop run, and rewrites those that are dealt out. With no target, none moves. */
export function spreadLoops(routines: readonly Routine[], target: Target | undefined): Map<Step, Placement> {
  return new Spreader(routines, target).placements;
}
