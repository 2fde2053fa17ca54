import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { writeDesign } from '../../src/formats/write.js';
import { clockInputs } from '../../src/netlist/clock-inputs.js';
import { designOf } from '../../src/netlist/model.js';
import { gatefold, runProgram, scratchFile, scratchFolder } from '../support/cli.js';
import { circuitPath } from '../support/corpus.js';
import { clocksOf, randomNetlist, randomVectors, referenceTrace, STYLES } from './reference.js';

const CASES = Number(process.env.GATEFOLD_CASES ?? 4);

function build(
  source: string,
  compiler = ['gcc', '-std=c99', '-fsanitize=bounds', '-fsanitize-undefined-trap-on-error'],
) {
  const [program, ...options] = compiler;
  const run = runProgram(program, [
    ...options,
    '-Wall',
    '-Wextra',
    '-pedantic',
    '-Werror',
    source,
    '-o',
    `${source}.exe`,
  ]);
  expect(run.status, run.stderr).toBe(0);
  return (input: string) => runProgram(`${source}.exe`, [], { input });
}

function converted(circuit: string) {
  const source = join(scratchFolder(), 'circuit.c');
  expect(gatefold(['convert', circuit, '-o', source]).status).toBe(0);
  return source;
}

test.each(STYLES)('C for %s circuits gives the trace of the reference', async (style) => {
  let compared = 0;
  for (let seed = 0; compared < CASES; seed++) {
    const random = new Random(seed);
    const netlist = randomNetlist(random, style);
    const vectors = randomVectors(random, netlist, 30);
    const expected = referenceTrace(netlist, vectors);
    if (!expected || String(clockInputs(netlist).map(({ name }) => name)) !== String(clocksOf(netlist))) continue;
    const run = build(scratchFile('random.c', await writeDesign(designOf(netlist), 'c')));
    expect(run(vectors.join('\n')).stdout, `seed ${seed}`).toBe(`${expected.join('\n')}\n`);
    compared++;
  }
});

test.each(['iscas85/c1908.bench', 'iscas89/s1423.bench'])('C for %s agrees with sim', (file) => {
  const vectors = gatefold(['sim', circuitPath(file), '--random', '300', '--save-vectors', '-']).stdout;
  const expected = gatefold(['sim', circuitPath(file), '--vectors', '-'], { input: vectors }).stdout;
  expect(expected.split('\n')).toHaveLength(301);
  expect(build(converted(circuitPath(file)))(vectors).stdout).toBe(expected);
});

test('its main takes untidy lines, and names a bad one', () => {
  const run = build(converted('examples/adder4.bench'));
  expect(run('# sums\r\n1100 1010 0 // 3 + 5\r\n\r\n1111_1111_1').stdout).toBe('00010\n11111\n');
  expect(run('110010100\n1100\n')).toMatchObject({
    status: 2,
    stdout: '00010\n',
    stderr: expect.stringContaining(':2:'),
  });
  expect(run('11001010x\n')).toMatchObject({ status: 2, stderr: expect.stringContaining(':1: error: stray') });
});

test('names stay text, and without main the file serves a C++ program', () => {
  const source = converted(
    scratchFile('odd.blif', '.model 9*/x\n.inputs a*/b ??/\n.outputs /*y\n.names a*/b ??/ /*y\n10 1\n'),
  );
  const caller = source.replace('circuit.c', 'caller.cpp');
  const calls = 'c9__x_circuit c; c9__x_init(&c); c.in[0] = 1; c9__x_settle(&c); return 40 + c.out[0];';
  writeFileSync(caller, `#define GATEFOLD_NO_MAIN\n#include "circuit.c"\nint main() { ${calls} }\n`);
  expect(build(caller, ['g++'])('').status).toBe(41);
});
