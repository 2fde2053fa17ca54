import { type Cover, GateKind, type Net } from '../../../netlist/model.js';
import { type Bit, not, ZERO } from '../../rtl/bits.js';
import { resized, type Word } from '../../rtl/words.js';
import type { GateType, Site } from './site.js';

/** Calls `add` for each bit of a gate whose pins are all of one width. */
function eachBit(site: Site, add: (inputs: Word, output: Net) => void): void {
  const { inputs, outputs } = site.gate;
  const width = site.widthOf(...inputs.slice(0, 1), outputs[0], ...inputs.slice(1, 64));
  const words = inputs.map((_, position) => site.input(position, width));
  for (const [bit, net] of site.outputNets(0, width).entries()) {
    const column = words.map((word) => word[bit]);
    add(column, net);
  }
}

function simple(kind: GateKind, inputs: string): GateType {
  const build = (site: Site): void => eachBit(site, (bits, net) => site.primitive(kind, bits, net));
  return { inputs: [inputs], outputs: ['y'], ownPins: 'all', build };
}

/** The cubes of an AOI gate with these groups, or of an OAI gate. */
export function groupedCover(family: string, groups: readonly number[]): Cover {
  const total = groups.reduce((sum, size) => sum + size, 0);
  let before = 0;
  const cubes = groups.map((size) => {
    const cube = '-'.repeat(before) + (family === 'aoi' ? '1' : '0').repeat(size);
    before += size;
    return cube.padEnd(total, '-');
  });
  return { cubes, value: family === 'aoi' ? 0 : 1 };
}

/** The type that a name such as `aoi321` or `oai22` stands for. */
export function groupedType(keyword: string): GateType | undefined {
  if (!/^(aoi|oai)[1-9]{1,32}$/.test(keyword)) return undefined;
  const groups = Array.from(keyword.slice(3), Number);
  const cover = groupedCover(keyword.slice(0, 3), groups);
  return {
    inputs: groups.flatMap((size, group) =>
      Array.from({ length: size }, (_, i) => `${(group + 10).toString(36)}${i + 1}`),
    ),
    outputs: ['y'],
    ownPins: 'all',
    build: (site) =>
      eachBit(site, (bits, net) => site.primitives.push(site.builder.cover(cover, site.nets(bits), net))),
  };
}

function tristate(inverted?: 'data' | 'enable'): GateType {
  const pin = (name: string, bit: Bit): Bit => (inverted === name ? not(bit) : bit);
  return {
    inputs: ['data', 'enable'],
    outputs: ['y'],
    ownPins: inverted ? 'outputs' : 'all',
    build(site): void {
      const data = site.input(0, site.widthOf(site.gate.inputs[0], site.gate.outputs[0]));
      const enable = pin('enable', site.input(1, 1)[0]);
      const outputs = site.outputNets(0, data.length);
      site.builder.implied = true;
      const [enableNet, ...dataNets] = site.nets([enable, ...data.map((bit) => pin('data', bit))]);
      site.builder.implied = false;
      for (const [bit, net] of outputs.entries()) site.primitive(GateKind.Tristate, [dataNets[bit], enableNet], net);
    },
  };
}

/** Wiring is not counted among a circuit's gates. */
function wiring(inputs: string, outputs: string, connect: (site: Site) => void, attributes?: string[]): GateType {
  const build = (site: Site): void => {
    site.builder.implied = true;
    connect(site);
  };
  return { inputs: [inputs], outputs: [outputs], attributes, build };
}

function expand(site: Site): void {
  const word = site.input(0);
  const width = site.widthOf(site.gate.outputs[0]);
  if (width < word.length) throw site.error(`width mismatch: 'expand' cannot turn ${word.length} bits into ${width}`);
  const repeats = site.settings.integer('signed', 0, 1) ?? Number(word.length === 1);
  site.drive(0, resized(word, width, repeats ? word[word.length - 1] : ZERO));
}

function distribute(site: Site): void {
  const nets = site.joinedOutputs();
  site.emitter.drive(nets, site.input(0, nets.length));
}

export const BASIC_TYPES: Readonly<Record<string, GateType>> = {
  and: simple(GateKind.And, 'x…'),
  or: simple(GateKind.Or, 'x…'),
  nand: simple(GateKind.Nand, 'x…'),
  nor: simple(GateKind.Nor, 'x…'),
  xor: simple(GateKind.Xor, 'x…'),
  xnor: simple(GateKind.Xnor, 'x…'),
  not: simple(GateKind.Not, 'x'),
  buff: simple(GateKind.Buffer, 'x'),
  hlcv: simple(GateKind.Buffer, 'x'),
  buf: tristate(),
  tbuf: tristate(),
  tgate: tristate(),
  bufi: tristate('data'),
  tbufi: tristate('data'),
  tgatei: tristate('enable'),
  expand: wiring('x', 'bus', expand, ['signed']),
  distribute: wiring('bus', 'part…', distribute),
  collect: wiring('part…', 'bus', (site) => site.drive(0, site.joinedInputs())),
};
