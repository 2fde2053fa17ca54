import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeDesign } from '../../../src/formats/write.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { summarise } from '../../../src/netlist/summary.js';
import { loadDesign } from '../../../src/node/load.js';
import { simulateRandom } from '../../../src/sim/random.js';
import { Simulator } from '../../../src/sim/simulator.js';
import { gatefold, ROOT, runProgram, scratchFile, scratchFolder } from '../../support/cli.js';
import { abc, circuitFiles, circuitPath } from '../../support/corpus.js';
import { rewritten } from './support.js';

test.each([...circuitFiles('iscas85', /\.bench$/), ...circuitFiles('iscas89', /\.bench$/)])(
  '%s survives a round trip',
  async (file) => {
    const design = await loadDesign(circuitPath(file));
    const back = await rewritten(design);
    expect(summarise(flatten(back))).toEqual(summarise(flatten(design)));
    const written = scratchFile('back.bench', await writeDesign(back, 'bench'));
    expect(abc(`cec ${circuitPath(file)} ${written}`)).toMatch(/Networks are equivalent/);
  },
);

test.each([
  'iscas89/s27.v',
  'epfl/int2float.aig',
  ...circuitFiles('mcnc', /\.blif$/).slice(0, 6),
  ...circuitFiles('pla', /\.pla$/).slice(0, 3),
])('%s simulates the same after a round trip', async (file) => {
  const design = await loadDesign(circuitPath(file));
  const [before, after] = [design, await rewritten(design)].map(
    (version) => simulateRandom(version, { vectors: 2000 }).signature,
  );
  expect(after).toBe(before);
});

test('the CPU, converted to Verilog, gives the same trace in Icarus', async () => {
  const cwd = scratchFolder();
  const cycles = 500;
  expect(gatefold(['convert', 'examples/cpu/cpu.ckt', '-o', join(cwd, 'cpu.v')]).status).toBe(0);
  const bench = `module bench; reg clk = 0; wire halted; wire [11:0] result;
    cpu dut(.clk(clk), .a(12'd1071), .b(12'd462), .halted(halted), .result(result));
    initial repeat (${cycles}) begin
      #1 $display("%0d %0d %0d %0d %0d", halted, result, dut.pc, dut.acc, dut.\\control.upc );
      clk = 1; #1 clk = 0;
    end endmodule`;
  writeFileSync(join(cwd, 'bench.v'), bench);
  const icarus = runProgram('bash', ['-c', 'iverilog bench.v cpu.v && vvp a.out'], { cwd });

  const cpu = new Simulator(await loadDesign(join(ROOT, 'examples/cpu/cpu.ckt'))).set({ a: 1071, b: 462 });
  const trace = Array.from({ length: cycles }, () => {
    const line = ['halted', 'result', 'pc', 'acc', 'control.upc'].map((name) => cpu.read(name)).join(' ');
    cpu.clock();
    return line;
  });
  expect(trace.at(-1)).toMatch(/^1 21 /);
  expect(icarus.stdout.trim().split('\n'), icarus.stderr).toEqual(trace);
});
