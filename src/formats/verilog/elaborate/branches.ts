// Runs `if` and `case`: each arm that may be taken in turn, and then their join.
import { type Bit, ONE, UNKNOWN, ZERO } from '../../rtl/bits.js';
import { anyOf } from '../../rtl/words.js';
import type { Case, Conditional, Statement } from '../parse/syntax.js';
import { areExclusive, caseTests, type Tests } from './cases.js';
import { Choice } from './choice.js';
import type { Evaluator } from './evaluator.js';
import { join } from './join.js';
import { type Changes, given } from './state.js';
import { isTautology } from './tautology.js';

type Branching = Conditional<Statement> | Case<Statement>;

function ifTests(evaluator: Evaluator, { arms }: Conditional<Statement>): Tests<Statement> {
  const tests: Tests<Statement> = { bodies: [], conditions: [], subject: [] };
  for (const { condition, body } of arms) {
    const truth = evaluator.truth(condition);
    if (truth === ZERO) continue;
    tests.bodies.push(body);
    tests.conditions.push(truth);
    if (truth === ONE) break;
  }
  return tests;
}

function isComplete({ conditions, table, subject }: Tests<Statement>): boolean {
  if (table) return !table.armOf.includes(conditions.length);
  return conditions.length > 1 && isTautology(anyOf(conditions), subject);
}

/** Warns that a promise to synthesis may be broken, and says whether it is to be believed. */
function believes(
  { context }: Evaluator,
  { at }: Branching,
  word: string,
  breach: string,
  readings: readonly [string, string],
): boolean {
  const isSynthesis = context.semantics === 'synthesis';
  const [here, there] = isSynthesis ? readings : readings.toReversed();
  const other = isSynthesis ? 'simulation' : 'synthesis';
  const message = `simulation and synthesis differ where ${breach}, because of '${word}': here ${here}`;
  context.warnings.add(`'${word}'`, message, at, `with --semantics ${other}, ${there}`);
  return isSynthesis;
}

function choiceOf(
  evaluator: Evaluator,
  statement: Branching,
  tests: Tests<Statement>,
  conditions: readonly Bit[],
): Choice {
  const { parallel } = statement;
  // What is taken when no other arm is may overlap the rest freely, unless it was promised not to.
  const promised = parallel !== undefined && tests.conditions.length > 1;
  if (tests.exclusive ?? (promised && areExclusive(tests.conditions, tests.subject)))
    return new Choice(conditions, 'exclusive', tests.table);
  const readings = ['their values are ORed', 'the first is taken'] as const;
  if (promised && believes(evaluator, statement, parallel, 'two arms apply', readings))
    return new Choice(tests.conditions, 'merging');
  return new Choice(conditions, 'priority', tests.table);
}

/** Says whether the statement that follows may be reached. */
export function runBranches(evaluator: Evaluator, statement: Branching): boolean {
  const { executor } = evaluator;
  const { otherwise, full, at } = statement;
  const tests = statement.kind === 'case' ? caseTests(evaluator, statement) : ifTests(evaluator, statement);
  const isSure = tests.conditions.at(-1) === ONE;
  // Where the arms cover every case, the last needs no condition. No value is held over, and no latch is made.
  const complete = isSure || ((!otherwise || tests.table !== undefined) && isComplete(tests));
  const conditions = complete ? tests.conditions.slice(0, -1) : tests.conditions;
  const bodies = complete ? tests.bodies : [...tests.bodies, otherwise];
  if (tests.conditions.length === 0 && !otherwise && full !== undefined) {
    const message = `no arm can apply, in spite of '${full}'; variables keep their values, where synthesis may give them any`;
    evaluator.context.warnings.add(`'${full}'`, message, at);
  }
  if (conditions.length === 0) return !bodies[0] || executor.execute(bodies[0]);
  const choice = choiceOf(evaluator, statement, tests, conditions);
  const results: (Changes | undefined)[] = bodies.map((body, arm) => executor.branch(body, choice, arm));
  const lacksDefault = !complete && !otherwise && full !== undefined && results.some((result) => result?.size);
  const readings = ['what the arms assign is x', 'variables keep their values'] as const;
  const isUnknown = lacksDefault && believes(evaluator, statement, full, 'no arm applies', readings);
  const isClosed = complete && choice.conditions.length > conditions.length;
  if (isUnknown || isClosed) {
    const unknown: Changes = new Map();
    for (const result of results)
      for (const key of result?.keys() ?? []) unknown.set(key, given(isClosed ? ZERO : UNKNOWN));
    results[choice.conditions.length] = unknown;
  }
  return join(evaluator, choice, results, at);
}
