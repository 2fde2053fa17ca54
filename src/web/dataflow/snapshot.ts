import type { Progress } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import type { Json } from '../../dataflow/runtime/json.js';
import type { Activity, Panel } from '../../dataflow/runtime/machine.js';
import type { RunStatistics } from '../../dataflow/runtime/result.js';
import type { Simulation } from '../../dataflow/runtime/simulation.js';
import { profileSvg } from '../../report/profile-svg.js';
import { explain, type Place, type Problem, placeOf } from '../work/protocol.js';

export interface Happening extends Omit<Activity, 'span'> {
  readonly place?: Place;
}

/** A machine after some cycle. */
export interface Snapshot {
  readonly cycle: number;
  /** Present once the program has ended. */
  readonly result?: string;
  /** The program's own error, such as a deadlock. The rest shows the machine as that left it. */
  readonly problems: readonly Problem[];
  /** The first things that happened in this cycle, and how many there were. */
  readonly happenings: readonly Happening[];
  readonly happeningCount: number;
  readonly panels: readonly Panel[];
  readonly statistics: RunStatistics;
  readonly profileSvg: string;
}

const HAPPENINGS_KEPT = 500;
const PANEL_ROWS = 48;
const RESULT_LENGTH = 2000;

export function resultText(result: Json): string {
  const text = JSON.stringify(result);
  return text.length > RESULT_LENGTH ? `${text.slice(0, RESULT_LENGTH)}…` : text;
}

/** A run that can be taken to any cycle: forward by running on, and back by starting again. */
export class Timeline {
  private simulation: Simulation;
  private happenings: Happening[] = [];
  private happeningCount = 0;
  private problems: readonly Problem[] = [];

  constructor(
    private readonly start: () => Simulation,
    private readonly onProgress: Progress,
  ) {
    this.simulation = start();
  }

  /** Stops sooner if the program ends or fails. */
  at(cycle: number, pe: number): Snapshot {
    let result: string | undefined;
    try {
      this.goTo(cycle);
      if (this.simulation.finished) result = resultText(this.simulation.finish().result);
    } catch (error) {
      if (!(error instanceof GatefoldError)) throw error;
      this.problems = explain(error);
    }
    const { simulation, happenings, happeningCount, problems } = this;
    const statistics = simulation.statistics();
    return {
      cycle: simulation.cycle,
      result,
      problems,
      happenings,
      happeningCount,
      panels: simulation.inspect(pe < (statistics.pes ?? 1) ? pe : 0, PANEL_ROWS),
      statistics,
      profileSvg: profileSvg(statistics),
    };
  }

  private goTo(cycle: number): void {
    if (cycle === this.simulation.cycle) return;
    if (cycle < this.simulation.cycle) {
      this.simulation = this.start();
      this.problems = [];
    }
    const { simulation } = this;
    this.happenings = [];
    this.happeningCount = 0;
    if (cycle === 0) return;
    // Only the last cycle is observed, since an observer slows a run several times over.
    simulation.advance(cycle - 1 - simulation.cycle, {
      onProgress: (instructions) => this.onProgress(instructions, 0),
    });
    simulation.advance(1, { onActivity: (activity) => this.record(activity) });
  }

  private record({ span, ...activity }: Activity): void {
    if (this.happeningCount++ < HAPPENINGS_KEPT) this.happenings.push({ ...activity, place: span && placeOf(span) });
  }
}
