import { type Net, NO_NET } from '../../netlist/model.js';
import { type Bit, FLOATING, not, ONE, UNKNOWN, ZERO } from '../rtl/bits.js';
import type { Emitter } from '../rtl/emitter.js';
import { resized, type Word } from '../rtl/words.js';
import type { JsonObject } from './json.js';

const CONSTANTS: ReadonlyMap<unknown, Bit> = new Map([
  ['0', ZERO],
  ['1', ONE],
  ['x', UNKNOWN],
  ['z', FLOATING],
]);

/** The word of some binary digits, highest first. */
export function wordOfDigits(digits: string): Word {
  return Array.from(digits, (digit) => CONSTANTS.get(digit) ?? UNKNOWN).reverse();
}

/** The nets of one module, by the numbers that Yosys gave them. */
export class Wiring {
  readonly initial: Map<Net, 0 | 1> = new Map();
  private readonly nets: Map<number, Net> = new Map();

  constructor(readonly emitter: Emitter) {}

  /** The bits of a list, lowest first. `nameOf` names each net that is new. */
  bits(owner: JsonObject, key: string, nameOf?: (position: number) => string): Word {
    return owner.list(key).map((item, position) => {
      if (typeof item === 'number') {
        if (!this.nets.has(item)) this.nets.set(item, this.emitter.builder.newNet(nameOf?.(position)));
        return this.nets.get(item) as Net;
      }
      const constant = CONSTANTS.get(item);
      if (constant === undefined) throw owner.error(`has a bit in "${key}" that is neither a net nor a constant`);
      return constant;
    });
  }
}

/** One of Yosys's cells, with its pins as words. */
export class Cell {
  readonly type: string;
  readonly parameters: JsonObject;
  readonly connections: JsonObject;

  constructor(
    readonly json: JsonObject,
    readonly wiring: Wiring,
  ) {
    this.type = json.text('type');
    this.parameters = json.object('parameters');
    this.connections = json.object('connections');
  }

  has(pin: string): boolean {
    return this.connections.get(pin) !== undefined;
  }

  word(pin: string): Word {
    return this.wiring.bits(this.connections, pin);
  }

  /** A pin that must have this width. */
  sized(pin: string, width: number): Word {
    const word = this.word(pin);
    if (word.length !== width) throw this.json.error(`has ${word.length} bits on ${pin}, where ${width} belong`);
    return word;
  }

  bit(pin: string): Bit {
    return this.sized(pin, 1)[0];
  }

  /** A control pin, inverted if its polarity says that it acts when low. */
  control(pin: string): Bit {
    return this.parameters.flag(`${pin}_POLARITY`) ? this.bit(pin) : not(this.bit(pin));
  }

  /** An operand, extended or cut to a width. */
  operand(pin: string, width: number, signed: boolean): Word {
    const word = this.word(pin);
    return resized(word, width, signed ? (word.at(-1) ?? ZERO) : ZERO);
  }

  /** The nets of an output; NO_NET for a bit that Yosys tied off. */
  nets(pin: string): Net[] {
    return this.word(pin).map((bit) => (typeof bit === 'number' && bit >= 0 ? bit : NO_NET));
  }

  drive(pin: string, value: Word): void {
    const nets = this.nets(pin);
    this.wiring.emitter.drive(nets, resized(value, nets.length, ZERO));
  }
}
