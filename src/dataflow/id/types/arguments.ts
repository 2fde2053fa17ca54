import type { Diagnostic } from '../../../base/errors.js';
import type { Span } from '../../../base/source.js';
import type { Json } from '../../runtime/json.js';
import { TypeWriter } from './show.js';
import {
  arrayOf,
  BOOL,
  CHAR,
  FLOAT,
  FUNCTION,
  INT,
  listOf,
  NUMBER,
  READABLE,
  resolved,
  STRING,
  SYMBOL,
  type Term,
  TUPLE,
  VOID,
} from './terms.js';
import type { Unifier } from './unifier.js';

const TAGGED: ReadonlyMap<string, Term> = new Map([
  ['float', FLOAT],
  ['char', CHAR],
  ['symbol', SYMBOL],
]);

/** The type of an argument's outermost part, and each value within it with the type that it must have. */
function outlineOf(json: Json, unifier: Unifier): [Term, (readonly [Json, Term])[]] {
  if (json === null) return [VOID, []];
  if (typeof json === 'boolean') return [BOOL, []];
  if (typeof json === 'string') return [STRING, []];
  // Like an integer constant, an integer may stand for a float.
  if (typeof json === 'number') return [Number.isInteger(json) ? unifier.fresh(NUMBER) : FLOAT, []];
  const [kind, content] = Array.isArray(json) ? ['list', json] : Object.entries(json)[0];
  const element = unifier.fresh();
  if (!Array.isArray(content)) return [TAGGED.get(kind) ?? element, []];
  const parts = content.map((item: Json) => [item, kind === 'tuple' ? unifier.fresh() : element] as const);
  if (kind === 'tuple') return [{ head: TUPLE, args: parts.map(([, type]) => type) }, parts];
  return [kind === 'list' ? listOf(element) : arrayOf(unifier.fresh(READABLE), INT, element), parts];
}

/** Describes the first part of an argument that does not fit its place. */
function misfitOf(json: Json, needed: Term, unifier: Unifier): string | undefined {
  const [type, parts] = outlineOf(json, unifier);
  if (unifier.unify(needed, type)) {
    const writer = new TypeWriter();
    return `expected ${writer.phrase(needed)}, found ${writer.phrase(type)}`;
  }
  for (const [part, wanted] of parts) {
    const misfit = misfitOf(part, wanted, unifier);
    if (misfit) return misfit;
  }
  return undefined;
}

/** A warning for each argument that does not fit `main`, whose type is a fresh copy. The arguments must be values of Id. */
export function checkArguments(args: readonly Json[], main: Term, span: Span, unifier: Unifier): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  let rest = resolved(main);
  for (const [i, arg] of args.entries()) {
    if (rest.head !== FUNCTION) break;
    const misfit = misfitOf(arg, rest.args[0], unifier);
    if (misfit) warnings.push({ severity: 'warning', message: `type mismatch in argument ${i + 1}: ${misfit}`, span });
    rest = resolved(rest.args[1]);
  }
  return warnings;
}
