import { Aig, type Literal } from '../../logic/aig.js';
import { ConeWalker } from '../../logic/cone.js';
import { lowerGates } from '../../netlist/gate-logic.js';
import { stateNames } from '../../netlist/lower.js';
import type { Design, Netlist } from '../../netlist/model.js';
import type { WriteOptions } from '../format.js';
import { legalPortNames } from '../legal-names.js';
import { singleClockNetlist, Target } from '../simplify.js';
import { TextBuilder } from '../text-builder.js';

/** A netlist in AIGER's numbering: inputs, then latches, then the AND gates that something needs. */
interface Numbered {
  readonly netlist: Netlist;
  readonly aig: Aig;
  readonly outputs: readonly Literal[];
  readonly nextStates: readonly Literal[];
  readonly symbols: string;
}

function legalise(name: string): string {
  return name.replace(/\p{Cc}|^\s|\s$|^$/gu, '_');
}

function symbolTable(netlist: Netlist, target: Target): string {
  const out = new TextBuilder();
  const { inputs, outputs } = netlist;
  const sources = legalPortNames([...inputs.map(({ name }) => name), ...stateNames(netlist)], legalise, target);
  for (const [i, name] of sources.entries())
    out.line(i < inputs.length ? `i${i} ${name}` : `l${i - inputs.length} ${name}`);
  const outputNames = outputs.map(({ name }) => name);
  for (const [i, name] of legalPortNames(outputNames, legalise, target).entries()) out.line(`o${i} ${name}`);
  return out.text();
}

function numbered(design: Design, options: WriteOptions): Numbered {
  const target = new Target('AIGER', options);
  const netlist = singleClockNetlist(design, target);
  const whole = new Aig(netlist.netCount);
  const literals = new Int32Array(netlist.netCount);
  for (const { net } of netlist.inputs) literals[net] = whole.addInput();
  for (const { q } of netlist.registers) literals[q] = whole.addInput();
  lowerGates(whole, netlist, literals);
  const aig = new Aig(whole.size);
  while (aig.inputs.length < whole.inputs.length) aig.addInput();
  const sinks = [...netlist.outputs.map(({ net }) => literals[net]), ...netlist.registers.map(({ d }) => literals[d])];
  const outputs = new ConeWalker(whole).copy(sinks, aig, (position) => aig.inputs[position]);
  const nextStates = outputs.splice(netlist.outputs.length);
  return { netlist, aig, outputs, nextStates, symbols: symbolTable(netlist, target) };
}

/** Everything before the AND gates. State without a declared value starts at 0, as it does in simulation. */
function opening({ netlist, aig, outputs, nextStates }: Numbered, form: 'aag' | 'aig'): TextBuilder {
  const out = new TextBuilder();
  const { length } = netlist.inputs;
  out.line(`${form} ${aig.size - 1} ${length} ${nextStates.length} ${outputs.length} ${aig.andCount}`);
  if (form === 'aag') for (const input of aig.inputs.slice(0, length)) out.line(`${input}`);
  for (const [i, next] of nextStates.entries()) {
    out.line(`${form === 'aag' ? `${aig.inputs[length + i]} ` : ''}${next}${netlist.registers[i].initial ? ' 1' : ''}`);
  }
  for (const output of outputs) out.line(`${output}`);
  return out;
}

export function writeAsciiAiger(design: Design, options: WriteOptions): string {
  const graph = numbered(design, options);
  const { inputs, size, fanin0, fanin1 } = graph.aig;
  const out = opening(graph, 'aag');
  for (let node = inputs.length + 1; node < size; node++) out.line(`${2 * node} ${fanin1[node]} ${fanin0[node]}`);
  return out.text() + graph.symbols;
}

export function writeBinaryAiger(design: Design, options: WriteOptions): Uint8Array {
  const graph = numbered(design, options);
  const { inputs, size, fanin0, fanin1 } = graph.aig;
  const head = new TextEncoder().encode(opening(graph, 'aig').text());
  const tail = new TextEncoder().encode(graph.symbols);
  const bytes = new Uint8Array(head.length + 10 * size + tail.length);
  bytes.set(head);
  let at = head.length;
  const delta = (value: number): void => {
    let rest = value;
    for (; rest > 127; rest >>>= 7) bytes[at++] = rest | 128;
    bytes[at++] = rest;
  };
  for (let node = inputs.length + 1; node < size; node++) {
    delta(2 * node - fanin1[node]);
    delta(fanin1[node] - fanin0[node]);
  }
  bytes.set(tail, at);
  return bytes.slice(0, at + tail.length);
}
