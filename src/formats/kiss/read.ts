import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { counted } from '../../base/text.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { checkLimit } from '../../netlist/limits.js';
import { type CubeTable, type Design, designOf, GateKind } from '../../netlist/model.js';
import { UniqueNames } from '../../netlist/unique-names.js';
import type { Input } from '../format.js';
import { Lines } from '../lines.js';
import { checkConflicts } from '../table/conflicts.js';
import { addOutput } from '../table/design.js';
import { portNames } from '../table/port-names.js';
import { type Machine, readMachine } from './machine.js';

/** The states in the order in which the table first names them, except that the reset state comes first. */
function statesOf({ headers, transitions }: Machine, warnings: Diagnostic[]): string[] {
  const named = new Set(transitions.flatMap(({ from, to }) => [from ?? [], to ?? []].flat()));
  const reset = headers.get('.r');
  const first = reset?.words.join(' ') ?? transitions.find(({ from }) => from !== undefined)?.from;
  if (first !== undefined && !named.has(first)) {
    throw new GatefoldError(`the table has no state '${first}'`, { span: reset?.span, hint: didYouMean(first, named) });
  }
  const stated = headers.get('.s');
  if (stated && Number(stated.words[0]) !== named.size) {
    const message = `.s promises ${counted(Number(stated.words[0]), 'state')}, but the table names ${named.size}`;
    warnings.push({ severity: 'warning', message, span: stated.span, hint: 'look for a misspelt state' });
  }
  return [...new Set([first ?? [], ...named].flat())];
}

/** The code of each state, highest bit first: as `.code` gives it, or else its number. */
function codesOf({ codes }: Machine, states: readonly string[]): Map<string, string> {
  const [sample] = codes.values();
  const width = Math.max(1, Math.ceil(Math.log2(states.length)));
  if (!sample) return new Map(states.map((state, index) => [state, index.toString(2).padStart(width, '0')]));
  const taken = new Set<string>();
  const codeOf = (state: string): string => {
    const { bits, span } = codes.get(state) ?? { bits: '', span: sample.span };
    if (bits.length === sample.bits.length && taken.size < taken.add(bits).size) return bits;
    throw new GatefoldError(`the state '${state}' needs a code of its own, of ${counted(sample.bits.length, 'bit')}`, {
      span,
    });
  };
  return new Map(states.map((state) => [state, codeOf(state)]));
}

/** Reads a KISS2 state table as logic and flip-flops. Where it gives no next state, the machine stays as it is. */
export function readKiss(input: Input): Design {
  const source = input.source();
  const machine = readMachine(new Lines(source));
  const { headers, transitions } = machine;
  const warnings: Diagnostic[] = [];
  const inputs = portNames('x', transitions[0].inputs.length, headers.get('.ilb'), warnings);
  const outputs = portNames('z', transitions[0].outputs.length, headers.get('.ob'), warnings);
  const codes = codesOf(machine, statesOf(machine, warnings));
  const [start = '0'] = codes.values();
  const bits = (state: string | undefined, open: string): string => codes.get(state ?? '') ?? open.repeat(start.length);
  checkLimit('gate inputs', (inputs.length + start.length) * (outputs.length + start.length), transitions[0].span);

  const builder = new ModuleBuilder(input.stem, source);
  const bus = {
    name: new UniqueNames([...inputs, ...outputs]).claim('state'),
    range: { left: start.length - 1, right: 0 },
  };
  const inputNets = inputs.map((name) => builder.port('input', name)[0]);
  const state = builder.busNets(bus.name, bus.range);
  builder.buses.push({ ...bus, nets: state });
  const stateNames = state.map((_, i) => `${bus.name}[${bus.range.left - i}]`);
  const table: CubeTable = {
    inputs: [...inputs, ...stateNames],
    outputs: [...outputs, ...stateNames.map((name) => `${name}.next`)],
    unlisted: '-',
    rows: transitions.map((row) => ({
      inputs: row.inputs + bits(row.from, '-'),
      outputs: row.outputs.replaceAll('-', '~') + bits(row.to, '~'),
    })),
  };
  checkConflicts(table, (row) => transitions[row].span);
  for (const index of table.outputs.keys()) {
    const bit = index - outputs.length;
    const { net, dontCare } = addOutput(builder, table, index, [...inputNets, ...state]);
    if (bit < 0) builder.addPort({ name: outputs[index], direction: 'output', nets: [net], dontCares: dontCare });
    else {
      const d = builder.compute(GateKind.Mux, [...(dontCare ?? [builder.constant(0)]), state[bit], net]);
      builder.register({ d, q: state[bit], initial: start[bit] === '1' ? 1 : 0 });
    }
  }
  return { ...designOf(builder.finish()), warnings };
}
