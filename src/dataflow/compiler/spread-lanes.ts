// A loop's counter takes a machine several instructions in a row for each iteration, so handing iterations round can
// gain no more than that recurrence allows. Where the counter is the only variable, each processor can count for itself.
// Iteration j then runs in lane ⌊j / k⌋ mod lanes, which is the map of Arvind et al., §3.2.
import type { Span } from '../../base/source.js';
import { Operator } from '../runtime/operators.js';
import { Type } from '../runtime/values.js';
import { Emitter } from './emitter.js';
import { copyBody, definedBy, freeValues, literal, newStep, type Step, TRUE, Value, VOID } from './ir.js';
import { emitLoop } from './lower-loops.js';
import type { Target } from './spread.js';

/** A loop whose only variable moves by a fixed step towards a fixed end. */
export interface Counter {
  readonly end: Value;
  readonly step: number;
}

/** Beyond these, a lane's longer stride could overflow where the loop's own step does not. */
const MAX_END = 2 ** 52;
const MAX_STEP = 2 ** 30;

const int = (value: number): Value => literal(Type.int, value);

function binary(steps: readonly Step[], result: Value): { operator: Operator; args: Value[] } | undefined {
  const step = steps.find(({ outs }) => outs[0] === result.resolved);
  if (step?.op.kind !== 'operator' || step.args.length !== 2) return undefined;
  return { operator: step.op.operator, args: step.args.map((arg) => arg.resolved) };
}

export function counterOf({ params, bodies: [test, body] }: Step): Counter | undefined {
  if (params.length !== 1 || test.steps.length !== 1) return undefined;
  const comparison = binary(test.steps, test.results[0]);
  const advance = binary(body.steps, body.results[0]);
  if (comparison?.args[0] !== params[0] || comparison.args[1] === params[0]) return undefined;
  if (advance?.args[0] !== params[0] || advance.args[1].literal?.type !== Type.int) return undefined;
  const sign = advance.operator === Operator.add ? 1 : advance.operator === Operator.sub ? -1 : 0;
  const step = sign * advance.args[1].literal.value;
  const towards = step > 0 ? [Operator.le, Operator.lt] : [Operator.ge, Operator.gt];
  const counts = step !== 0 && Math.abs(step) <= MAX_STEP && towards.includes(comparison.operator);
  return counts ? { end: comparison.args[1], step } : undefined;
}

export interface Dealing extends Target {
  /** A loop gets one lane for every so many iterations. */
  readonly tripsPerLane: number;
}

export interface Dealt {
  /** What takes the loop's place. */
  readonly steps: Step[];
  /** The loops among them: the one that starts the lanes, a lane, and the loop as it was, for few iterations. */
  readonly dealer: Step;
  readonly lane: Step;
  readonly whole: Step;
}

/** A copy of a loop that defines values of its own. Where its body reads the loop's result, that is still the whole loop's. */
function copyOf({ op, args, outs, params, bodies, span }: Step): Step {
  const renamed = new Map(params.map((param) => [param, new Value(param.name)]));
  return newStep(op, [...args], span, {
    outs: outs.map(({ name }) => new Value(name)),
    params: [...renamed.values()],
    bodies: bodies.map((body) => copyBody(body, renamed)),
  });
}

class Dealer {
  private readonly span: Span;
  private readonly first: Value;

  constructor(
    private readonly loop: Step,
    private readonly counter: Counter,
    private readonly dealing: Dealing,
    /** The most iterations at once, which the lanes share. */
    private readonly bound: Value | undefined,
    /** Whether anything waits for the loop to stop, or reads the counter's last value. */
    private readonly isAwaited: boolean,
  ) {
    this.span = loop.span;
    this.first = loop.args[1];
  }

  build(): Dealt {
    const { loop, span } = this;
    const out = new Emitter();
    const whole = copyOf(loop);
    const lane = copyOf(loop);
    const isLong = this.isLong(out);
    const dealing = out.body((arm) => this.dealer(arm, lane));
    const bodies = [dealing, { steps: [whole], results: [...whole.outs] }];
    const choice = newStep({ kind: 'if' }, [isLong], span, {
      outs: loop.outs,
      bodies,
      after: loop.after,
      done: loop.done,
    });
    return { steps: [...out.steps, choice], dealer: dealing.steps[dealing.steps.length - 1], lane, whole };
  }

  private apply(out: Emitter, operator: Operator, ...args: Value[]): Value {
    return out.operate(operator, args, this.span);
  }

  /** Whether there is work and room for two lanes. The sum is a float, so it cannot overflow. */
  private isLong(out: Emitter): Value {
    const { end, step } = this.counter;
    const reach = literal(Type.float, (2 * this.dealing.tripsPerLane - 1) * step);
    const start = this.first.resolved.literal;
    const second =
      start?.type === Type.int
        ? literal(Type.float, start.value + (reach.literal?.value ?? 0))
        : this.apply(out, Operator.add, this.first, reach);
    const isLong = this.apply(out, step > 0 ? Operator.le : Operator.ge, second, end);
    if (!this.bound || this.bound.resolved.literal) return isLong;
    return this.apply(out, Operator.and, isLong, this.apply(out, Operator.gt, this.bound, int(1)));
  }

