import type { Span } from '../../base/source.js';
import type { Action, Arc, Arm, Conditional, Node, Operand } from '../graph/graph.js';
import type { Value } from './ir.js';

/** A node whose inputs may still change. */
export type Draft = Action & Omit<Node, 'inputs' | 'op'> & { inputs: Operand[] };

export interface BlockDraft {
  readonly nodes: Draft[];
  readonly conditionals: Conditional[];
}

const HAS_NO_OUTPUT: readonly Action['op'][] = ['send', 'finish'];

/**
 * The top level of a block, or one arm of a conditional. It knows which outputs nothing has used yet: joining them
 * all gives a signal that comes only when no token is left in the region.
 */
export class Region {
  private readonly operands: Map<Value, Operand> = new Map();
  /** Values that steps still to come will define, with the gate that stands in for one that is used early. */
  private readonly promised: Map<Value, { span: Span; gate?: Draft }> = new Map();
  private readonly unused: Set<Arc> = new Set();

  constructor(
    readonly block: BlockDraft,
    /** A token that comes once in every activation of the region. */
    readonly trigger: () => Arc,
    readonly arm?: Arm,
    private readonly imported?: (value: Value) => Operand,
  ) {}

  get isClean(): boolean {
    return this.unused.size === 0;
  }

  /** Adds a node as it is given, and returns its first output. */
  place(action: Action, inputs: Operand[], span: Span, name?: string): Arc {
    for (const input of inputs) this.use(input);
    const node = this.block.nodes.push({ ...action, inputs, span, arm: this.arm, name }) - 1;
    const output: Arc = { kind: 'arc', node, output: 0 };
    if (!HAS_NO_OUTPUT.includes(action.op)) this.unused.add(output);
    return output;
  }

  /** Adds a node, making a token of its first input if it would otherwise get none. */
  add(action: Action, [first, ...rest]: Operand[], span: Span, name?: string): Arc {
    const fires = rest.some(({ kind }) => kind === 'arc');
    return this.place(action, [fires ? first : this.token(first, span), ...rest], span, name);
  }

  token(operand: Operand, span: Span): Arc {
    return operand.kind === 'arc' ? operand : this.place({ op: 'gate' }, [operand, this.trigger()], span);
  }

  use(operand: Operand): void {
    if (operand.kind === 'arc') this.unused.delete(operand);
  }

  /** Notes an output that enters this region, or that the signal must wait for even though it is used. */
  watch(arc: Arc): Arc {
    this.unused.add(arc);
    return arc;
  }

  promise(value: Value, span: Span): void {
    this.promised.set(value, { span });
  }

  define(value: Value, operand: Operand): void {
    const gate = this.promised.get(value)?.gate;
    this.promised.delete(value);
    if (!gate) this.operands.set(value, operand);
    else {
      gate.inputs[0] = operand;
      this.use(operand);
    }
  }

  operand(given: Value): Operand {
    const value = given.resolved;
    if (value.literal) return { kind: 'literal', literal: value.literal };
    const operand = this.operands.get(value) ?? this.standIn(value) ?? this.imported?.(value);
    if (!operand) throw new Error(`the value ${value.name ?? ''} is out of scope`);
    this.operands.set(value, operand);
    return operand;
  }

  /** A balanced tree of joins, which passes on the value of the first signal. */
  join(signals: readonly Arc[], span: Span): Arc {
    if (signals.length === 1) return signals[0];
    const half = signals.length >> 1;
    return this.place(
      { op: 'join' },
      [this.join(signals.slice(0, half), span), this.join(signals.slice(half), span)],
      span,
    );
  }

  /** Joins every unused output, and `first`, whose value the signal carries. */
  signal(span: Span, first?: Arc): Arc {
    const signals = new Set(first ? [first, ...this.unused] : this.unused);
    return signals.size > 0 ? this.join([...signals], span) : this.trigger();
  }

  /** Closes a cycle. A cycle can use up all its own outputs, so the signal has to watch it. */
  private standIn(value: Value): Arc | undefined {
    const promise = this.promised.get(value);
    if (!promise) return undefined;
    const trigger = this.trigger();
    const awaits = value.name ? `'${value.name}'` : 'a value';
    const output = this.place({ op: 'gate', awaits }, [trigger, trigger], promise.span, value.name);
    promise.gate = this.block.nodes[output.node];
    this.watch({ ...output });
    return output;
  }
}

/** The two arms of a conditional, and the switches that feed them. */
export class Branch {
  readonly arms: readonly Region[];
  private readonly conditional: number;
  private readonly switches: Map<Arc, Arc[]> = new Map();

  constructor(
    private readonly outer: Region,
    predicate: Arc,
    private readonly span: Span,
  ) {
    const conditional = outer.block.conditionals.push({ predicate, arm: outer.arm }) - 1;
    this.conditional = conditional;
    this.arms = [true, false].map((side, output) => {
      const imported = (value: Value): Operand => {
        const operand = outer.operand(value);
        return operand.kind === 'arc' ? this.switched(operand, predicate, value.name)[output] : operand;
      };
      return new Region(
        outer.block,
        () => this.switched(predicate, predicate)[output],
        { conditional, side },
        imported,
      );
    });
  }

  /** Brings one token from each arm together. */
  merge(tokens: readonly Arc[], name?: string): Arc {
    for (const [i, token] of tokens.entries()) this.arms[i].use(token);
    return this.outer.place({ op: 'merge', conditional: this.conditional }, [...tokens], this.span, name);
  }

  private switched(arc: Arc, predicate: Arc, name?: string): Arc[] {
    const known = this.switches.get(arc);
    if (known) return known;
    const first = this.outer.place({ op: 'switch', conditional: this.conditional }, [arc, predicate], this.span, name);
    this.outer.use(first);
    const outputs = this.arms.map((arm, output) => arm.watch({ ...first, output }));
    this.switches.set(arc, outputs);
    return outputs;
  }
}
