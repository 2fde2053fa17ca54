import type { ModuleBuilder } from '../../../netlist/builder.js';
import { type Net, NO_NET } from '../../../netlist/model.js';
import { type Bit, FLOATING, isConstant, mux, ONE, UNKNOWN, ZERO } from '../../rtl/bits.js';
import { anyOf, equal, type Word } from '../../rtl/words.js';
import type { Expression } from '../parse/expression-tape.js';
import type { Case, Loop, Statement } from '../parse/syntax.js';
import type { Place } from '../places.js';
import { declareWire, INTEGER } from './declarations.js';
import type { Assigned, Evaluator } from './evaluator.js';
import { assigned, operandWidth, settle } from './operand.js';
import { Scope } from './scope.js';
import { isTautology } from './tautology.js';

/** What a statement gives to each net that it may assign. */
export type Effects = Map<Net, Assigned>;

interface Arm {
  readonly condition: Bit;
  readonly body: Statement;
}

const UNASSIGNED: Assigned = { value: UNKNOWN, enable: ZERO };
/** What one pass of a loop costs, so that an empty one that never ends is soon refused. */
export const ITERATION_COST = 100;

function chooseAssigned(select: Bit, whenOne: Assigned, whenZero: Assigned): Assigned {
  if (whenOne === whenZero) return whenOne;
  // The value does not matter on a side that assigns nothing.
  const needed = whenOne.enable === ZERO ? ZERO : whenZero.enable === ZERO ? ONE : select;
  return { value: mux(needed, whenOne.value, whenZero.value), enable: mux(select, whenOne.enable, whenZero.enable) };
}

function matches(keyword: string, subject: Word, label: Word): Bit {
  const isWild = (bit: Bit): boolean =>
    bit === FLOATING ? keyword !== 'case' : bit === UNKNOWN && keyword === 'casex';
  const counts = (_: Bit, i: number): boolean => !isWild(subject[i]) && !isWild(label[i]);
  const compared = label.filter(counts);
  return compared.includes(UNKNOWN) || compared.includes(FLOATING) ? ZERO : equal(subject.filter(counts), compared);
}

/** Runs the statements of one block on symbolic values, taking every branch and joining the results. */
export class Executor {
  /** For each net that is assigned, whether by `<=`. */
  readonly deferred: Map<Net, boolean> = new Map();
  /** The effects of each open branch, the innermost last. */
  private readonly layers: Effects[] = [];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly builder: ModuleBuilder,
    private readonly at: Place,
  ) {}

  run(statement: Statement | undefined): Effects {
    this.evaluator.overlay = (net) => (this.deferred.get(net) === false ? this.current(net) : undefined);
    const effects = this.branch(statement);
    this.evaluator.overlay = undefined;
    return effects;
  }

  private current(net: Net): Assigned {
    return this.layers.findLast((layer) => layer.has(net))?.get(net) ?? UNASSIGNED;
  }

  private branch(statement: Statement | undefined): Effects {
    this.layers.push(new Map());
    if (statement) this.execute(statement);
    return this.layers.pop() as Effects;
  }

  private execute(statement: Statement): void {
    if (statement.kind === 'block') for (const inner of statement.body) this.execute(inner);
    else if (statement.kind === 'assignment') this.assign(statement.target, statement.value, statement.deferred);
    else if (statement.kind === 'for') this.loop(statement);
    else if (statement.kind === 'case') this.caseStatement(statement);
    else {
      const arms = statement.arms.map(({ condition, body }) => ({ condition: this.evaluator.truth(condition), body }));
      this.alternatives(arms, statement.otherwise, []);
    }
  }

  private assign(target: Expression, value: Expression, deferred: boolean): void {
    const { evaluator } = this;
    const { places, tape } = evaluator.context;
    const nets = evaluator.target(target);
    const bits = assigned(evaluator.operand(value), nets.length);
    for (const [i, net] of nets.entries()) {
      if (net === NO_NET) continue;
      if (this.deferred.get(net) === !deferred) throw places.needsYosys('assigning by both = and <=', tape.at(target));
      this.deferred.set(net, deferred);
      this.layers[this.layers.length - 1].set(net, { value: bits[i], enable: ONE });
    }
  }

  private loop(loop: Loop<Statement>): void {
    const { evaluator } = this;
    const { scope } = evaluator;
    if (loop.declares) {
      const symbol = evaluator.context.tape.symbol(loop.variable);
      evaluator.scope = new Scope(scope, scope.prefix);
      declareWire(evaluator, this.builder, { type: INTEGER, symbol, at: loop.at });
    }
    this.iterate(loop);
    evaluator.scope = scope;
  }

  private iterate({ variable, first, condition, step, body, at }: Loop<Statement>): void {
    const { places, effort } = this.evaluator.context;
    for (this.assign(variable, first, false); ; this.assign(variable, step, false)) {
      const goesOn = this.evaluator.truth(condition);
      if (!isConstant(goesOn)) throw places.needsYosys('a loop whose bounds are not constant', at);
      if (goesOn !== ONE) return;
      effort.spend(ITERATION_COST, at);
      this.execute(body);
    }
  }

  private caseStatement({ keyword, subject, arms, otherwise }: Case): void {
    const tested = this.evaluator.operand(subject);
    const labels = arms.map((arm) => arm.labels.map((label) => this.evaluator.operand(label)));
    const all = [tested, ...labels.flat()];
    const width = all.reduce((most, operand) => Math.max(most, operandWidth(operand)), 0);
    const signed = all.every((operand) => operand.signed);
    this.evaluator.context.effort.spend(width * all.length, this.at);
    const bits = settle(tested, width, signed);
    const conditions = labels.map((list) =>
      anyOf(list.map((label) => matches(keyword, bits, settle(label, width, signed)))),
    );
    this.alternatives(
      arms.map(({ body }, i) => ({ condition: conditions[i], body })),
      otherwise,
      bits,
    );
  }

  /** Takes the first arm whose condition holds. `subject` is what the conditions test, if that is known. */
  private alternatives(candidates: readonly Arm[], otherwise: Statement | undefined, subject: Word): void {
    const arms = candidates.filter((arm) => arm.condition !== ZERO);
    const certain = arms.findIndex((arm) => arm.condition === ONE);
    let last = otherwise;
    if (certain >= 0) last = arms.splice(certain)[0].body;
    else if (!last && arms.length > 1 && isTautology(anyOf(arms.map((arm) => arm.condition)), subject)) {
      // The arms cover every case, so no value is held over, and no latch is made.
      last = arms.pop()?.body;
    }
    const results = arms.map((arm) => this.branch(arm.body));
    const joined = this.branch(last);
    for (const result of results)
      for (const net of result.keys()) joined.set(net, joined.get(net) ?? this.current(net));
    this.evaluator.context.effort.spend(joined.size * arms.length, this.at);
    for (const [net, fallback] of joined) {
      const before = this.current(net);
      const after = results.reduceRight(
        (later, result, i) => chooseAssigned(arms[i].condition, result.get(net) ?? before, later),
        fallback,
      );
      this.layers[this.layers.length - 1].set(net, after);
    }
  }
}
