import { FALSE, TRUE } from '../../logic/aig.js';
import type { Bdd } from '../../logic/bdd/bdd.js';
import { bddValue } from '../../logic/bdd/inspect.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { symmetryGroups } from '../../logic/bdd/symmetry.js';
import { tableFromRows, tableToHex } from '../../logic/truth-table.js';
import type { Subfunction } from './realise.js';
import type { Block, Operand } from './result.js';

/** The largest prime whose truth table is reported. */
const MAX_TABLE_OPERANDS = 12;

/** A subfunction, complemented if `inverted` is 1. */
export interface Signed {
  readonly part: Subfunction;
  readonly inverted: number;
}

/** A subfunction is its gate's function of `operands`, complemented if `inverted` is 1. */
export interface Gate {
  readonly source: Subfunction;
  readonly kind: Block['kind'];
  readonly operands: readonly Signed[];
  readonly inverted: number;
  readonly symmetric?: boolean;
}

export interface BlockList {
  readonly root: Operand;
  readonly blocks: Block[];
  /** The gate behind each block. */
  readonly gates: Gate[];
}

/** Names the kind of each block, merges adjacent ANDs and adjacent XORs, and lists the blocks from the root down. */
export function listBlocks(bdd: Bdd, root: Signed, inputNames: readonly string[]): BlockList {
  const known = new Map<Subfunction, Gate>();
  const gateOf = (part: Subfunction): Gate => {
    const gate =
      known.get(part) ?? asAnd(bdd, part, 0) ?? asAnd(bdd, part, 1) ?? asXor(bdd, part) ?? asPrime(bdd, part);
    known.set(part, gate);
    return gate;
  };
  const gates: Gate[] = [];
  const operandOf = ({ part, inverted }: Signed): Operand => {
    if (part.parts.length === 0) return { input: inputNames[part.variable], inverted: inverted === 1 };
    const gate = merged(gateOf(part), gateOf);
    return { block: gates.push(gate) - 1, inverted: inverted !== gate.inverted };
  };
  const top = operandOf(root);
  const blocks: Block[] = [];
  for (const gate of gates) {
    const block = { kind: gate.kind, size: gate.operands.length, operands: gate.operands.map(operandOf) };
    blocks.push(gate.kind === 'prime' ? { ...block, ...describePrime(bdd, gate) } : block);
  }
  return { root: top, blocks, gates };
}

function merged(gate: Gate, gateOf: (part: Subfunction) => Gate): Gate {
  if (gate.kind === 'prime') return gate;
  const operands: Signed[] = [];
  const pending = [...gate.operands];
  for (const operand of pending) {
    const inner = operand.part.parts.length > 0 ? gateOf(operand.part) : undefined;
    if (inner?.kind === gate.kind && inner.inverted === operand.inverted) pending.push(...inner.operands);
    else operands.push(operand);
  }
  return { ...gate, operands: operands.sort((a, b) => a.part.variable - b.part.variable) };
}

function signed({ parts }: Subfunction, invertedVariables: ReadonlySet<number>): Signed[] {
  return parts.map((part) => ({ part, inverted: Number(invertedVariables.has(part.variable)) }));
}

function asAnd(bdd: Bdd, source: Subfunction, inverted: number): Gate | undefined {
  const negative = new Set<number>();
  for (let f: Edge = source.local ^ inverted; f !== TRUE; f = bdd.low(f) | bdd.high(f)) {
    if (bdd.high(f) === FALSE) negative.add(bdd.top(f));
    else if (bdd.low(f) !== FALSE) return undefined;
  }
  return { source, kind: 'and', operands: signed(source, negative), inverted };
}

function asXor(bdd: Bdd, source: Subfunction): Gate | undefined {
  for (let f = source.local; f > TRUE; f = bdd.low(f)) if (bdd.high(f) !== (bdd.low(f) ^ 1)) return undefined;
  return { source, kind: 'xor', operands: signed(source, new Set()), inverted: 0 };
}

function asPrime(bdd: Bdd, source: Subfunction): Gate {
  const size = source.parts.length;
  const [group] = topPairSwaps(bdd, source.local) ? symmetryGroups(bdd, source.local) : [];
  const symmetric = group?.literals.length === size;
  const literals = symmetric ? group.literals : [];
  // Either of two complementary sets of inversions will do: take the smaller, or that which spares the first operand.
  const surplus = 2 * literals.filter((literal) => literal & 1).length - size;
  const flip = surplus === 0 ? Number(literals.includes(2 * source.variable + 1)) : Number(surplus > 0);
  const negative = new Set(literals.filter((literal) => (literal & 1) !== flip).map((literal) => literal >> 1));
  const pattern = new Uint8Array(bdd.variables).map((_, variable) => Number(negative.has(variable)));
  const inverted = bddValue(bdd, source.local, pattern);
  return { source, kind: 'prime', operands: signed(source, negative), inverted, symmetric };
}

/** Whether the two highest variables are symmetric, which is enough to rule out most primes. */
function topPairSwaps(bdd: Bdd, f: Edge): boolean {
  const [low, high] = [bdd.low(f), bdd.high(f)];
  const next = bdd.variableAt[Math.min(bdd.level(low), bdd.level(high))];
  return [0, 1].some((value) => bdd.branch(low, next, value) === bdd.branch(high, next, 1 - value));
}

function describePrime(bdd: Bdd, { source, operands, inverted, symmetric }: Gate): Partial<Block> {
  const pattern = new Uint8Array(bdd.variables);
  const valueWhere = (isTrue: (operand: number) => boolean): number => {
    for (let i = 0; i < operands.length; i++) {
      pattern[operands[i].part.variable] = Number(isTrue(i)) ^ operands[i].inverted;
    }
    return bddValue(bdd, source.local, pattern) ^ inverted;
  };
  const size = operands.length;
  const weights = symmetric && Array.from({ length: size + 1 }, (_, w) => w).filter((w) => valueWhere((i) => i < w));
  const table = size <= MAX_TABLE_OPERANDS && tableFromRows(size, (row) => valueWhere((i) => ((row >> i) & 1) === 1));
  return { symmetric, ...(weights && { weights }), ...(table && { table: tableToHex(table) }) };
}
