import type { Graph } from '../graph/graph.js';
import { Layout } from '../quanta/layout.js';
import { frameKind } from '../quanta/manager.js';
import { partition } from '../quanta/partition.js';
import type { Method, Plan } from '../quanta/plan.js';
import type { Shape } from '../runtime/values.js';
import { isDraft, type Label, type Variable } from './draft.js';
import { generate } from './generate.js';
import { type CodeBlock, type HybridCode, type Instruction, Mode, Opcode, type Place, place } from './instructions.js';
import { assignRegisters } from './registers.js';

/** Joins the blocks into one program, giving each variable its place and each label its address. */
class Linker implements HybridCode {
  readonly instructions: Instruction[] = [];
  readonly blocks: CodeBlock[];
  readonly quanta: Map<number, bigint> = new Map();

  readonly shapes: readonly Shape[];

  constructor(
    readonly graph: Graph,
    readonly method: Method,
  ) {
    this.shapes = graph.shapes;
    this.blocks = partition(graph, method).map((plan, number) => this.add(plan, number));
  }

  private add(plan: Plan, number: number): CodeBlock {
    const { block, definitions } = plan;
    const entry = this.instructions.length;
    const lines = generate(this.graph, plan);
    const addresses = new Map<Label, number>();
    let address = entry;
    for (const line of lines) {
      if (isDraft(line)) address++;
      else addresses.set(line, address);
      if (!isDraft(line) && line.set) this.quanta.set(address, line.set);
    }
    const drafts = lines.filter(isDraft);
    const layout = new Layout(block);
    const isSent = (value: number): boolean =>
      block.nodes[value].op === 'param' || definitions[value].how === 'message';
    const registers = assignRegisters(drafts, (variable) => variable >= block.nodes.length || isSent(variable));
    const locate = (operand: Place | Variable): Place => {
      if (!('variable' in operand)) return operand;
      const register = registers.get(operand.variable);
      if (register !== undefined) return place(Mode.register, register);
      return place(operand.waits ? Mode.suspensive : Mode.frame, layout.slotOf(operand.variable));
    };
    for (const { opcode, to, a, b, n, target, stops, node, class: kind } of drafts) {
      const argument = opcode === Opcode.link ? layout.slotOf(node + 1) : ((target && addresses.get(target)) ?? n);
      const origin = { span: block.nodes[node].span, node: { block: number, node } };
      this.instructions.push({
        opcode,
        to: locate(to),
        a: locate(a),
        b: locate(b),
        n: argument,
        stops,
        class: kind,
        origin,
      });
    }
    return { name: block.name, kind: block.kind, entry, ...frameKind(block, layout.size) };
  }
}

/** Compiles a graph to the parallel machine language. */
export function translate(graph: Graph, method: Method = 'dependence-sets'): HybridCode {
  return new Linker(graph, method);
}
