import type { Cover, Memory } from '../../../netlist/model.js';
import { toHex } from '../../../rom/bits.js';
import { wordsOfBytes } from '../../../rom/images/binary.js';
import { quote } from '../../../rom/syntax/scanner.js';
import { groupedCover } from '../gates/basic.js';
import { FhdlText, type NetworkNames } from './text.js';

/** The name of the basic gate that a cover is, if it is one. */
function basicName({ cubes, value }: Cover): string | undefined {
  if (cubes.length !== 1) return undefined;
  if (/^1+$/.test(cubes[0])) return value ? 'and' : 'nand';
  if (/^0+$/.test(cubes[0])) return value ? 'nor' : 'or';
  return undefined;
}

/** The name of the AOI or OAI gate that a cover is, if it is one. */
function groupedName(cover: Cover): string | undefined {
  const { cubes, value } = cover;
  const groups = cubes.slice(0, 33).map((cube) => cube.replaceAll('-', '').length);
  const name = (value ? 'oai' : 'aoi') + groups.join('');
  if (groups.length === 0 || groups.length > 32 || groups.some((size) => size < 1 || size > 9)) return undefined;
  return String(groupedCover(name.slice(0, 3), groups).cubes) === String(cubes) ? name : undefined;
}

/** Writes the PLAs and memories that follow the circuits, and gives the opcodes by which gates use them. */
export class BlockWriter {
  readonly out: FhdlText = new FhdlText();
  private readonly covers: Map<string, string> = new Map();

  constructor(private readonly names: NetworkNames) {}

  cover(cover: Cover, inputs: number): string {
    const key = `${inputs} ${cover.value} ${cover.cubes}`;
    const opcode = this.covers.get(key) ?? basicName(cover) ?? groupedName(cover) ?? this.pla(cover, inputs);
    this.covers.set(key, opcode);
    return opcode;
  }

  memory({ name: wanted, width, words, contents, writePorts }: Memory): string {
    const kind = writePorts.length > 0 ? 'ram' : 'rom';
    const values = wordsOfBytes(contents, width, 'little').slice(0, words);
    if (kind === 'ram' && values.every((value) => value === 0n)) return kind;
    const name = this.names.claim(wanted);
    this.out.blank();
    this.out.statement(kind, [], name);
    this.out.statement('outputs', ['data', `width=${width}`]);
    for (const value of values) this.out.statement('romword', [toHex(BigInt.asUintN(width, value), width)]);
    this.out.statement(`end${kind}`);
    return quote(name);
  }

  private pla({ cubes, value }: Cover, inputs: number): string {
    const name = this.names.claim('cover');
    this.out.blank();
    this.out.statement('pla', value ? [] : ['invert=1'], name);
    this.out.statement('inputs', ['in', `width=${inputs}`]);
    this.out.statement('outputs', ['out', 'width=1']);
    for (const cube of cubes) this.out.statement('plaword', [cube.replaceAll('-', 'x'), '1']);
    this.out.statement('endpla');
    return name;
  }
}
