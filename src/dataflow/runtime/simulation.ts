import { Budget } from '../../base/budget.js';
import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Span, spanAt } from '../../base/source.js';
import { counted, withCommas } from '../../base/text.js';
import { deadlock } from './deadlock.js';
import { Fault } from './fault.js';
import { argumentShapes, fromJson, type Json, toJson } from './json.js';
import {
  type Activity,
  type Engine,
  type Executable,
  isUnbounded,
  type Machine,
  type NodeRef,
  type Panel,
} from './machine.js';
import { Presence } from './memory.js';
import { ignoredOptions } from './notes.js';
import { measure, type RunResult, type RunStatistics } from './result.js';
import { Runtime } from './runtime.js';
import { type MachineOptions, settle } from './settings.js';
import { ProfileRecorder } from './statistics.js';
import { Builtin, Type } from './values.js';

const MAX_INSTRUCTIONS = 150_000_000;
/** The work between two looks at the limits. */
const SLICE = 250_000;

export interface FinishOptions {
  /** Seconds after which the run fails. It takes the place of the default limit on instructions. */
  readonly timeout?: number;
  /** Hears the instructions so far, every few milliseconds. */
  readonly onProgress?: (instructions: number) => void;
  /** Hears every token or instruction that is processed. */
  readonly onActivity?: (activity: Activity) => void;
}

/** What a run knows of the program, beyond its code. */
export interface Provenance {
  readonly isAssembled?: boolean;
  /** Takes a node of the graph that runs to the node that a caller knows. */
  readonly known?: (node: NodeRef) => NodeRef | undefined;
  /** Warns of the arguments that do not fit the type of `main`. */
  readonly misfits?: (args: readonly Json[]) => readonly Diagnostic[];
  /** The barriers that hold back a loop's next iteration, which a deadlock names. */
  readonly loopBarriers?: readonly Span[];
}

/** One run of a program on a machine, which can be stepped and inspected. */
export class Simulation {
  /** Which of the options have no effect on this run, and why. */
  readonly notes: readonly string[];
  /** The arguments that do not fit the type of `main`. */
  readonly warnings: readonly Diagnostic[];
  private readonly unbounded: boolean;
  private readonly runtime: Runtime;
  private readonly engine: Engine;
  private readonly profile: ProfileRecorder = new ProfileRecorder();
  private readonly resultCell: number;
  private ended = false;
  private failure: GatefoldError | undefined;

  constructor(
    machine: Machine,
    private readonly program: Executable,
    args: readonly Json[],
    options: MachineOptions,
    private readonly provenance: Provenance = {},
  ) {
    if (args.length !== program.arity) {
      throw new GatefoldError(`main takes ${counted(program.arity, 'argument')}, and was given ${args.length}`, {
        place: program.source.name,
      });
    }
    const settings = settle(options, machine.parameters);
    this.unbounded = isUnbounded(machine, settings.parameters);
    this.notes = ignoredOptions(machine, options, provenance.isAssembled ?? false);
    const unboundedParameters = machine.unboundedBy ? { [machine.unboundedBy]: 1 } : {};
    this.runtime = new Runtime(
      [...program.shapes, ...argumentShapes(args)],
      this.unbounded
        ? { ...settle({ ...options, parameters: unboundedParameters }, machine.parameters), pes: 1 }
        : settings,
    );
    const { heap } = this.runtime;
    this.resultCell = heap.create(Builtin.pair) + 1;
    const values = args.map((arg) => fromJson(arg, heap));
    this.warnings = provenance.misfits?.(args) ?? [];
    this.engine = program.start(this.runtime, [{ type: Type.address, value: this.resultCell }, ...values]);
  }

  get cycle(): number {
    return this.engine.cycle;
  }

  /** Whether the program has run to its end. */
  get finished(): boolean {
    return this.ended;
  }

  /** Runs so many cycles, and gives what happened in them. */
  step(cycles: number = 1): Activity[] {
    const activities: Activity[] = [];
    this.advance(cycles, { onActivity: (activity) => activities.push(activity) });
    return activities;
  }

  /** Runs so many cycles, or to the end. The program's own errors are thrown, and thrown again by any later call. */
  advance(cycles: number, { timeout, onProgress, onActivity }: FinishOptions = {}): void {
    const until = this.cycle + cycles;
    const budget = Budget.ofSeconds(timeout);
    const { known } = this.provenance;
    this.runtime.observer =
      onActivity && known
        ? (activity) => onActivity({ ...activity, node: activity.node && known(activity.node) })
        : onActivity;
    this.blaming(() => {
      while (!this.ended && this.cycle < until) {
        if (timeout === undefined || this.runtime.settings.maxCycles !== undefined) this.checkLimits();
        if (budget.spent) throw new Fault(`out of time: still running after ${timeout} s`, 'raise --timeout');
        this.runSlice(until);
        onProgress?.(this.runtime.statistics.instructions);
      }
    });
  }

  /** Runs to the end, and gives the result. */
  finish(options: FinishOptions = {}): RunResult {
    this.advance(Number.POSITIVE_INFINITY, options);
    return { result: this.blaming(() => toJson(this.resultCell, this.runtime.heap)), ...this.statistics() };
  }

  statistics(): RunStatistics {
    return measure(this.unbounded, this.engine, this.runtime, this.profile);
  }

  /** The machine's own state at one processor, in at most `rows` rows a panel. */
  inspect(pe: number = 0, rows: number = 32): Panel[] {
    const { pes } = this.runtime.settings;
    if (Number.isInteger(pe) && pe >= 0 && pe < pes) return this.engine.inspect(pe, rows);
    throw new GatefoldError(`there is no processor ${pe}: they are numbered from 0 to ${pes - 1}`);
  }

  private runSlice(until: number): void {
    const { engine, profile, runtime } = this;
    const { frames, tokens, memory, settings } = runtime;
    const busy = engine.run(Math.min(until, profile.due, settings.maxCycles ?? until), SLICE);
    if (engine.cycle === profile.due) profile.record(runtime.statistics.instructions, frames.live);
    if (busy || engine.widen()) return;
    const answered = memory.presence[this.resultCell] === Presence.full;
    const waits = answered && frames.live === 0 && tokens.live === 0 ? [] : engine.waits();
    if (!answered || waits.length > 0) {
      throw deadlock(waits, runtime.heap, this.site(), engine.deadlockHint, this.provenance.loopBarriers);
    }
    this.ended = true;
  }

  private checkLimits(): void {
    const { settings, statistics } = this.runtime;
    const { maxCycles } = settings;
    if (maxCycles === undefined ? statistics.instructions < MAX_INSTRUCTIONS : this.cycle < maxCycles) return;
    const spent =
      maxCycles === undefined ? `${withCommas(MAX_INSTRUCTIONS)} instructions` : counted(maxCycles, 'cycle');
    throw new Fault(
      `out of cycles: still running after ${spent}`,
      'look for a loop that never ends, or raise --max-cycles',
    );
  }

  private site(): Span {
    return this.engine.site() ?? spanAt(this.program.source, 0);
  }

  private blaming<T>(action: () => T): T {
    if (this.failure) throw this.failure;
    try {
      return action();
    } catch (error) {
      const located =
        error instanceof Fault ? new GatefoldError(error.message, { span: this.site(), hint: error.hint }) : error;
      if (located instanceof GatefoldError) this.failure = located;
      throw located;
    }
  }
}
