import { describe, expect, test } from 'vitest';
import { readDesign } from '../../src/formats/read.js';
import { ModuleBuilder } from '../../src/netlist/builder.js';
import { designOf, GateKind, NO_NET } from '../../src/netlist/model.js';
import { ENGINES } from '../../src/sim/compile.js';
import { Simulator, simulateRandom, simulateVectors } from '../../src/sim/index.js';

const verilog = (text: string) => readDesign('test.v', text);

const counter = await verilog(`module c(input clk, rst, input [69:0] step, output reg [69:0] total);
  wire [3:0] low = total[3:0];
  always @(posedge clk or posedge rst) if (rst) total <= 5; else total <= total + step;
endmodule`);
const ripple = await verilog(`module r(input clk, output reg a, b, c);
  always @(posedge clk) a <= ~a;
  always @(negedge a) b <= ~b;
  always @(negedge b) c <= ~c;
endmodule`);
const gated = await verilog(`module g(input clk, en, d, output reg q, open);
  wire pulse = clk & en;
  always @(posedge pulse) q <= d;
  always @* if (en) open = d;
endmodule`);
const bus = await verilog(`module b(input a, ea, b, eb, output y); bufif1(y, a, ea); bufif1(y, b, eb); endmodule`);

/** 2^32 words of 100 bits, of which the first holds 7. */
function hugeMemory() {
  const builder = new ModuleBuilder('huge');
  const port = (direction, name: string, width: number) =>
    builder.port(direction, name, { left: width - 1, right: 0 }).toReversed();
  const [address, data, [write]] = [
    port('input', 'address', 32),
    port('input', 'data', 100),
    port('input', 'write', 1),
  ];
  const writePorts = [{ address, data, enable: data.map(() => write), clock: NO_NET, invertedClock: false }];
  const memory = builder.memory({ name: 'ram', width: 100, words: 2 ** 32, contents: Uint8Array.of(7), writePorts });
  builder.readMemory(memory, address, port('output', 'word', 100));
  return designOf(builder.finish());
}

describe.each(ENGINES)('the %s engine', (engine) => {
  test('counts in big integers, and a reset acts without a clock', () => {
    const simulator = new Simulator(counter, { engine });
    simulator
      .set('rst', true)
      .settle()
      .set({ rst: 0, step: 2n ** 60n });
    expect(simulator.read('low')).toBe(5);
    expect(simulator.clock(300).readBigInt('total')).toBe(5n + 300n * 2n ** 60n);
    expect(simulator.set('step', -1).clock().read('total[2]')).toBe(1);
    expect([simulator.read('low'), simulator.cycle]).toEqual([4, 301]);
    expect([simulator.reset().readBigInt('total'), simulator.cycle]).toEqual([0n, 0]);
  });

  test('ripples through derived clocks', () => {
    const { outputs } = simulateVectors(ripple, '\n'.repeat(9), { engine });
    expect(outputs).toEqual(['000', '100', '010', '110', '001', '101', '011', '111', '000']);
  });

  test('finds the clock behind a gate, and leaves the enable of a latch its column', () => {
    expect(simulateVectors(gated, '01\n11\n00\n10\n01', { engine }).outputs).toEqual(['00', '01', '11', '10', '00']);
  });

  test('reports drivers that disagree', () => {
    const { outputs, contention } = simulateVectors(bus, '1100\n1111\n0111\n1000\n1101', { engine });
    expect(outputs).toEqual(['1', '1', '1', '0', '1']);
    expect(contention).toEqual([{ net: 'y', vectors: 2, first: 3 }]);
    const simulator = new Simulator(bus, { engine }).set({ ea: 1, eb: 1 });
    expect([simulator.contention(), simulator.set('a', 1).contention()]).toEqual([[], ['y']]);
  });

  test('keeps a huge memory as an array', () => {
    const simulator = new Simulator(hugeMemory(), { engine });
    expect(simulator.readBigInt('word')).toBe(7n);
    simulator.set({ address: 2 ** 32 - 1, data: 2n ** 99n + 1n, write: 1 }).clock();
    expect(simulator.readBigInt('word')).toBe(2n ** 99n + 1n);
    expect(simulator.readMemory('ram', 2 ** 32 - 1)).toBe(2n ** 99n + 1n);
    expect(simulator.writeMemory('ram', 1, 9).set('address', 1).readBigInt('word')).toBe(9n);
    expect([simulator.readMemory('ram', 0), simulator.reset().readMemory('ram', 1)]).toEqual([7n, 0n]);
  });

  test('names the vector on which a loop oscillates', () => {
    const builder = new ModuleBuilder('ring');
    const [[enable], [q]] = [builder.port('input', 'enable'), builder.port('output', 'q')];
    builder.register({ kind: 'latch', clock: enable, d: builder.compute(GateKind.Not, [q]), q });
    const ring = designOf(builder.finish());
    expect(() => simulateVectors(ring, '0\n0\n1\n0', { engine })).toThrow('<vectors>:3: the circuit oscillates');
    expect(() => simulateRandom(ring, { vectors: 50, engine })).toThrow('oscillates in vector');
    expect(() => new Simulator(ring, { engine }).set('enable', 1).read('q')).toThrow('oscillates');
  });

  test('carries an event to thousands of branches', async () => {
    const wide = await verilog(
      'module w(input a, input [599:0] b, output [599:0] y); assign y = b & {600{a}}; endmodule',
    );
    const b = 3n ** 370n;
    const simulator = new Simulator(wide, { engine }).set({ a: 1, b });
    expect([simulator.readBigInt('y'), simulator.set('a', 0).readBigInt('y')]).toEqual([b, 0n]);
  });
});

test('signals are listed with their roles', () => {
  expect(new Simulator(counter).signals().slice(0, 5)).toEqual([
    { name: 'clk', width: 1, role: 'clock' },
    { name: 'rst', width: 1, role: 'input' },
    { name: 'step', width: 70, role: 'input' },
    { name: 'total', width: 70, role: 'output' },
    { name: 'low', width: 4, role: 'internal' },
  ]);
});

test('misuse is explained, and changes nothing', () => {
  const simulator = new Simulator(counter);
  expect(() => simulator.set({ step: 1, rst: 2 })).toThrow("2 does not fit in 'rst'");
  expect(simulator.readBigInt('step')).toBe(0n);
  expect(() => simulator.set('step', 0.5)).toThrow('takes a safe integer');
  expect(() => simulator.set('clk', 1)).toThrow('is a clock');
  expect(() => simulator.set('total', 1)).toThrow("no input named 'total'");
  expect(() => simulator.read('total')).toThrow('too many for a number');
  expect(() => simulator.read('totl')).toThrow("no signal named 'totl'");
  expect(() => simulator.clock(-1)).toThrow('cannot run');
  expect(() => new Simulator(counter, { clocks: ['clock'] })).toThrow("no input named 'clock'");
});

test('a clock can be driven by hand', () => {
  const simulator = new Simulator(ripple, { clocks: [] });
  expect(simulator.set('clk', 1).read('a')).toBe(1);
  expect(simulator.set('clk', 0).settle().set('clk', 1).read('b')).toBe(1);
});