  /** One lane counts just as the loop did, so it serves where longer strides would round or overflow. */
  private laneCount(out: Emitter): Value {
    const { first, counter, dealing, bound } = this;
    const op = (operator: Operator, ...args: Value[]): Value => this.apply(out, operator, ...args);
    const extreme = op(Operator.max, op(Operator.abs, first), op(Operator.abs, counter.end));
    const count = (arm: Emitter): Value => {
      const inArm = (operator: Operator, ...args: Value[]): Value => this.apply(arm, operator, ...args);
      const length = inArm(Operator.add, inArm(Operator.sub, counter.end, first), literal(Type.float, counter.step));
      const worth = inArm(Operator.quotient, length, int(dealing.tripsPerLane * counter.step));
      const room = bound ? inArm(Operator.min, bound, int(dealing.pes)) : int(dealing.pes);
      const lanes = inArm(Operator.floor, inArm(Operator.min, worth, room));
      const isWhole =
        first.resolved.literal?.type === Type.int ? TRUE : inArm(Operator.eq, inArm(Operator.floor, first), first);
      return isWhole === TRUE ? lanes : arm.choose(isWhole, () => lanes, oneLane, this.span);
    };
    const oneLane = (): Value => int(1);
    return out.choose(op(Operator.lt, extreme, int(MAX_END)), count, oneLane, this.span);
  }

  /** Starts the lanes. The counter's last value is that of the lane which overshoots least. */
  private dealer(out: Emitter, lane: Step): Value[] {
    const { span, counter, isAwaited } = this;
    const lanes = this.laneCount(out);
    const nearer = counter.step > 0 ? Operator.min : Operator.max;
    const { stopped, last } = emitLoop(out, {
      first: isAwaited ? [int(0), VOID] : [int(0)],
      names: isAwaited ? ['lane', 'last'] : ['lane'],
      limit: 'unbounded',
      span,
      test: (inner, [number]) => this.apply(inner, Operator.lt, number, lanes),
      step: (inner, [number, nearest]) => {
        const following = this.apply(inner, Operator.add, number, int(1));
        const overshoot = this.startLane(inner, lane, number, lanes);
        if (!isAwaited) return [following];
        const isFirst = this.apply(inner, Operator.eq, number, int(0));
        const best = (arm: Emitter): Value => this.apply(arm, nearer, nearest, overshoot);
        return [following, inner.choose(isFirst, () => overshoot, best, span)];
      },
    });
    return isAwaited ? [last[1], last[1]] : [stopped, VOID];
  }

  /** Turns a copy of the loop into lane `number`, and gives its counter's last value. */
  private startLane(out: Emitter, lane: Step, number: Value, lanes: Value): Value {
    const { span, bound, counter } = this;
    const { initiations } = this.dealing;
    const op = (operator: Operator, ...args: Value[]): Value => this.apply(out, operator, ...args);
    const times = (value: Value, factor: number): Value =>
      factor === 1 ? value : op(Operator.mul, value, int(factor));
    const start = op(Operator.add, this.first, times(number, initiations * counter.step));
    const round = times(lanes, initiations * counter.step);
    const [, body] = lane.bodies;
    const [position] = lane.params;
    const inner = new Emitter();
    const params = [position];
    lane.args = [bound ? op(Operator.div, bound, lanes) : VOID, start];

    const ownStep = body.results[0].resolved;
    if (initiations === 1) body.results = [this.apply(inner, Operator.add, position, round)];
    else {
      const jump = op(Operator.sub, round, int((initiations - 1) * counter.step));
      const left = new Value('left');
      const isLast = this.apply(inner, Operator.eq, left, int(1));
      const pick = (ifLast: Value, otherwise: Value): Value =>
        inner.choose(
          isLast,
          () => ifLast,
          () => otherwise,
          span,
        );
      body.results = [
        this.apply(inner, Operator.add, position, pick(jump, int(counter.step))),
        pick(int(initiations), this.apply(inner, Operator.sub, left, int(1))),
      ];
      params.push(left);
      lane.args.push(int(initiations));
      lane.outs.push(new Value());
    }
    const isRead = neededBy(body.steps, ownStep);
    body.steps = [...inner.steps, ...body.steps.filter((step) => isRead || !definedBy(step).includes(ownStep))];
    Object.assign(lane, { params, op: bound ? { kind: 'loop', limit: 'shared' } : lane.op });
    out.steps.push(lane);
    return lane.outs[1];
  }
}

function neededBy(steps: Step[], value: Value): boolean {
  return freeValues([{ steps: steps.filter((step) => !definedBy(step).includes(value)), results: [] }], []).includes(
    value,
  );
}

/** Rewrites a counted loop so that, when it is long enough, its iterations are dealt to lanes that each count their own. */
export function dealOut(loop: Step, counter: Counter, dealing: Dealing, needed: ReadonlySet<Value>): Dealt | undefined {
  const limit = loop.op.kind === 'loop' ? loop.op.limit : 'given';
  const byDefault = limit === 'default' && dealing.bound !== undefined ? int(dealing.bound) : undefined;
  const bound = limit === 'given' ? loop.args[0].resolved : byDefault;
  if (bound?.literal && (bound.literal.type !== Type.int || bound.literal.value < 2)) return undefined;
  const isAwaited = loop.outs.some((value) => needed.has(value));
  return new Dealer(loop, counter, dealing, bound, isAwaited).build();
}
