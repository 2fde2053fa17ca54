import type { Bdd } from '../../logic/bdd/bdd.js';
import { CofactorComparer } from '../../logic/bdd/cofactor-comparer.js';
import type { BuiltBdd } from '../../logic/bdd/from-aig.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { withinLimits } from './diagrams.js';
import type { Ledger } from './ledger.js';
import { seedOf } from './miter.js';
import { LOOSE } from './patterns.js';
import { type Prover, pairQuestions, record } from './questions.js';
import { Sensitivity } from './sensitivity.js';
import { recordIdle } from './structure.js';
import type { Subject } from './subject.js';
import { bothForms, COMPARISONS, COMPLEMENTED, E, N, SINGLE_VARIABLE } from './types.js';

/** Decides the eight single-variable types, and refutes swaps of inputs whose influences differ. */
function readSensitivity(bdd: Bdd, f: Edge, ledger: Ledger): Int32Array {
  const sensitivity = new Sensitivity(bdd, f);
  const influences = sensitivity.influences();
  const wanted = ledger.claims & bothForms(SINGLE_VARIABLE);
  for (const { first, mattering, idle } of wanted ? sensitivity.conditions() : []) {
    for (let a = 0; a < ledger.inputs; a++) {
      recordIdle(ledger, a, first, ~mattering[a]);
      recordIdle(ledger, a, first, ~idle[a], COMPLEMENTED);
    }
  }
  ledger.deduce(wanted, influences);
  return influences;
}

/**
 * Tries each input against the last one above it that has its influence. A comparison costs the nodes between two
 * levels, so proving neighbours, each of which then leads the one before, is the cheap way through a large class.
 */
function proveNeighbours(subject: Subject, bdd: Bdd, influences: Int32Array, prover: Prover): void {
  const latest = new Map<number, number>();
  for (const input of bdd.variableAt.subarray(0, bdd.variables)) {
    const above = latest.get(influences[input]);
    latest.set(influences[input], input);
    for (const question of above === undefined ? [] : pairQuestions(subject.ledger, input, above, N | E)) {
      record(subject.ledger, question, prover(subject, question));
    }
  }
}

function comparingProver({ bdd, roots }: BuiltBdd): Prover {
  let comparer: CofactorComparer | undefined;
  return (subject, question) => {
    if (question.kind !== 'pair') return 'unknown';
    const { first, second, complemented } = COMPARISONS[question.type];
    const answer = withinLimits(() => {
      comparer ??= new CofactorComparer(bdd, roots[0], roots[1]);
      const pattern = comparer.counterexample(question.a, question.b, { first, second, complementary: complemented });
      if (!pattern) return 'proved';
      // With few pairs left, asking about each costs less than simulating.
      if (subject.ledger.openPairs <= subject.inputs.length) return 'refuted';
      return seedOf(subject, question, (input) => LOOSE + pattern[input]);
    });
    return answer ?? 'unknown';
  };
}

/**
 * Records what can be read off the diagram of one output's value and care for all pairs at once, and returns a prover
 * for the other claims. The diagram's variables are numbered as in the ledger.
 */
export function bddProver(subject: Subject, built: BuiltBdd): Prover {
  const { bdd, roots } = built;
  const { ledger } = subject;
  const prover = comparingProver(built);
  // Reading off takes a pass for every word of conditions, and a question at most about one.
  const crowded = ledger.complete && ledger.openPairs > ledger.inputs / 4;
  const influences = crowded && withinLimits(() => readSensitivity(bdd, roots[0], ledger));
  if (influences) proveNeighbours(subject, bdd, influences, prover);
  return prover;
}
