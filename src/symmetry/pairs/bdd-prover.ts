import { CofactorComparer } from '../../logic/bdd/cofactor-comparer.js';
import { type BuildOptions, buildBdd } from '../../logic/bdd/from-aig.js';
import { bddSupport } from '../../logic/bdd/inspect.js';
import { BddOverflow } from '../../logic/bdd/node-store.js';
import { symmetryGroups } from '../../logic/bdd/symmetry.js';
import type { Cone } from '../../logic/cone.js';
import { ESSENTIAL, UNKNOWN } from './ledger.js';
import { seedOf } from './miter.js';
import { LOOSE } from './patterns.js';
import type { Prover } from './questions.js';
import type { Subject } from './subject.js';
import { COMPARISONS, E, N } from './types.js';

/** The result of some work on a diagram, or undefined if it ran out of nodes or time. */
export function withinLimits<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof BddOverflow) return undefined;
    throw error;
  }
}

/**
 * Builds the diagram of one output, given as the cone of its value and care, and reads off its support and its
 * symmetry groups. Returns a prover for the other claims, or undefined if the diagram does not fit.
 */
export function bddProver(subject: Subject, cone: Cone, options: BuildOptions): Prover | undefined {
  const { ledger } = subject;
  const comparer = withinLimits(() => {
    const { bdd, roots } = buildBdd(cone.aig, cone.roots, options);
    const support = new Set(bddSupport(bdd, roots));
    for (let a = 0; a < ledger.inputs; a++) {
      if (ledger.dependence[a] !== UNKNOWN) continue;
      if (support.has(a)) ledger.dependence[a] = ESSENTIAL;
      else ledger.dropInput(a);
    }
    for (const { literals } of ledger.complete ? symmetryGroups(bdd, roots[0]) : []) {
      const [first, ...others] = literals;
      for (const other of others) ledger.prove(first >> 1, other >> 1, other & 1 ? E : N);
    }
    return new CofactorComparer(bdd, roots[0], roots[1]);
  });
  if (!comparer) return undefined;
  return (_, question) => {
    if (question.kind !== 'pair') return 'unknown';
    const { first, second, complemented } = COMPARISONS[question.type];
    const answer = withinLimits(() => {
      const pattern = comparer.counterexample(question.a, question.b, { first, second, complementary: complemented });
      return pattern ? seedOf(subject, question, (input) => LOOSE + pattern[input]) : 'proved';
    });
    return answer ?? 'unknown';
  };
}
