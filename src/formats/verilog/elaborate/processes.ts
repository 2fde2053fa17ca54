import type { Net } from '../../../netlist/model.js';
import { and, type Bit, FLOATING, isConstant, mux, not, ONE, or, sameBit, ZERO } from '../../rtl/bits.js';
import type { Emitter } from '../../rtl/emitter.js';
import type { Process, Statement } from '../parse/syntax.js';
import type { Place } from '../places.js';
import type { Assigned, Evaluator } from './evaluator.js';
import { type Effects, Executor } from './executor.js';
import { alone } from './operand.js';

/** A branch that an edge other than the clock's sets off. */
interface Override {
  readonly condition: Bit;
  readonly effects: Effects;
}

/** The driver that a block gives to one net. */
interface Driver {
  readonly net: Net;
  readonly given: Assigned;
  /** Its rising edge loads the net. Absent in a combinational block. */
  readonly clock?: Bit;
  readonly overrides: readonly Override[];
  /** Assigned by `=`, so perhaps a mere temporary. */
  readonly blocking: boolean;
  readonly at: Place;
}

const HELD: Assigned = { value: ZERO, enable: ZERO };

/** Makes logic, latches and flip-flops of the `always` and `initial` blocks of one module. */
export class Processes {
  private readonly drivers: Driver[] = [];
  private readonly initial: Map<Net, Bit> = new Map();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly emitter: Emitter,
    private readonly moveTo: (at: Place) => void,
  ) {}

  add(process: Process): void {
    const { at } = process;
    const executor = new Executor(this.evaluator, this.emitter.builder, at);
    if (process.kind === 'initial') {
      this.addInitial(executor.run(process.body), at);
      return;
    }
    const { clock, overrides, body } = this.splitOverrides(process, executor);
    const effects = executor.run(body);
    for (const [net, deferred] of executor.deferred) {
      this.drivers.push({ net, given: effects.get(net) ?? HELD, clock, overrides, blocking: !deferred, at });
    }
  }

  /** Builds the drivers, once it is known which variables are read. */
  finish(): void {
    const { observed } = this.evaluator;
    const drivers = this.drivers.filter(({ net, blocking }) => !blocking || observed.has(net));
    for (const { given } of drivers) if (typeof given.value === 'object') given.value.readers++;
    for (const driver of drivers) this.build(driver);
    for (const { net } of drivers) this.initial.delete(net);
    for (const [net, bit] of this.initial) if (observed.has(net)) this.emitter.drive([net], [bit]);
  }

  private addInitial(effects: Effects, at: Place): void {
    for (const [net, { value, enable }] of effects) {
      if (enable !== ONE || !isConstant(value)) {
        throw this.evaluator.context.places.needsYosys('an initial value that is not constant', at);
      }
      this.initial.set(net, value);
    }
  }

  /** Peels off the leading `if`s that test all edges but one, which is then the clock. */
  private splitOverrides(
    process: Process,
    executor: Executor,
  ): { clock?: Bit; overrides: Override[]; body?: Statement } {
    const { evaluator } = this;
    const levels = process.edges.map(({ rising, signal }) => {
      const [bit = ZERO] = alone(evaluator.operand(signal)).bits;
      return rising ? bit : not(bit);
    });
    const overrides: Override[] = [];
    let body: Statement | undefined = process.body;
    while (levels.length > 1) {
      const condition = body?.kind === 'if' ? evaluator.truth(body.arms[0].condition) : FLOATING;
      const edge = levels.findIndex((level) => sameBit(level, condition));
      if (body?.kind !== 'if' || edge < 0) {
        throw evaluator.context.places.needsYosys(
          'a block that does not first test its asynchronous signals',
          process.at,
        );
      }
      levels.splice(edge, 1);
      overrides.push({ condition, effects: executor.run(body.arms[0].body) });
      body = body.arms.length > 1 ? { ...body, arms: body.arms.slice(1) } : body.otherwise;
    }
    return { clock: levels[0], overrides, body };
  }

  private asynchronous({ net, overrides, at }: Driver): { set: Bit; reset: Bit; hold: Bit } {
    const signals: { set: Bit; reset: Bit; hold: Bit } = { set: ZERO, reset: ZERO, hold: ZERO };
    for (const { condition, effects } of overrides) {
      const { value, enable } = effects.get(net) ?? HELD;
      const { set, reset, hold } = signals;
      if (!isConstant(value) || !isConstant(enable)) {
        throw this.evaluator.context.places.needsYosys('an asynchronous load of a value that is not constant', at);
      }
      if (enable === ZERO) signals.hold = or(hold, condition);
      else if (value === ONE) signals.set = or(set, and(condition, not(hold)));
      else signals.reset = or(reset, and(condition, not(or(hold, set))));
    }
    return signals;
  }

  private build(driver: Driver): void {
    const { net, given, clock } = driver;
    const { emitter } = this;
    this.moveTo(driver.at);
    if (clock === undefined && given.enable === ONE) {
      emitter.drive([net], [given.value]);
      return;
    }
    const { set, reset, hold } = this.asynchronous(driver);
    const initial = this.initial.get(net);
    emitter.register({
      kind: clock === undefined ? 'latch' : 'flipFlop',
      q: net,
      d: clock === undefined ? given.value : mux(and(given.enable, not(hold)), given.value, net),
      clock: clock ?? given.enable,
      set,
      reset,
      initial: initial === ONE ? 1 : initial === ZERO ? 0 : undefined,
    });
  }
}
