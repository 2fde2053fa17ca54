import { type Net, NO_NET } from '../../../netlist/model.js';
import { UniqueNames } from '../../../netlist/unique-names.js';
import { type Declared, list, type NetNames } from './names.js';
import type { FhdlText } from './text.js';

function rangeOperands(range: Declared['range']): string[] {
  if (!range) return [];
  return [range.right === 0 && range.left > 0 ? `width=${range.left + 1}` : `range=(${range.left}, ${range.right})`];
}

/** The statements of one circuit. */
export class CircuitText {
  private readonly labels: UniqueNames = new UniqueNames();

  constructor(
    readonly out: FhdlText,
    readonly names: NetNames,
  ) {}

  /** Declares nets in order, with one statement for each run of the same width. */
  declare(opcode: string, nets: readonly Declared[]): void {
    let run: string[] = [];
    for (const [index, { text, range }] of nets.entries()) {
      run.push(text);
      const attributes = rangeOperands(range);
      if (index + 1 < nets.length && String(rangeOperands(nets[index + 1].range)) === String(attributes)) continue;
      this.out.statement(opcode, [...run, ...attributes]);
      run = [];
    }
  }

  /** Writes a gate, and returns the label that it got. */
  gate(
    opcode: string,
    inputs: readonly string[],
    outputs: readonly string[],
    attributes: readonly string[] = [],
    name?: string,
  ): string | undefined {
    const label = name === undefined ? undefined : this.labels.claim(name);
    this.out.statement(opcode, [list(inputs), list(outputs), ...attributes], label);
    return label;
  }

  /** A pin that rises when `net` does, or when it falls if it is `inverted`. */
  clock(net: Net, inverted: boolean): string {
    if (!inverted || net === NO_NET) return this.names.of(net);
    const inverse = this.names.fresh('inverted_clock');
    this.gate('not', [this.names.of(net)], [inverse]);
    return inverse;
  }
}
