import type { Diagnostic } from '../../../base/errors.js';
import type { Source } from '../../../base/source.js';
import type { Json } from '../../runtime/json.js';
import { type Expression, type Name, type ParsedProgram, ungrouped } from '../syntax.js';
import { checkArguments } from './arguments.js';
import { checkBlock } from './blocks.js';
import { Checker, type Choice, Environment } from './environment.js';
import { namesBoundBy } from './free-names.js';
import { declareLists } from './patterns.js';
import { TypeWriter } from './show.js';
import { GENERIC } from './terms.js';
import { TypesTooLarge } from './unifier.js';

/** What the compiler needs to know of a program's types. All else about them is advice. */
export interface Typing {
  readonly warnings: readonly Diagnostic[];
  readonly choices: ReadonlyMap<Name, Choice>;
  /** The number of dimensions of each index that is not written out as a tuple. */
  readonly indexRanks: ReadonlyMap<Expression, number>;
  /** A `typeof` statement for each top-level name. */
  signatures(): string[];
  /** A warning for each argument that does not fit `main`. A program that does not type-check gets none. */
  misfits(args: readonly Json[]): Diagnostic[];
}

/** Where the types do not hold, a value that looks like an array or a string may yet be a list, so these decide as they run. */
function decideAtRunTime(choices: Map<Name, Choice>): void {
  for (const [name, { key, standard }] of choices) {
    const [, stem, rank] = /^(map|foldl|foldr)~(\d+)d_array$/.exec(key) ?? [];
    if (standard && stem) choices.set(name, { key: `~${stem}_${rank}`, standard });
    if (standard && /^(length|nth|map)~string$/.test(key)) choices.set(name, { key: `~${key}_or_list`, standard });
  }
}

function signaturesOf({ statements }: ParsedProgram, environment: Environment): string[] {
  const { checker } = environment;
  checker.unifier.steps = Number.POSITIVE_INFINITY;
  return ungrouped(statements)
    .flatMap(namesBoundBy)
    .flatMap(({ key, text, span }) => {
      const entry = environment.own('value', key);
      if (!entry || 'instances' in entry || environment.own('maker', key)) return [];
      const type = checker.instantiate(entry, span);
      checker.overloads.settle(0);
      const [written, limits] = new TypeWriter().scheme(type);
      return `typeof ${text} = ${written};${limits ? `  % ${limits}` : ''}`;
    });
}

function misfitsOf(args: readonly Json[], { statements }: ParsedProgram, environment: Environment): Diagnostic[] {
  const { checker } = environment;
  const name = ungrouped(statements)
    .flatMap(namesBoundBy)
    .find(({ key }) => key === 'main');
  const entry = environment.own('value', 'main');
  if (!name || !entry || 'instances' in entry) return [];
  checker.unifier.steps = Number.POSITIVE_INFINITY;
  const type = checker.instantiate(entry, name.span);
  checker.overloads.settle(0);
  // A variable that `main` shares with a top-level cell is settled anew by each run.
  for (const variable of checker.unifier.variablesOf([type])) variable.level = GENERIC;
  return checkArguments(args, checker.unifier.instantiate(type), name.span, checker.unifier);
}

/** Infers the types of a program, as Milner does, and resolves its overloading. `misfit` says that the arguments break them. */
export function checkTypes(program: ParsedProgram, source: Source, misfit: boolean = false): Typing {
  const checker = new Checker(program.ranks, source.text.length);
  const standard = new Environment(checker);
  const environment = standard.inner();
  declareLists(standard);
  let complete = true;
  try {
    checkBlock(program.statements, environment);
    checker.overloads.settle(0);
  } catch (error) {
    if (!(error instanceof TypesTooLarge || error instanceof RangeError)) throw error;
    complete = false;
    const message = 'the types of this program are too large to check, so they are checked as it runs';
    checker.warnings.push({ severity: 'warning', message, place: source.name });
  }
  const { warnings, choices, indexRanks, illTyped } = checker;
  if (misfit || illTyped || !complete) decideAtRunTime(choices);
  return {
    warnings: [...warnings],
    choices,
    indexRanks,
    signatures: () => (complete ? signaturesOf(program, environment) : []),
    misfits: (args) => (complete && !illTyped ? misfitsOf(args, program, environment) : []),
  };
}
