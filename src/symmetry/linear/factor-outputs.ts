import { formatMatrix, formatVector } from '../../algebra/gf2/matrix.js';
import { Budget, type SearchOptions, WORK_PER_SECOND } from '../../base/budget.js';
import type { Circuit } from '../../logic/circuit.js';
import { type Factored, factorGreedily, factorTable } from './factor-table.js';
import { eachNarrowOutput, type NamedTable, type OutputOptions, type PerOutput } from './narrow-outputs.js';

/** An output as f(y), where y = v·`matrix` ⊕ `invert` and v is the row vector of `inputs`. */
export interface LinearOutput extends Pick<Factored, 'classes' | 'method' | 'optimal' | 'undecided'> {
  readonly name: string;
  readonly inputs: readonly string[];
  /** Rows of 0s and 1s. */
  readonly matrix: readonly string[];
  readonly invert: string;
  /** One class holds all the positions of y. */
  readonly total: boolean;
  /** f over the weights of the classes, the first class counting fastest: `0`, `1`, or `-` for a don't-care. */
  readonly table: string;
}

export interface LinearOptions extends OutputOptions, Pick<SearchOptions, 'work' | 'stats'> {
  /**
   * Seconds for the complete search. By default it always finishes up to six inputs. Wider outputs share ten seconds
   * for deciding total symmetry, and about two seconds' work for improving partial symmetry.
   */
  readonly timeout?: number;
  /** Run the hyperlinear algorithm alone. */
  readonly greedy?: boolean;
  /** Whether positions of y may be inverted. Default true. */
  readonly invert?: boolean;
}

export const DEFAULT_SEARCH_SECONDS = 10;
const DEFAULT_IMPROVING_SECONDS = 2;
/** Up to this many inputs, the complete search always ends soon. */
export const ALWAYS_COMPLETE_INPUTS = 6;

const CELL_CODES: Uint8Array = new TextEncoder().encode('01-');

export function describeFactorisation({ name, inputs }: NamedTable, factored: Factored): LinearOutput {
  const { matrix, invert, classes, states, method, optimal, undecided } = factored;
  return {
    name,
    inputs,
    matrix: formatMatrix(matrix),
    invert: formatVector(invert, inputs.length),
    classes,
    total: classes.length <= 1,
    table: new TextDecoder().decode(states.map((cell) => CELL_CODES[cell])),
    method,
    optimal,
    undecided,
  };
}

/** Factors each output as f(vT ⊕ c), with f as symmetric as can be found. Every factorisation is verified. */
export function factorOutputs(circuit: Circuit, options: LinearOptions = {}): PerOutput<LinearOutput> {
  const { timeout, work, stats, greedy = false, invert: affine = true } = options;
  const limited = timeout !== undefined || work !== undefined;
  const budget = Budget.of({ timeout: limited ? timeout : DEFAULT_SEARCH_SECONDS, work, stats });
  const improving = budget.part(work ?? (timeout ?? DEFAULT_IMPROVING_SECONDS) * WORK_PER_SECOND);
  const unlimited = Budget.of({ stats: budget.stats });
  return eachNarrowOutput(circuit, options, (output, left) => {
    if (greedy)
      return describeFactorisation(
        output,
        budget.stats.measure('hyperlinear', () => factorGreedily(output.table, affine)),
      );
    const small = output.inputs.length <= ALWAYS_COMPLETE_INPUTS;
    const forTotal = small && !limited ? unlimited : budget;
    // Half a fair share, which keeps work in hand for later outputs that may be totally symmetric.
    const forBest = small ? forTotal : improving.part(improving.workLeft / (2 * left - 1));
    return describeFactorisation(output, factorTable(output.table, { affine, forTotal, forBest }));
  });
}
