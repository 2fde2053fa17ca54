import { withCapacity } from '../base/int-list.js';
import type { Gates, Net } from './model.js';

function widened(bytes: Uint8Array, length: number): Uint8Array {
  const wider = new Uint8Array(length);
  wider.set(bytes);
  return wider;
}

/** A growing table of gates. A gate's inputs are added first, and `close` then makes the gate of them. */
export class GateList implements Gates {
  count = 0;
  pinCount = 0;
  kind: Uint8Array;
  output: Int32Array;
  faninStart: Int32Array;
  fanins: Int32Array;
  parameter: Int32Array;
  implied: Uint8Array;
  /** A number for each gate by which the list's owner finds where it came from. */
  origin: Int32Array;

  constructor(gates: number = 15, pins: number = 16) {
    this.kind = new Uint8Array(gates);
    this.output = new Int32Array(gates);
    this.faninStart = new Int32Array(gates + 1);
    this.fanins = new Int32Array(pins);
    this.parameter = new Int32Array(gates);
    this.implied = new Uint8Array(gates);
    this.origin = new Int32Array(gates);
  }

  addFanin(net: Net): void {
    if (this.pinCount === this.fanins.length) this.fanins = withCapacity(this.fanins, this.pinCount + 1);
    this.fanins[this.pinCount++] = net;
  }

  /** Returns the new gate's number. */
  close(kind: number, output: Net, parameter: number, implied: number, origin: number): number {
    const gate = this.count++;
    if (gate === this.kind.length) this.grow(2 * gate + 1);
    this.kind[gate] = kind;
    this.output[gate] = output;
    this.parameter[gate] = parameter;
    this.implied[gate] = implied;
    this.origin[gate] = origin;
    this.faninStart[gate + 1] = this.pinCount;
    return gate;
  }

  /** The gates so far, in columns of exactly their length. */
  view(): Gates {
    const { count } = this;
    return {
      count,
      kind: this.kind.subarray(0, count),
      output: this.output.subarray(0, count),
      faninStart: this.faninStart.subarray(0, count + 1),
      fanins: this.fanins.subarray(0, this.pinCount),
      parameter: this.parameter.subarray(0, count),
      implied: this.implied.subarray(0, count),
    };
  }

  private grow(length: number): void {
    this.kind = widened(this.kind, length);
    this.implied = widened(this.implied, length);
    this.output = withCapacity(this.output, length);
    this.faninStart = withCapacity(this.faninStart, length + 1);
    this.parameter = withCapacity(this.parameter, length);
    this.origin = withCapacity(this.origin, length);
  }
}
