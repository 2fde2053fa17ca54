import { type Net, NO_NET, type Register } from '../../../netlist/model.js';
import { and, type Bit, mux, not, ONE, or, xor, ZERO } from '../../rtl/bits.js';
import { add, allOf, choose, filled, type Word } from '../../rtl/words.js';
import type { GateType, Site } from './site.js';

/** When some bits of state change. Without a clock they are on the implicit one. */
interface Timing {
  readonly kind?: Register['kind'];
  readonly clock: Bit | undefined;
  readonly set?: Bit;
  readonly reset?: Bit;
}

export function clockAt(site: Site, position: number): Bit | undefined {
  return site.has(position) ? site.control(position) : undefined;
}

/** Adds the state `q`, which loads `d`, and starts at the gate's `init`. */
export function addState(site: Site, q: readonly Net[], d: Word, timing: Timing): void {
  const { emitter, builder, settings, gate } = site;
  const optional = (bit: Bit = ZERO): Net => (bit === ZERO ? NO_NET : emitter.net(bit));
  const pins = { ...emitter.clock(timing.clock), set: optional(timing.set), reset: optional(timing.reset) };
  const digits = settings.bits('init', q.length)?.toString(2).padStart(q.length, '0');
  const entries = Object.entries(gate.attributes).filter(([name]) => name.toLowerCase() !== 'init');
  const attributes = entries.length > 0 ? Object.fromEntries(entries) : undefined;
  for (const [bit, net] of site.nets(d).entries()) {
    const initial = digits === undefined ? undefined : (Number(digits[q.length - 1 - bit]) as 0 | 1);
    const name = site.nameOfBit(bit, q.length);
    builder.register({ name, kind: timing.kind, d: net, q: q[bit], ...pins, initial, attributes, span: gate.span });
  }
}

/** A type with the outputs q and qbar, as wide as its `data` pins. `connect` adds the state. */
function storage(data: string[], controls: string[], connect: (site: Site, data: Word[], q: Net[]) => void): GateType {
  return {
    inputs: [...data, ...controls],
    outputs: ['q', 'qbar?'],
    attributes: ['init'],
    build(site): void {
      const width = site.widthOf(...site.gate.inputs.slice(0, data.length), ...site.gate.outputs);
      const words = data.map((_, position) => site.input(position, width));
      const q = site.outputNets(0, width);
      site.builder.implied = true;
      site.drive(1, q.map(not));
      connect(site, words, q);
    },
  };
}

/** Types 1 and 3 load on the rising edge, 2 and 4 on the falling; 3 and 4 have an asynchronous set and reset. */
function family(name: string, data: string[], next: (q: Bit, inputs: Word) => Bit): Record<string, GateType> {
  const type = (falling: boolean, asynchronous: string[]): GateType =>
    storage(data, ['clock?', ...asynchronous], (site, words, q) => {
      const clock = clockAt(site, data.length);
      const d = q.map((net, bit) =>
        next(
          net,
          words.map((word) => word[bit]),
        ),
      );
      const timing = { set: site.control(data.length + 1), reset: site.control(data.length + 2) };
      addState(site, q, d, { ...timing, clock: falling && clock !== undefined ? not(clock) : clock });
    });
  return {
    [name]: type(false, []),
    [`${name}1`]: type(false, []),
    [`${name}2`]: type(true, []),
    [`${name}3`]: type(false, ['set?', 'reset?']),
    [`${name}4`]: type(true, ['set?', 'reset?']),
  };
}

/** With a clock it is a flip-flop, and without one a latch. Reset wins. */
function resetSet(site: Site, [r, s]: Word[], q: Net[]): void {
  const clock = clockAt(site, 2);
  if (clock === undefined && q.length > 1) throw site.error("an 'rsff' without a clock holds only one bit");
  const d = q.map((net, bit) => and(not(r[bit]), clock === undefined ? s[bit] : or(s[bit], net)));
  addState(site, q, d, clock === undefined ? { kind: 'latch', clock: or(r[0], s[0]) } : { clock });
}

function latch(site: Site, [d]: Word[], q: Net[]): void {
  addState(site, q, d, { kind: 'latch', clock: site.input(1, 1)[0], set: site.control(2), reset: site.control(3) });
}

function cleared(clear: Bit, word: Word): Word {
  return word.map((bit) => and(bit, not(clear)));
}

function register(site: Site, [d]: Word[], q: Net[]): void {
  site.builder.implied = false;
  addState(site, q, cleared(site.control(3), choose(site.control(2, ONE), d, q)), { clock: clockAt(site, 1) });
}

function counter(site: Site): void {
  if (site.has(3) !== site.has(4)) throw site.error("a 'counter' needs both load and d, or neither");
  const width = site.widthOf(site.gate.outputs[0], site.gate.inputs[4]);
  const q = site.outputNets(0, width);
  const [enable, down] = [site.control(1, ONE), site.control(5)];
  const counted = add(q, [enable, ...filled(width - 1, and(enable, down))]);
  const loaded = site.has(4) ? choose(site.control(3), site.input(4, width), counted) : counted;
  site.drive(1, [and(enable, allOf(q.map((net) => xor(net, down))))]);
  addState(site, q, cleared(site.control(2), loaded), { clock: clockAt(site, 0) });
}

export const STATE_TYPES: Readonly<Record<string, GateType>> = {
  ...family('dff', ['d'], (_, [d]) => d),
  ...family('jkff', ['j', 'k'], (q, [j, k]) => mux(q, not(k), j)),
  ...family('tff', ['t'], (q, [t]) => xor(q, t)),
  rsff: storage(['r', 's'], ['clock?'], resetSet),
  dlatch: storage(['d'], ['enable', 'set?', 'reset?'], latch),
  register: storage(['d'], ['clock?', 'load?', 'clear?'], register),
  counter: {
    inputs: ['clock?', 'enable?', 'clear?', 'load?', 'd?', 'down?'],
    outputs: ['q', 'carry?'],
    attributes: ['init'],
    build: counter,
  },
};
