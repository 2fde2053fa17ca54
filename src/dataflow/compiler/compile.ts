import type { Source } from '../../base/source.js';
import type { Graph } from '../graph/graph.js';
import { buildBlocks } from './blocks.js';
import { ClosureConverter } from './closures.js';
import type { Routine } from './ir.js';
import { liftRoutines } from './lift.js';
import { loopConstants } from './loop-constants.js';
import { type Advice, lowerProgram, withinStack } from './lower-program.js';
import { reachableRoutines } from './order.js';
import { prune } from './prune.js';
import { simplify } from './simplify.js';
import { spreadLoops, type Target } from './spread.js';

export interface CompileOptions {
  /** Whether to fold constants, share subexpressions and inline small functions. Default true. */
  readonly optimize?: boolean;
  /** Whether to refuse a program that has warnings, such as one that does not type-check. */
  readonly strict?: boolean;
}

export interface Compiled {
  readonly graph: Graph;
  readonly advice: Advice;
}

/** What the code must suit, for one run. */
export interface Occasion {
  readonly target?: Target;
  /** Whether the arguments do not fit the type of `main`, so that no choice of instance may rest on it. */
  readonly misfit?: boolean;
}

function translate(
  source: Source,
  { optimize = true, strict }: CompileOptions,
  { target, misfit }: Occasion,
): Compiled {
  const { advice, entry, table, warnings } = lowerProgram(source, strict, misfit);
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
  return { graph: { source, blocks, shapes: table.shapes, arity: entry.params.length, warnings }, advice };
}

export function compileWithAdvice(source: Source, options: CompileOptions, occasion: Occasion = {}): Compiled {
  return withinStack(source, () => translate(source, options, occasion));
}

/** Compiles an Id program to the dataflow graph that every machine starts from. With a target, loops are spread. */
export function compileId(source: Source, options: CompileOptions = {}, target?: Target): Graph {
  return compileWithAdvice(source, options, { target }).graph;
}
