import { isConstant, ONE } from '../../rtl/bits.js';
import type { Body } from '../parse/body.js';
import type { Expression } from '../parse/expression-tape.js';
import type { GenerateBlock, Loop } from '../parse/syntax.js';
import { constantOf, INTEGER } from './declarations.js';
import type { Evaluator } from './evaluator.js';
import { ITERATION_COST } from './executor.js';
import { Scope } from './scope.js';

/** Takes a block that is to be built, with its new scope. */
type Open = (scope: Scope, body: Body) => void;

function holds(evaluator: Evaluator, scope: Scope, condition: Expression): boolean {
  const { places, tape } = evaluator.context;
  evaluator.scope = scope;
  const truth = evaluator.truth(condition);
  if (isConstant(truth)) return truth === ONE;
  const hint = 'to choose by a signal, use ? : or an always block';
  throw places.error('outside an always block, a condition must be constant', tape.at(condition), hint);
}

function unroll(evaluator: Evaluator, scope: Scope, loop: Loop<GenerateBlock>, label: string, open: Open): void {
  const { tape, effort } = evaluator.context;
  const { variable, at } = loop;
  evaluator.scope = scope;
  for (let next = loop.first; ; next = loop.step) {
    const counter = constantOf(evaluator, INTEGER, evaluator.operand(next), at);
    const pass = new Scope(scope, `${scope.prefix}${label}[${evaluator.integer(counter.value, at)}].`);
    pass.add(tape.symbol(variable), { name: tape.text(variable), ...counter });
    if (!holds(evaluator, pass, loop.condition)) return;
    effort.spend(ITERATION_COST, at);
    open(pass, loop.body.body);
  }
}

/** Decides the generate `if`s and unrolls the generate `for`s that stand directly in a body. */
export function generate(evaluator: Evaluator, scope: Scope, { generators }: Body, open: Open): void {
  for (const [index, item] of generators.entries()) {
    const unnamed = `genblk${index + 1}`;
    if (item.kind === 'for') {
      unroll(evaluator, scope, item, item.body.label ?? unnamed, open);
      continue;
    }
    const block = item.arms.find((arm) => holds(evaluator, scope, arm.condition))?.body ?? item.otherwise;
    if (block) open(new Scope(scope, `${scope.prefix}${block.label ?? unnamed}.`), block.body);
  }
}
