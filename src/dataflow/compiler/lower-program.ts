import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { type Source, type Span, spanAt } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { parseProgram } from '../id/parse-statements.js';
import { type Statement, ungrouped } from '../id/syntax.js';
import { checkTypes, type Typing } from '../id/types/check.js';
import { Type } from '../runtime/values.js';
import { announceRoutine, Emitter } from './emitter.js';
import { type Routine, VOID } from './ir.js';
import { lowerBlock } from './lower-blocks.js';
import { applyMeaning } from './lower-functions.js';
import { Scope, ShapeTable } from './scope.js';
import { StandardScope } from './standard.js';

/** One mistake can upset many types, so only the first warnings are worth reading. */
const MAX_WARNINGS = 20;

/** What the compiler knows of a program that a run can use to explain itself. */
export interface Advice extends Pick<Typing, 'misfits'> {
  /** The barriers that hold back a loop's next iteration. */
  readonly loopBarriers: readonly Span[];
}

export interface LoweredProgram {
  readonly advice: Advice;
  readonly entry: Routine;
  readonly table: ShapeTable;
  readonly warnings: readonly Diagnostic[];
  /** A `typeof` statement for each top-level name. */
  signatures(): string[];
}

/** The whole program is one block, whose result is `main` applied to the arguments. */
function entryRoutine(statements: readonly Statement[], source: Source, outer: Scope): Routine {
  const main = ungrouped(statements).find((statement) => statement.kind === 'def' && statement.name.key === 'main');
  const patterns = main?.kind === 'def' ? main.clauses[0].patterns : [];
  const takesNothing =
    patterns.length === 1 && patterns[0].kind === 'literal' && patterns[0].literal.type === Type.void;
  const span = main?.span ?? spanAt(source, 0);
  const entry = announceRoutine('program', takesNothing ? 0 : patterns.length, span);
  entry.body = new Emitter().body((out) =>
    lowerBlock(statements, outer, out, (scope) => {
      if (!scope.own('main')) {
        throw new GatefoldError("the program does not define 'main'", {
          span,
          hint: 'write, say, def main n = n + 1;',
        });
      }
      const meaning = scope.lookUp({ key: 'main', text: 'main', span });
      return [applyMeaning(meaning, 'main', takesNothing ? [VOID] : entry.params, out, span)];
    }),
  );
  return entry;
}

/** In the order of the text, each once, and not too many. */
function tidied(warnings: readonly Diagnostic[], source: Source): Diagnostic[] {
  const distinct = new Map(warnings.map((warning) => [`${warning.span?.start} ${warning.message}`, warning]));
  const sorted = [...distinct.values()].sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  if (sorted.length <= MAX_WARNINGS + 1) return sorted;
  const message = `${counted(sorted.length - MAX_WARNINGS, 'more warning')} left out`;
  return [...sorted.slice(0, MAX_WARNINGS), { severity: 'warning', message, place: source.name }];
}

function refusedIf(strict: boolean, warnings: Diagnostic[]): Diagnostic[] {
  if (!strict || warnings.length === 0) return warnings;
  throw new GatefoldError(warnings.map((warning) => ({ ...warning, severity: 'error' })));
}

/** Reads a program, checks its types and turns it into routines. If `strict`, every warning is an error. */
export function lowerProgram(source: Source, strict: boolean = false, misfit: boolean = false): LoweredProgram {
  const program = parseProgram(source);
  const typing = checkTypes(program, source, misfit);
  const table = new ShapeTable();
  const facts = { shapes: table, typing, ranks: program.ranks, takes: program.takes, loopBarriers: new Set<Span>() };
  const entry = entryRoutine(program.statements, source, new Scope(facts, new StandardScope(facts), false));
  const warnings = tidied([...program.warnings, ...typing.warnings], source);
  const advice: Advice = {
    loopBarriers: [...facts.loopBarriers],
    misfits: (args) => refusedIf(strict, typing.misfits(args)),
  };
  refusedIf(strict, warnings);
  return { advice, entry, table, warnings, signatures: typing.signatures };
}

/** The parser limits brackets, but a chain of thousands of operators nests as deeply without any. */
export function withinStack<T>(source: Source, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new GatefoldError('an expression is too long or too deep to compile', {
      place: source.name,
      hint: 'name some of its parts in a block',
    });
  }
}

export interface InferredTypes {
  /** A `typeof` statement for each top-level name. */
  readonly signatures: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Checks an Id program without running it. */
export function inferTypes(source: Source): InferredTypes {
  return withinStack(source, () => {
    const { signatures, warnings } = lowerProgram(source);
    return { signatures: signatures(), warnings };
  });
}
