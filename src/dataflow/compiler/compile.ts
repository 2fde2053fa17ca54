import { GatefoldError } from '../../base/errors.js';
import { type Source, spanAt } from '../../base/source.js';
import type { Graph } from '../graph/graph.js';
import { parseProgram } from '../id/parse-statements.js';
import type { Statement } from '../id/syntax.js';
import { Type } from '../runtime/values.js';
import { buildBlocks } from './blocks.js';
import { ClosureConverter } from './closures.js';
import { announceRoutine, Emitter } from './emitter.js';
import { type Routine, VOID } from './ir.js';
import { liftRoutines } from './lift.js';
import { loopConstants } from './loop-constants.js';
import { lowerBlock } from './lower-blocks.js';
import { applyMeaning } from './lower-functions.js';
import { reachableRoutines } from './order.js';
import { prune } from './prune.js';
import { ShapeTable } from './scope.js';
import { simplify } from './simplify.js';
import { spreadLoops, type Target } from './spread.js';
import { standardScope } from './standard.js';

export interface CompileOptions {
  /** Whether to fold constants, share subexpressions and inline small functions. Default true. */
  readonly optimize?: boolean;
}

/** The whole program is one block, whose result is `main` applied to the arguments. */
function entryRoutine(statements: readonly Statement[], source: Source, shapes: ShapeTable): Routine {
  const main = statements.find((statement) => statement.kind === 'def' && statement.name.key === 'main');
  const patterns = main?.kind === 'def' ? main.clauses[0].patterns : [];
  const takesNothing =
    patterns.length === 1 && patterns[0].kind === 'literal' && patterns[0].literal.type === Type.void;
  const span = main?.span ?? spanAt(source, 0);
  const entry = announceRoutine('program', takesNothing ? 0 : patterns.length, span);
  entry.body = new Emitter().body((out) =>
    lowerBlock(statements, standardScope(shapes), out, (scope) => {
      const meaning = scope.find('main');
      if (meaning) return [applyMeaning(meaning, 'main', takesNothing ? [VOID] : entry.params, out, span)];
      throw new GatefoldError("the program does not define 'main'", { span, hint: 'write, say, def main n = n + 1;' });
    }),
  );
  return entry;
}

function translate(source: Source, optimize: boolean, target: Target | undefined): Graph {
  const table = new ShapeTable();
  const entry = entryRoutine(parseProgram(source), source, table);
  const simplifyFrom = (roots: readonly Routine[]): void => {
    const routines = reachableRoutines(roots);
    if (optimize) simplify(routines, table.shapes);
    else routines.forEach(prune);
  };
  liftRoutines(reachableRoutines([entry]));
  simplifyFrom([entry]);

  const closures = new ClosureConverter(table);
  for (const routine of reachableRoutines([entry])) closures.convert(routine.body);
  const roots = [entry, ...closures.entries];
  simplifyFrom(roots);

  const routines = reachableRoutines(roots);
  const placements = spreadLoops(routines, target);
  const blocks = buildBlocks(
    [...new Set([...roots, ...routines])],
    loopConstants(routines, closures.entries),
    placements,
  );
  return { source, blocks, shapes: table.shapes, arity: entry.params.length, warnings: [] };
}

/** Compiles an Id program to the dataflow graph that every machine starts from. With a target, loops are spread. */
export function compileId(source: Source, { optimize = true }: CompileOptions = {}, target?: Target): Graph {
  try {
    return translate(source, optimize, target);
  } catch (error) {
    // The parser limits brackets, but a chain of thousands of operators nests as deeply without any.
    if (!(error instanceof RangeError)) throw error;
    throw new GatefoldError('an expression is too long or too deep to compile', {
      place: source.name,
      hint: 'name some of its parts in a block',
    });
  }
}
