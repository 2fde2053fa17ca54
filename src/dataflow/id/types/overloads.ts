import type { Span } from '../../../base/source.js';
import { INT, NUMBER, type Term } from './terms.js';
import type { Unifier } from './unifier.js';

/** One of the things that an overloaded name or notation may stand for. */
export interface Instance {
  readonly label: string;
  /** A fresh copy of its type. Only a `final` copy brings the instance's own open choices with it. */
  type(final: boolean): Term;
  /** Called once, if the occurrence turns out to stand for this instance. */
  choose?(): void;
}

/** A place in the program that is overloaded. It is compiled once, so all uses of it must agree on the instance. */
export interface Occurrence {
  readonly span: Span;
  readonly instances: readonly Instance[];
  /** Set where the compiled code works for every instance, so that uses need not agree. */
  readonly flexible?: boolean;
  chosen?: Instance;
  /** Reports that no instance that is still open fits a use. */
  mismatch(type: Term, use: Span): void;
  /** Reports that several still fit at the end. Without this, the first is taken. */
  ambiguous?(fitting: readonly Instance[]): void;
}

/** The demand that one use of an occurrence has a type. A polymorphic function's are copied at each use of it. */
export interface Constraint {
  readonly occurrence: Occurrence;
  readonly type: Term;
  readonly use: Span;
}

/** Resolves overloading: a constraint waits until just one instance fits it. */
export class Overloads {
  readonly pending: Constraint[] = [];

  constructor(private readonly unifier: Unifier) {}

  /** Resolves what can be resolved of the constraints from number `first` on. */
  solve(first: number): void {
    for (let progress = true; progress; ) {
      const batch = this.pending.splice(first);
      const waiting = batch.filter((constraint) => !this.narrow(constraint));
      progress = waiting.length < batch.length;
      for (const constraint of waiting) this.pending.push(constraint);
    }
  }

  /** Resolves all the constraints from number `first` on, by default where need be. */
  settle(first: number): void {
    for (this.solve(first); this.pending.length > first; this.solve(first)) {
      for (const constraint of this.pending.splice(first)) if (!this.narrow(constraint)) this.decide(constraint);
    }
  }

  private fitting({ occurrence, type }: Constraint): Instance[] {
    const open = occurrence.chosen ? [occurrence.chosen] : occurrence.instances;
    return open.filter((instance) => this.unifier.fits(type, instance.type(false)));
  }

  /** Whether the constraint is done with. */
  private narrow(constraint: Constraint): boolean {
    const fitting = this.fitting(constraint);
    if (fitting.length === 0) constraint.occurrence.mismatch(constraint.type, constraint.use);
    if (fitting.length === 1) this.commit(constraint, fitting[0]);
    return fitting.length < 2;
  }

  private decide(constraint: Constraint): void {
    const { occurrence, type } = constraint;
    if (occurrence.ambiguous) {
      // A constant such as 1 fits floats too, and is an integer if nothing says otherwise.
      for (const part of this.unifier.variablesOf([type])) if (part.sorts === NUMBER) this.unifier.unify(part, INT);
      if (this.narrow(constraint)) return;
      occurrence.ambiguous(this.fitting(constraint));
    }
    this.commit(constraint, this.fitting(constraint)[0]);
  }

  private commit({ occurrence, type }: Constraint, instance: Instance): void {
    if (!occurrence.chosen && !occurrence.flexible) {
      occurrence.chosen = instance;
      instance.choose?.();
    }
    this.unifier.unify(type, instance.type(true));
  }
}
