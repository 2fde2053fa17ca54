// From an assignment of the window to the few inputs that force the assumptions.
import { tick } from '../host';
import { List } from '../memory';
import { AND, FALSE, FRONTIER, INPUT, isAssigned, MUX, operands, TRUE, values, variables } from './variables';
import { seeds } from './window';

/** The graph's literals of those inputs, each true in the model. */
export const model = new List<i32>();
const reached = new List<i32>();

/**
 * Walks down from the literals of both lists, through the operands that explain each value. The frontier variables
 * that it meets become seeds, and the model is whole if there is none. Without constraints, a value at level 0 holds
 * on every pattern and needs no explaining.
 */
export function traceModel(assumptions: List<i32>, constrained: List<i32>): bool {
  model.length = 0;
  for (let i = 0; i < assumptions.length; i++) reach(assumptions[i]);
  for (let i = 0; i < constrained.length; i++) reach(constrained[i]);
  for (let next = 0; next < reached.length; next++) {
    const index = reached[next];
    const variable = variables[index];
    if (index === 0 || (variable.level === 0 && constrained.length === 0)) continue;
    const literals = operands.from(variable.firstOperand);
    if (variable.place === FRONTIER) seeds.push(index);
    else if (variable.kind === INPUT) model.push(2 * variable.node + <i32>(values[2 * index] === FALSE));
    else if (variable.kind === MUX) {
      reach(literals[0]);
      reach(literals[values[literals[0]] === TRUE ? 1 : 2]);
    } else if (variable.kind === AND && values[2 * index] === FALSE) reach(controllingOperand(index));
    else for (let i = 0; i < <i32>variable.operandCount; i++) reach(literals[i]);
  }
  tick(2 * reached.length);
  while (reached.length > 0) variables[reached.pop()].mark = 0;
  return seeds.length === 0;
}

/** A false operand: one that is reached already if there is one, else the one assigned at the lowest level. */
function controllingOperand(gate: i32): i32 {
  const variable = variables[gate];
  let best = -1;
  for (let i = 0; i < <i32>variable.operandCount; i++) {
    const literal = operands[variable.firstOperand + i];
    if (values[literal] !== FALSE) continue;
    if (variables[literal >> 1].mark !== 0) return literal;
    if (best < 0 || variables[literal >> 1].level < variables[best >> 1].level) best = literal;
  }
  return best;
}

function reach(literal: i32): void {
  // An unexplained value is a fault in the solver, and must not pass for a model.
  if (literal < 0 || !isAssigned(literal)) unreachable();
  if (variables[literal >> 1].mark !== 0) return;
  variables[literal >> 1].mark = 1;
  reached.push(literal >> 1);
}
