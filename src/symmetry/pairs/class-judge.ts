import type { Budget } from '../../base/budget.js';
import { FALSE } from '../../logic/aig.js';
import type { Bdd } from '../../logic/bdd/bdd.js';
import { type BuiltBdd, buildBdd } from '../../logic/bdd/from-aig.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import type { Cone } from '../../logic/cone.js';
import { withinLimits } from './diagrams.js';
import type { Admission, Member } from './groups.js';

const NODE_LIMIT: number = 2 ** 23;

/** The function with two inputs exchanged, and both inverted as well if their phases differ. */
function exchange(bdd: Bdd, f: Edge, x: Member, y: Member): Edge {
  const phase = Number(x.inverted !== y.inverted);
  const at = (xValue: number, yValue: number): Edge =>
    bdd.cofactor(bdd.cofactor(f, x.input, yValue ^ phase), y.input, xValue ^ phase);
  const whenX = (xValue: number): Edge => bdd.ite(bdd.variable(y.input), at(xValue, 1), at(xValue, 0));
  return bdd.ite(bdd.variable(x.input), whenX(1), whenX(0));
}

/**
 * Judges whole classes of an output with don't-cares. Pairs are not enough there: 1100 and 0011 may differ while
 * every row one swap away from them is unspecified. Classes hold together exactly when the ON-set, closed under all
 * their permutations, still misses the OFF-set.
 */
export class ClassJudge {
  /** The number of admissions refused for want of time or memory. */
  undecided = 0;
  private built: BuiltBdd | 'too large' | undefined;

  /** `cone` gives the cone of the output's value and care; it is called only if a class needs judging. */
  constructor(
    private readonly cone: () => Cone,
    private readonly budget: Budget,
  ) {}

  /** Starts a new set of classes. */
  begin(): Admission {
    let firstPair: readonly Member[] | undefined;
    let closed: Edge | undefined;
    return (group, newcomer) => {
      const pair = firstPair;
      firstPair ??= [group[0], newcomer];
      // A first pair is proved already, so it needs no diagram until something is to hold beside it.
      if (!pair) return true;
      const verdict = withinLimits(() => {
        const built = this.diagram();
        if (!built) return undefined;
        const { bdd, roots } = built;
        const [on, off] = roots;
        closed ??= widen(bdd, on, [pair[0]], pair[1]);
        const wider = widen(bdd, closed, group, newcomer);
        const holds = bdd.and(wider, off) === FALSE;
        bdd.release(holds ? closed : wider);
        if (holds) closed = wider;
        if (bdd.size > NODE_LIMIT / 4) bdd.collect();
        return holds;
      });
      if (verdict === undefined) this.undecided++;
      return verdict ?? false;
    };
  }

  /** The ON-set and the OFF-set. */
  private diagram(): BuiltBdd | undefined {
    if (!this.built) {
      const { aig, roots } = this.cone();
      const [value, care] = roots;
      const sets = [aig.and(value, care), aig.and(value ^ 1, care)];
      this.built =
        withinLimits(() => buildBdd(aig, sets, { nodeLimit: NODE_LIMIT, budget: this.budget })) ?? 'too large';
    }
    return this.built === 'too large' ? undefined : this.built;
  }
}

/** Closes a set, already closed under a group's permutations, under those that move a newcomer too. It is retained. */
function widen(bdd: Bdd, set: Edge, group: readonly Member[], newcomer: Member): Edge {
  return bdd.retain(group.reduce((union, member) => bdd.or(union, exchange(bdd, set, member, newcomer)), set));
}
