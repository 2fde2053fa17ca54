import { type Bit, not, ONE, ZERO } from '../rtl/bits.js';
import { numberOf, type Word } from '../rtl/words.js';
import { type Cell, wordOfDigits } from './cell.js';
import type { JsonObject } from './json.js';
import type { MemoryDescription, MemoryPort, ReadPort } from './memory.js';

function clockOf(clock: Bit, rising: boolean): Bit {
  return rising ? clock : not(clock);
}

/** A `$mem` or `$mem_v2`, which holds all the ports of a memory side by side. */
export function packedMemory(cell: Cell): MemoryDescription {
  const { parameters } = cell;
  const width = parameters.integer('WIDTH');
  const addressBits = parameters.integer('ABITS');
  const writeCount = cell.word('WR_CLK').length;
  const readCount = cell.word('RD_CLK').length;
  const slice = (word: Word, port: number, size: number): Word => word.slice(port * size, (port + 1) * size);
  const portOf = (side: string, count: number, port: number, enables: number): MemoryPort => {
    const clock = clockOf(cell.word(`${side}_CLK`)[port], parameters.flag(`${side}_CLK_POLARITY`, port));
    return {
      clock: parameters.flag(`${side}_CLK_ENABLE`, port) ? clock : undefined,
      address: slice(cell.sized(`${side}_ADDR`, count * addressBits), port, addressBits),
      data: slice(cell.sized(`${side}_DATA`, count * width), port, width),
      enable: slice(cell.sized(`${side}_EN`, count * enables), port, enables),
    };
  };
  const readPort = (port: number): ReadPort => {
    const value = (name: string): Word => slice(wordOfDigits(parameters.digits(name)), port, width);
    const pin = (name: string): Bit => (cell.has(name) ? cell.sized(name, readCount)[port] : ZERO);
    return {
      ...portOf('RD', readCount, port, 1),
      seesWrite: (write) =>
        parameters.flag('RD_TRANSPARENT', port) || parameters.flag('RD_TRANSPARENCY_MASK', port * writeCount + write),
      initial: value('RD_INIT_VALUE'),
      asynchronousReset: { when: pin('RD_ARST'), value: value('RD_ARST_VALUE') },
      synchronousReset: { when: pin('RD_SRST'), value: value('RD_SRST_VALUE') },
      resetNeedsEnable: parameters.flag('RD_CE_OVER_SRST', port),
    };
  };
  const offset = parameters.integer('OFFSET');
  return {
    origin: cell.json,
    name: parameters.text('MEMID'),
    width,
    words: parameters.integer('SIZE'),
    offset,
    contents: [{ address: offset, data: wordOfDigits(parameters.digits('INIT')) }],
    reads: Array.from({ length: readCount }, (_, port) => readPort(port)),
    writes: Array.from({ length: writeCount }, (_, port) => portOf('WR', writeCount, port, width)),
  };
}

function loosePort(cell: Cell, width: number, enables: number): MemoryPort {
  const clocked = cell.parameters.flag('CLK_ENABLE');
  return {
    clock: clocked ? cell.control('CLK') : undefined,
    address: cell.word('ADDR'),
    data: cell.sized('DATA', width),
    enable: cell.has('EN') ? cell.sized('EN', enables) : [ONE],
  };
}

function looseRead(cell: Cell, width: number): ReadPort {
  const { parameters } = cell;
  const reset = (pin: string): ReadPort['synchronousReset'] => ({
    when: cell.has(pin) ? cell.bit(pin) : ZERO,
    value: wordOfDigits(parameters.digits(`${pin}_VALUE`)),
  });
  return {
    ...loosePort(cell, width, 1),
    seesWrite: (write) => parameters.flag('TRANSPARENT') || parameters.flag('TRANSPARENCY_MASK', write),
    initial: wordOfDigits(parameters.digits('INIT_VALUE')),
    asynchronousReset: reset('ARST'),
    synchronousReset: reset('SRST'),
    resetNeedsEnable: parameters.flag('CE_OVER_SRST'),
  };
}

/** A memory that is declared by itself, with a `$memrd`, `$memwr` or `$meminit` cell for each of its ports. */
export function looseMemory(name: string, declaration: JsonObject, cells: readonly Cell[]): MemoryDescription {
  const width = declaration.integer('width');
  const rank = ({ parameters }: Cell): number => parameters.integer('PORTID') + parameters.integer('PRIORITY');
  const ofType = (type: string): Cell[] =>
    cells.filter((cell) => cell.type.startsWith(type)).sort((a, b) => rank(a) - rank(b));
  return {
    origin: declaration,
    name,
    width,
    words: declaration.integer('size'),
    offset: declaration.integer('start_offset'),
    contents: ofType('$meminit').map((cell) => {
      const address = numberOf(cell.word('ADDR'), false);
      if (address === undefined) throw cell.json.error('has an address that is not constant', "run Yosys's opt first");
      return {
        address: Number(address),
        data: cell.word('DATA'),
        enable: cell.has('EN') ? cell.word('EN') : undefined,
      };
    }),
    reads: ofType('$memrd').map((cell) => looseRead(cell, width)),
    writes: ofType('$memwr').map((cell) => loosePort(cell, width, width)),
  };
}
