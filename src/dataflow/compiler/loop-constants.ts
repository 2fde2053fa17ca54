import { type Body, freeValues, operandsOf, type Routine, type Step, type Value } from './ir.js';

/** The values without which a loop's predicate cannot come, provided that it is plain arithmetic. */
function essentialValues({ bodies: [test] }: Step): Set<Value> {
  const essential = new Set(test.results.map((value) => value.resolved));
  if (test.steps.some(({ op }) => op.kind !== 'operator' && op.kind !== 'select')) return new Set();
  for (const step of test.steps.toReversed()) {
    if (essential.has(step.outs[0])) for (const operand of operandsOf(step)) essential.add(operand);
  }
  return essential;
}

/**
 * Finds the values that are prompt: they come whatever any loop does. Reads of memory, the results of loops and
 * cycles of definitions are not, nor is anything made from them, in this routine or through calls.
 */
class Promptness {
  readonly constants: Map<Step, Value[]> = new Map();
  private readonly lateParams: Set<Value>;
  private readonly lateRoutines: Set<Routine> = new Set();
  private prompt: Set<Value> = new Set();

  constructor(routines: readonly Routine[], indirect: readonly Routine[]) {
    this.lateParams = new Set(indirect.flatMap(({ params }) => params));
    const findings = (): number => this.lateParams.size + this.lateRoutines.size;
    // Lateness goes down through arguments and up through results, so passes run in both directions.
    for (let before = -1, order = routines; before !== findings(); order = order.toReversed()) {
      before = findings();
      for (const routine of order) {
        this.prompt = new Set(routine.params.filter((param) => !this.lateParams.has(param)));
        if (!this.body(routine.body)[0]) this.lateRoutines.add(routine);
      }
    }
  }

  private isPrompt(value: Value): boolean {
    return value.resolved.literal !== undefined || this.prompt.has(value.resolved);
  }

  /** Whether each result is prompt. */
  private body({ steps, results }: Body): boolean[] {
    for (const step of steps) {
      const started = operandsOf(step).every((operand) => this.isPrompt(operand));
      for (const [i, prompt] of this.outcomes(step).entries()) if (started && prompt) this.prompt.add(step.outs[i]);
    }
    return results.map((result) => this.isPrompt(result));
  }

  /** Whether each out is prompt if the step's operands are. */
  private outcomes(step: Step): boolean[] {
    const { op, args } = step;
    if (op.kind === 'loop') this.loop(step);
    if (op.kind === 'if') {
      const [whenTrue, whenFalse] = step.bodies.map((arm) => this.body(arm));
      return whenTrue.map((prompt, i) => prompt && whenFalse[i]);
    }
    if (op.kind !== 'call') return [op.kind === 'operator' || op.kind === 'make' || op.kind === 'gate'];
    for (const [i, arg] of args.entries()) if (!this.isPrompt(arg)) this.lateParams.add(op.routine.params[i]);
    return [!this.lateRoutines.has(op.routine)];
  }

  private loop(step: Step): void {
    const essential = essentialValues(step);
    const stored = freeValues(step.bodies, step.params).filter((value) => essential.has(value) || this.isPrompt(value));
    this.constants.set(step, stored);
    this.body(step.bodies[0]);
    // Once the body runs, all that the predicate needed has come.
    const arrived = [...essential].filter((value) => !this.prompt.has(value));
    for (const value of arrived) this.prompt.add(value);
    this.body(step.bodies[1]);
    for (const value of arrived) this.prompt.delete(value);
  }
}

/**
 * For each loop, the outer values to store as constants. A loop starts only once these have come, so a value that
 * might itself be waiting for the loop is left out, and circulates. `indirect` routines are called through closures.
 */
export function loopConstants(routines: readonly Routine[], indirect: readonly Routine[]): Map<Step, Value[]> {
  return new Promptness(routines, indirect).constants;
}
