import { type Span, spanAt } from '../../base/source.js';
import { standardEntry, standardInstances } from '../id/library/library.js';
import type { Clause } from '../id/syntax.js';
import { Builtin } from '../runtime/values.js';
import { announceRoutine } from './emitter.js';
import type { Routine } from './ir.js';
import { defineRoutine } from './lower-functions.js';
import { declareFields } from './lower-objects.js';
import { primitiveNamed } from './primitives.js';
import { type Entry, type Meaning, type ProgramFacts, Scope } from './scope.js';

function standardFunction(name: string, clauses: readonly Clause[], scope: Scope): Meaning {
  const copies = new Map<Span, Routine>();
  const instantiate = (site: Span): Routine => {
    const known = copies.get(site);
    if (known) return known;
    const routine = announceRoutine(name, clauses[0].patterns.length, site);
    copies.set(site, routine);
    defineRoutine(routine, clauses, scope, site);
    return routine;
  };
  return { kind: 'standard', instantiate };
}

/** The scope of the standard library, which gives each name its meaning when it is first asked for. */
export class StandardScope extends Scope {
  private readonly meanings: Map<string, Meaning> = new Map();

  constructor(program: ProgramFacts) {
    super(program);
    const span = spanAt({ name: '<library>', text: '' }, 0);
    const fields = ['Cons_1', 'Cons_2'].map((text) => ({
      name: { key: text.toLowerCase(), text, span },
      semantics: 'functional' as const,
    }));
    declareFields(Builtin.cons, fields, this);
  }

  override own(key: string): Entry | undefined {
    const entry = standardEntry(key) ?? standardEntry(standardInstances(key, this.program.ranks)?.[0] ?? '');
    if (!entry) return super.own(key);
    const { clauses } = entry;
    const meaning =
      this.meanings.get(entry.key) ??
      (clauses ? standardFunction(entry.key.replace(/~list$/, ''), clauses, this) : primitiveNamed(entry.key, this));
    this.meanings.set(entry.key, meaning);
    return meaning;
  }
}
