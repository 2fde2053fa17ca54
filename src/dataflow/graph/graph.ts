import type { Diagnostic } from '../../base/errors.js';
import type { Source, Span } from '../../base/source.js';
import type { Operator } from '../runtime/operators.js';
import type { Literal, Shape } from '../runtime/values.js';

/** An output of a node in the same block. Only a switch has two: 0 for true and 1 for false. */
export interface Arc {
  readonly kind: 'arc';
  readonly node: number;
  readonly output: number;
}

/** An input: a token, or a value that is there without one. A node that has inputs has at least one arc. */
export type Operand =
  Arc | { readonly kind: 'literal'; readonly literal: Literal } | { readonly kind: 'constant'; readonly index: number };

/** What a node does. Its inputs, at most two, are given in brackets. */
export type Action =
  /** () An argument. In a procedure, 0 is the continuation, which also triggers the body. */
  | { readonly op: 'param'; readonly index: number }
  /** (a) or (a, b) An operator that the ALU evaluates. */
  | { readonly op: 'compute'; readonly operator: Operator }
  /** (a) or (a, b) An operator that takes memory from the heap. */
  | { readonly op: 'allocate'; readonly operator: Operator }
  /** (value, trigger) The value, once both are there. With `awaits` it closes a cycle of definitions. */
  | { readonly op: 'gate'; readonly awaits?: string }
  /** (signal, signal) A gate in a signal tree. */
  | { readonly op: 'join' }
  /** (value, predicate) Passes a value into one arm. */
  | { readonly op: 'switch'; readonly conditional: number }
  /** (from the true arm, from the false arm) Whichever comes. It is only a meeting of wires. */
  | { readonly op: 'merge'; readonly conditional: number }
  /** (address) The cell's value, once it has one. A take leaves the cell empty. */
  | { readonly op: 'fetch' | 'take' }
  /** (address, value) Fills an empty cell, and signals. */
  | { readonly op: 'store' | 'put' }
  /** (trigger) A new activation. For a loop the trigger is its bound; without `block` it is a ready closure. */
  | { readonly op: 'open'; readonly block?: number }
  /** (activation) The continuation of a call, whose `receive` nodes follow this one in order. */
  | { readonly op: 'link'; readonly receives: number }
  /** () A result of the call at node `link`. The last is its signal, which says that it has ended. */
  | { readonly op: 'receive'; readonly link: number; readonly index: number }
  /** (activation, value) An argument. It has no output, since the callee's signal vouches for it. */
  | { readonly op: 'send'; readonly index: number }
  /** (activation, value) Stores a loop constant, and then gives the activation. */
  | { readonly op: 'constant'; readonly index: number }
  /** (continuation, value) Sends a result, and gives the continuation. */
  | { readonly op: 'return'; readonly index: number }
  /** (predicate) Holds a loop's predicate until the bound lets this iteration go on. */
  | { readonly op: 'admit' }
  /** (value) Sends a parameter of the next iteration, and signals. */
  | { readonly op: 'next'; readonly index: number }
  /**
   * The root of the signal tree: nothing else is left of the activation, so it is released.
   * In a procedure, (continuation) signals the caller. In a loop, (signal, predicate) ends an iteration, and the last
   * one to end signals constant 0. In the entry block, (signal) tells nobody.
   */
  | { readonly op: 'finish' };

export interface Arm {
  readonly conditional: number;
  readonly side: boolean;
}

export type Node = Action & {
  readonly inputs: readonly Operand[];
  readonly span: Span;
  /** The innermost arm that holds it. A conditional's switches and merges lie outside its arms. */
  readonly arm?: Arm;
  /** The variable that it defines. */
  readonly name?: string;
};

export interface Conditional {
  readonly predicate: Arc;
  readonly arm?: Arm;
}

export interface LoopFacts {
  /**
   * Only a `given` bound is binding. The others are widened if the program can go on in no other way.
   * A `shared` one is a lane's part of the bound of a loop that is dealt out.
   */
  readonly limit: 'given' | 'shared' | 'default' | 'unbounded';
  /** How many loops of its function enclose it. */
  readonly depth: number;
  /** Whether its iterations go to the processors in turn. */
  readonly spread: boolean;
  /** Whether an iteration has a call, an inner loop or a long body, so that a wider bound pays. */
  readonly heavy: boolean;
  /** Whether it starts on the processor that opens it, which an enclosing loop has chosen already. */
  readonly stays?: boolean;
}

/**
 * A procedure, or one iteration of a loop. Nodes are in dependence order, but for the first input of a gate that
 * `awaits`. A loop's body is the true arm of the conditional on its `admit`, and its returns are the false arm.
 */
export interface Block {
  readonly name: string;
  /** The entry block takes the address at which to store the result, and then the arguments of `main`. */
  readonly kind: 'entry' | 'procedure' | 'loop';
  readonly span: Span;
  /** The node of each parameter. */
  readonly params: readonly number[];
  /** The names of a loop's constants, of which the first is its continuation. */
  readonly constants: readonly string[];
  /** How many values it returns before its signal. */
  readonly results: number;
  readonly nodes: readonly Node[];
  readonly conditionals: readonly Conditional[];
  readonly loop?: LoopFacts;
}

/** A compiled Id program. Block 0 is the entry. */
export interface Graph {
  readonly source: Source;
  readonly blocks: readonly Block[];
  readonly shapes: readonly Shape[];
  /** How many arguments `main` takes. */
  readonly arity: number;
  /** What the compiler doubts, such as parts that do not type-check. */
  readonly warnings: readonly Diagnostic[];
}

interface Consumer {
  readonly node: number;
  readonly input: number;
}

/** For each node and each of its two outputs, the inputs that get its token. Merges are seen through. */
export function consumersOf(block: Block): Consumer[][][] {
  const consumers = block.nodes.map((): Consumer[][] => [[], []]);
  const connect = (operand: Operand, consumer: Consumer): void => {
    if (operand.kind !== 'arc') return;
    const source = block.nodes[operand.node];
    if (source.op === 'merge') for (const arm of source.inputs) connect(arm, consumer);
    else consumers[operand.node][operand.output].push(consumer);
  };
  for (const [node, { op, inputs }] of block.nodes.entries()) {
    if (op !== 'merge') for (const [input, operand] of inputs.entries()) connect(operand, { node, input });
  }
  return consumers;
}

/** Whether two tokens must meet at the node. */
export function isDyadic({ op, inputs }: Node): boolean {
  return op !== 'merge' && inputs.length === 2 && inputs.every((operand) => operand.kind === 'arc');
}
