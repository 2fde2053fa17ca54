import { FALSE } from '../aig.js';
import type { AdderGraph } from './adder-graph.js';
import type { Signatures } from './signatures.js';
import { narrowTables } from './tails.js';

/**
 * Knows pairs of nodes that are never true together, so that a product with both can be dropped as it is made: the
 * selects of a Booth row, and the sum and carry of a half adder. Such products would cancel in the end, but can
 * outnumber the real terms many times before they do.
 */
export class Exclusions {
  private readonly known: Map<number, boolean> = new Map();

  constructor(
    private readonly graph: AdderGraph,
    private readonly signatures: Signatures,
  ) {}

  /** Whether some node of `these` excludes one of `those`. */
  between(these: readonly number[], those: readonly number[]): boolean {
    for (const a of these) for (const b of those) if (this.holds(a, b)) return true;
    return false;
  }

  private holds(a: number, b: number): boolean {
    const { graph, signatures } = this;
    if (a === b || a >= graph.originals || b >= graph.originals) return false;
    for (let i = 0; i < signatures.words; i++) if (signatures.word(2 * a, i) & signatures.word(2 * b, i)) return false;
    const key = Math.min(a, b) * graph.originals + Math.max(a, b);
    let holds = this.known.get(key);
    if (holds === undefined) {
      const operands = [a, b].flatMap((node) => graph.operands(node).map((operand) => operand >> 1));
      const isInput = (node: number): boolean => graph.aig.isInput(node);
      const isOperand = (node: number): boolean =>
        isInput(node) || (node !== a && node !== b && operands.includes(node));
      holds = [isOperand, isInput].some((isLeaf) => {
        const tables = narrowTables(graph, [a, b], isLeaf)?.tables;
        return tables !== undefined && (tables[0] & tables[1]) === FALSE;
      });
      this.known.set(key, holds);
    }
    return holds;
  }
}
