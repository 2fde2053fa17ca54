import { ModuleBuilder } from '../../netlist/builder.js';
import { type Cover, type Design, designOf, GateKind, type Net, NO_NET } from '../../netlist/model.js';
import type { Input } from '../format.js';
import { namesOf } from './names.js';
import { type AigerFile, parseAiger } from './parse.js';

/** An AND gate for each way to invert its inputs: the first counts 1, the second 2. */
const ANDS: readonly Cover[] = ['11', '01', '10', '00'].map((cube) => ({ cubes: [cube], value: 1 }));

/** Reports a literal that nothing defines, which only the ASCII form can hold. */
function checkDefined({ scanner, variables, inputs, latches, outputs, ands }: AigerFile): void {
  const known = new Uint8Array(variables + 1);
  known[0] = 1;
  const define = (literal: number, offset: number): void => {
    if (known[literal >> 1]++) throw scanner.error(`literal ${literal} is defined twice`, undefined, offset);
  };
  const use = (literal: number, offset: number): void => {
    if (!known[literal >> 1]) throw scanner.error(`nothing defines literal ${literal & ~1}`, undefined, offset);
  };
  for (const { literal, offset } of [...inputs, ...latches]) define(literal, offset);
  for (let at = 0; at < ands.length; at += 4) define(ands[at], ands[at + 3]);
  for (const { next, offset } of latches) use(next, offset);
  for (const { literal, offset } of outputs) use(literal, offset);
  for (let at = 0; at < ands.length; at += 4) {
    use(ands[at + 1], ands[at + 3]);
    use(ands[at + 2], ands[at + 3]);
  }
}

/** Reads AIGER. Properties and constraints become outputs. */
export function readAiger(input: Input): Design {
  const file = parseAiger(input);
  const { scanner, ands } = file;
  if (scanner.source) checkDefined(file);
  const builder = new ModuleBuilder(input.stem, scanner.source);
  const nets = new Int32Array(2 * file.variables + 2).fill(NO_NET);
  const netOf = (literal: number): Net => {
    if (nets[literal] !== NO_NET) return nets[literal];
    if (literal < 2) nets[literal] = builder.constant(literal ? 1 : 0);
    else nets[literal] = literal & 1 ? builder.compute(GateKind.Not, [netOf(literal ^ 1)]) : builder.newNet();
    return nets[literal];
  };

  const names = namesOf(file);
  for (const [index, { literal }] of [...file.inputs, ...file.latches].entries()) {
    const name = names.sources[index];
    nets[literal] = builder.newNet(name);
    if (index < file.inputs.length) builder.addPort({ name, direction: 'input', nets: [nets[literal]] });
  }

  const pair = [NO_NET, NO_NET];
  for (let at = 0; at < ands.length; at += 4) {
    builder.offset = ands[at + 3];
    pair[0] = netOf(ands[at + 1] & ~1);
    pair[1] = netOf(ands[at + 2] & ~1);
    builder.cover(ANDS[(ands[at + 1] & 1) + 2 * (ands[at + 2] & 1)], pair, netOf(ands[at]));
  }

  builder.implied = true;
  for (const { literal, next, initial, offset } of file.latches) {
    builder.offset = offset;
    builder.register({ d: netOf(next), q: nets[literal], initial });
  }
  for (const [index, { literal, offset }] of file.outputs.entries()) {
    builder.offset = offset;
    builder.addPort({ name: names.outputs[index], direction: 'output', nets: [netOf(literal)] });
  }
  return designOf(builder.finish());
}
