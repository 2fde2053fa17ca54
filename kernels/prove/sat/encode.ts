// Clauses for the graph's gates, made one gate at a time as queries reach them.
import { nodes } from '../graph';
import { tick } from '../host';
import { List } from '../memory';
import { addWatchLists, storeClause } from './clauses';
import {
  AND,
  addVariable,
  assign,
  FALSE,
  INPUT,
  MUX,
  NO_REASON,
  operands,
  PENDING,
  TRUE,
  values,
  variables,
  XOR,
} from './variables';

const MAX_AND_OPERANDS = 32;
const ENCODING_TICKS = 30;

/** The clause that `addClause` adds. */
export const draft = new List<i32>();
const unopened = new List<i32>();

/** The solver's literal for a literal of the graph. Variable 0 is the constant. */
export function literalOf(graphLiteral: i32): i32 {
  const node = nodes[graphLiteral >> 1];
  if (node.variable === 0 && graphLiteral > 1) {
    node.variable = addVariable(graphLiteral >> 1, node.fanin0 < 0 ? INPUT : PENDING);
    addWatchLists();
  }
  return 2 * node.variable + (graphLiteral & 1);
}

/** Adds `draft` at level 0, without its false and repeated literals. Returns false if none is left. */
export function addClause(): bool {
  let kept = 0;
  for (let i = 0; i < draft.length; i++) {
    const literal = draft[i];
    if (values[literal] === TRUE) return true;
    let needed = values[literal] !== FALSE;
    for (let k = 0; k < kept; k++) {
      if (draft[k] === (literal ^ 1)) return true;
      if (draft[k] === literal) needed = false;
    }
    if (needed) draft[kept++] = literal;
  }
  draft.length = kept;
  if (kept === 1) assign(draft[0], NO_REASON);
  if (kept > 1) storeClause(draft, 0);
  return kept > 0;
}

/** Gives a pending variable its gate. Returns false if the clauses have become contradictory. */
export function encodeGate(variable: i32): bool {
  const first = operands.length;
  const kind = findGate(variables[variable].node);
  for (let i = first; i < operands.length; i++) operands[i] = literalOf(operands[i]);
  const record = variables[variable];
  record.kind = kind;
  record.firstOperand = first;
  record.operandCount = <u8>(operands.length - first);
  tick(ENCODING_TICKS);
  const y = 2 * variable;
  if (kind === AND) return encodeAnd(y, first);
  const select = operands[first];
  const low = operands[operands.length - 1];
  const high = kind === XOR ? low ^ 1 : operands[first + 1];
  return (
    addThree(select ^ 1, high ^ 1, y) &&
    addThree(select ^ 1, high, y ^ 1) &&
    addThree(select, low ^ 1, y) &&
    addThree(select, low, y ^ 1) &&
    (kind === XOR || (addThree(high ^ 1, low ^ 1, y) && addThree(high, low, y ^ 1)))
  );
}

function encodeAnd(y: i32, first: i32): bool {
  for (let i = first; i < operands.length; i++) if (!addThree(y ^ 1, operands[i], 0)) return false;
  draft.length = 0;
  draft.push(y);
  for (let i = first; i < operands.length; i++) draft.push(operands[i] ^ 1);
  return addClause();
}

function addThree(a: i32, b: i32, c: i32): bool {
  draft.resize(3);
  draft[0] = a;
  draft[1] = b;
  draft[2] = c;
  return addClause();
}

/** Appends the graph's literals of the largest gate that ends at this AND node to `operands`, and returns its kind. */
function findGate(index: i32): u8 {
  const node = nodes[index];
  const select = selectOf(index);
  if (select >= 0) {
    const first = nodes[node.fanin0 >> 1];
    const second = nodes[node.fanin1 >> 1];
    const high = first.fanin0 ^ first.fanin1 ^ select ^ 1;
    const low = second.fanin0 ^ second.fanin1 ^ select;
    operands.push(select);
    if (high !== (low ^ 1)) operands.push(high);
    operands.push(low);
    return high === (low ^ 1) ? XOR : MUX;
  }
  const start = operands.length;
  unopened.push(node.fanin0);
  unopened.push(node.fanin1);
  while (unopened.length > 0) {
    const literal = unopened.pop();
    const inner = nodes[literal >> 1];
    const hidden = (literal & 1) === 0 && inner.fanin0 >= 0 && inner.fanouts === 1 && inner.variable === 0;
    if (hidden && operands.length - start + unopened.length + 2 <= MAX_AND_OPERANDS && selectOf(literal >> 1) < 0) {
      unopened.push(inner.fanin0);
      unopened.push(inner.fanin1);
    } else operands.push(literal);
  }
  return AND;
}

/** The literal s if the node is ¬(s·t)·¬(¬s·e), which is how a graph spells multiplexers and XORs; otherwise -1. */
function selectOf(index: i32): i32 {
  const node = nodes[index];
  if ((node.fanin0 & node.fanin1 & 1) === 0) return -1;
  const first = nodes[node.fanin0 >> 1];
  const second = nodes[node.fanin1 >> 1];
  if (first.fanin0 < 0 || second.fanin0 < 0) return -1;
  if ((first.fanin0 ^ 1) === second.fanin0 || (first.fanin0 ^ 1) === second.fanin1) return first.fanin0;
  if ((first.fanin1 ^ 1) === second.fanin0 || (first.fanin1 ^ 1) === second.fanin1) return first.fanin1;
  return -1;
}
