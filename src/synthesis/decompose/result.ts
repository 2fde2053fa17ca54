/** What feeds a block, or an output: an input of the circuit, or the block at an index of `blocks`. */
export type Operand =
  { readonly input: string; readonly inverted: boolean } | { readonly block: number; readonly inverted: boolean };

export interface Block {
  /** An OR is an `and` with its operands and its result inverted. A `prime` is any other function. */
  readonly kind: 'and' | 'xor' | 'prime';
  /** The number of operands. */
  readonly size: number;
  /** In the order of their first inputs. No two share an input. */
  readonly operands: readonly Operand[];
  /** For a prime: whether its operands, inverted as listed, can be permuted freely. */
  readonly symmetric?: boolean;
  /** For a symmetric prime: the numbers of true operands at which it is true. */
  readonly weights?: readonly number[];
  /** For a prime of at most 12 operands: its truth table in hexadecimal, the first operand being the lowest bit. */
  readonly table?: string;
}

export interface OutputDecomposition {
  readonly name: string;
  /** The inputs on which the output depends, in declared order. */
  readonly support: readonly string[];
  /** Each block comes before the blocks that feed it. */
  readonly blocks: readonly Block[];
  /** The output itself, or its value if it is constant. Absent when it is undecided. */
  readonly root?: Operand | 0 | 1;
  /** Why the output was not decomposed; its support and blocks are then empty. */
  readonly undecided?: string;
}

export interface Decomposition {
  /** Whether only groups of symmetric inputs were tried as blocks. */
  readonly restricted: boolean;
  readonly outputs: readonly OutputDecomposition[];
  /** The size of the largest prime block; 0 when there are only ANDs and XORs. */
  readonly largestPrime: number;
  /** The number of outputs that were not decomposed. */
  readonly undecided: number;
}

export function summariseOutputs(outputs: readonly OutputDecomposition[], restricted: boolean): Decomposition {
  const primes = outputs.flatMap(({ blocks }) => blocks.filter(({ kind }) => kind === 'prime'));
  return {
    restricted,
    outputs,
    largestPrime: primes.reduce((most, { size }) => Math.max(most, size), 0),
    undecided: outputs.filter(({ undecided }) => undecided).length,
  };
}
