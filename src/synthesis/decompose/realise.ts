import { FALSE, TRUE } from '../../logic/aig.js';
import type { Bdd } from '../../logic/bdd/bdd.js';
import { bddSupport, bddValue, bottomUp } from '../../logic/bdd/inspect.js';
import type { Layers } from '../../logic/bdd/layers.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import { type Shape, setsFromInside } from './shape.js';

/** A bound set with its function, which is false where every variable is 0. */
export interface Subfunction {
  /** Its lowest variable, which stands for it in the block that it feeds. */
  readonly variable: number;
  readonly variables: readonly number[];
  readonly parts: readonly Subfunction[];
  /** Its function of the variables under it, which lasts only until the block that it feeds is made. */
  readonly whole: Edge;
  /** Its function of its parts, each read as its `variable`. */
  readonly local: Edge;
  /** Values of the other variables under which the output follows `variable`, or its complement. */
  readonly sensitising: Uint8Array;
  /** 1 if it is the complement of `variable` under those values. */
  readonly phase: number;
}

/**
 * Finds the function of each block of a shape, and composes them again. The result is undefined unless that gives
 * back `f`, so it proves that every set of the shape is a bound set. Every block's `local` is retained.
 */
export function realise(layers: Layers, f: Edge, shape: Shape): Subfunction | undefined {
  const { bdd } = layers;
  const done = new Map<Shape, Subfunction>();
  const subfunctionOf = (part: Shape): Subfunction => done.get(part) ?? leaf(layers, part as number);
  for (const set of setsFromInside(shape)) {
    const parts = set.map(subfunctionOf).sort((a, b) => a.variable - b.variable);
    const block = blockOf(bdd, f, parts);
    if (!block) return undefined;
    done.set(set, block);
    for (const part of parts) bdd.release(part.whole);
    bdd.tidy();
  }
  const root = subfunctionOf(shape);
  return root.whole === (f & ~1) ? root : undefined;
}

function leaf(layers: Layers, variable: number): Subfunction {
  const { bdd } = layers;
  const [state] = layers.states[bdd.levelOf[variable]];
  const sensitising = new Uint8Array(bdd.variables);
  layers.writePath(state, sensitising);
  // The node's two children are different functions: follow them down to where they part.
  for (let p = bdd.low(layers.value(state)), q = bdd.high(layers.value(state)); p > TRUE || q > TRUE; ) {
    const top = bdd.variableAt[Math.min(bdd.level(p), bdd.level(q))];
    sensitising[top] = Number(bdd.branch(p, top, 0) === bdd.branch(q, top, 0));
    p = bdd.branch(p, top, sensitising[top]);
    q = bdd.branch(q, top, sensitising[top]);
  }
  const whole = bdd.retain(bdd.variable(variable));
  return { variable, variables: [variable], parts: [], whole, local: whole, sensitising, phase: 0 };
}

/** The values of all variables but the parts' own, under which the output is this block's function of them. */
export function isolatingPattern(parts: readonly Subfunction[]): Uint8Array {
  const pattern = parts[0].sensitising.slice();
  for (const { variables, sensitising } of parts) {
    for (const variable of variables) pattern[variable] = sensitising[variable];
  }
  return pattern;
}

function blockOf(bdd: Bdd, f: Edge, parts: readonly Subfunction[]): Subfunction | undefined {
  const free = new Set(parts.map((part) => part.variable));
  const fixed: number[] = [];
  for (const [variable, value] of isolatingPattern(parts).entries()) {
    if (!free.has(variable)) fixed.push(2 * variable + 1 - value);
  }
  const isolated = bdd.restrict(f, bdd.cube(fixed));
  if (bddSupport(bdd, [isolated]).length < parts.length) return undefined;
  const local = substitute(bdd, isolated, parts, (part) => bdd.variable(part.variable) ^ part.phase) & ~1;
  const whole = substitute(bdd, local, parts, (part) => part.whole);
  const { variable, sensitising } = parts[0];
  const variables = parts.flatMap((part) => part.variables);
  const phase = bddValue(bdd, whole, sensitising);
  return { variable, variables, parts, whole: bdd.retain(whole), local: bdd.retain(local), sensitising, phase };
}

/** `f` with a function in place of each part's variable. */
function substitute(bdd: Bdd, f: Edge, parts: readonly Subfunction[], replacement: (part: Subfunction) => Edge): Edge {
  if (parts.every((part) => replacement(part) === bdd.variable(part.variable))) return f;
  const replacements: Edge[] = [];
  for (const part of parts) replacements[part.variable] = replacement(part);
  const results = new Map<number, Edge>();
  const resultOf = (g: Edge): Edge => (results.get(g >> 1) ?? FALSE) ^ (g & 1);
  for (const node of bottomUp(bdd, [f])) {
    const g = 2 * node;
    results.set(node, bdd.ite(replacements[bdd.top(g)], resultOf(bdd.high(g)), resultOf(bdd.low(g))));
  }
  return resultOf(f);
}
