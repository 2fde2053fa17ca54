// Verilog and harnesses for Verilator and Icarus. The `.bench` text is translated here, without Gatefold's reader.

/** A module `dut(clk, in, out)`. The first input and the first output are the highest bits of their ports. */
export interface PeerModel {
  readonly verilog: string;
  readonly inputs: number;
  readonly outputs: number;
  readonly clocked: boolean;
}

export function peerModel(bench: string): PeerModel {
  const text = bench.replace(/#.*/g, '');
  const wire = (name: string): string => `n_${name.trim().replace(/\W/g, (c) => `_${c.charCodeAt(0)}`)}`;
  const declared = (pattern: RegExp): string[] => Array.from(text.matchAll(pattern), (match) => wire(match[1]));
  const inputs = declared(/INPUT\((.*)\)/g);
  const outputs = [...new Set(declared(/OUTPUT\((.*)\)/g))];
  const declarations = inputs.map((name, i) => `wire ${name} = in[${inputs.length - 1 - i}];`);
  const gates: string[] = [];
  const loads: string[] = [];
  for (const [, output, type, operands] of text.matchAll(/(\S+)\s*=\s*(\w+)\((.*)\)/g)) {
    const [name, pins] = [wire(output), operands.split(',').map(wire).join(', ')];
    declarations.push(type === 'DFF' ? `reg ${name} = 0;` : `wire ${name};`);
    if (type === 'DFF') loads.push(`${name} <= ${pins};`);
    else gates.push(`${type.toLowerCase().replace('buff', 'buf')} (${name}, ${pins});`);
  }
  const lines = [
    `module dut(input clk, input [${inputs.length - 1}:0] in, output [${outputs.length - 1}:0] out);`,
    ...declarations,
    ...gates,
    ...(loads.length > 0 ? ['always @(posedge clk) begin', ...loads, 'end'] : []),
    `assign out = {${outputs.join(',\n')}};`,
    'endmodule\n',
  ];
  return { verilog: lines.join('\n'), inputs: inputs.length, outputs: outputs.length, clocked: loads.length > 0 };
}

/**
 * A C++ program that simulates random vectors for so many seconds, and prints the vectors a second. It writes and
 * hashes whole words. A cycle takes two evaluations, the fewest that show Verilator a clock edge.
 */
export function verilatorHarness({ inputs, outputs, clocked }: PeerModel): string {
  const words = (bits: number): number[] => Array.from({ length: Math.ceil(bits / 32) }, (_, word) => word);
  const mask = (bits: number): string => `${2n ** BigInt(bits) - 1n}ull`;
  const drive =
    inputs <= 64
      ? `top.in = next() & ${mask(inputs)};`
      : words(inputs)
          .map((w) => `top.in[${w}] = (${w % 2 ? 'r >> 32' : 'r = next()'}) & ${mask(Math.min(32, inputs - 32 * w))};`)
          .join(' ');
  const results = outputs <= 64 ? ['top.out'] : words(outputs).map((word) => `top.out[${word}]`);
  return `#include <chrono>
#include <cstdio>
#include <cstdlib>
#include "Vdut.h"
int main(int, char **argv) {
  Vdut top;
  uint64_t state = 1, hash = 0, vectors = 0, r;
  auto next = [&] { state ^= state << 13; state ^= state >> 7; return state ^= state << 17; };
  const auto start = std::chrono::steady_clock::now();
  double seconds;
  do {
    for (int i = 0; i < 1000; i++) {
      ${drive}
      top.clk = 0;
      top.eval();
      ${results.map((word) => `hash = hash * 33 + ${word};`).join(' ')}
      ${clocked ? 'top.clk = 1; top.eval();' : ''}
    }
    vectors += 1000;
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  } while (seconds < atof(argv[1]));
  printf("%f %llx\\n", vectors / seconds, (unsigned long long)hash);
}
`;
}

/** Builds `dut.v` and `harness.cpp` into `obj_dir/Vdut`, with every option that makes the model faster. */
export const VERILATOR_ARGUMENTS: readonly string[] = [
  ...['--cc', '--exe', '--build', '-j', '2', '-O3', '--x-assign', 'fast', '--x-initial', 'fast', '--noassert'],
  ...['-Wno-fatal', '-Wno-lint', '-CFLAGS', '-march=native', '-MAKEFLAGS', 'OPT_FAST=-O3 OPT_GLOBAL=-O2'],
  ...['dut.v', 'harness.cpp'],
];

/** A test bench that runs `apply` and then `observe` for each of so many vectors. */
export function icarusBench(
  { inputs, outputs }: PeerModel,
  vectors: number,
  code: { readonly setup: string; readonly apply: string; readonly observe: string; readonly finish?: string },
): string {
  return `module bench;
  reg clk = 0;
  reg [${inputs - 1}:0] in, stimulus [0:${vectors - 1}];
  reg [${outputs - 1}:0] hash = 0;
  wire [${outputs - 1}:0] out;
  integer i;
  dut d(clk, in, out);
  initial begin
    ${code.setup}
    for (i = 0; i < ${vectors}; i = i + 1) begin
      ${code.apply}
      #1 ${code.observe}
      clk = 1;
      #1 clk = 0;
    end
    ${code.finish ?? ''}
  end
endmodule
`;
}
