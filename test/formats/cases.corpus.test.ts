// Every file of the corpus's `cases/reading`, through the command.
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { gatefold } from '../support/cli.js';
import { corpusPath } from '../support/corpus.js';
import { columnOf, columns, read } from '../support/designs.js';

const cwd = corpusPath('cases', 'reading');
const run = (line: string, input?: string) => gatefold(line.split(' '), { cwd, input });
const bits = (name: string, columnsOfBits: string[]) =>
  Object.fromEntries(columnsOfBits.map((column, i) => [`${name}[${columnsOfBits.length - 1 - i}]`, column]));
const constant = (name: string, digits: string, rows: number) =>
  bits(
    name,
    [...digits].map((digit) => digit.repeat(rows)),
  );
const CHOICE = { y: columnOf(5, (s1, s0, a, b, c) => [a, b, c, 0][2 * s1 + s0]) };
const NOT = { y: '10' };

/** Arguments, the columns of the outputs, and what standard error must hold. */
const CIRCUITS: [string, Record<string, string>, RegExp?][] = [
  ['casez-parameter.v', { y: '0000111111110000' }],
  ['full-case.v', CHOICE, /full_case/],
  ['full-case-with-function.v', CHOICE, /full_case/],
  ['unique-case.sv', CHOICE, /unique/],
  ['translate-off-block.v', { y: '0011' }],
  ['param-logic.sv', bits('y', ['1100', '1010'])],
  ['param-fill.sv', { ...constant('y', '1111', 2), ...constant('z', '0100', 2) }],
  ['string-escape.v', { eol: `${'0'.repeat(10)}1`.padEnd(256, '0'), ...constant('nl', '00001010', 256) }],
  ['x-guard.v', { y: '0101' }, /^/],
  ['two-files-top.v two-files-leaf.v --top top', NOT],
  ['inc', { y: '0110' }],
  ['inc/rtl/top.v -I inc', { y: '0110' }],
  ['tap-cell.v --liberty cells.lib', NOT, /note: passed over 't0' of 'WELLTAP'/],
  ['macro.v --liberty cells.lib', { y: '10101010', 'm.A': '00110011', 'm.CK': '00001111' }, /note: cut 'm' of 'RAM'/],
  ['blackbox.v', { y: '00010001', 'u.i': '00001111' }],
  ['undriven-output.blif --undriven zero', { y: '10', z: '00' }, /note: nothing drives 'z'/],
  [
    'for-unsigned.sv',
    bits(
      'y',
      [3, 2, 1, 0].map((bit) => columnOf(4, (...a) => a[bit])),
    ),
  ],
  ['dead-select.v', { y: columnOf(4, (a3) => a3) }],
  ['unused-udp.v', NOT],
  ['binary.truth', { f0: '0001', f1: '0110' }],
  ['short-rule.md', { y: '0110' }],
  ['bar-table.txt', { Y: '0111' }],
  ['short-names.pla', { y: '0001', z1: '0011', z2: '0101' }, /warning: .ob gives 1 name/],
];

test.each(CIRCUITS)('%s is the right circuit', async (line, expected, message = /^$/) => {
  const { stdout, stderr } = run(`convert ${line} --to aag`);
  expect(stderr).toMatch(message);
  expect(columns(await read('a.aag', stdout))).toEqual(expected);
});

/** A command, its exit status, what it must print with blanks run together, and its input. */
const RUNS: [string, number, RegExp, string?][] = [
  ['sim parallel-case.v --vectors parallel-case.vec', 0, /^10 11 10 11 .*warning: .*parallel_case/],
  ['info initial-delay.v', 0, /initial-delay.v:2:\d+: warning: .*delay/],
  ['info random-message.v', 2, /random-message.v:2:\d+: error: (?!nothing drives).*\$random/],
  ['info undriven.v', 0, /undriven.v:3:\d+: warning: nothing drives 'req\[2\]'/],
  ['info undriven-output.blif', 2, /blif:3:12: error: nothing drives 'z'.*--undriven/],
  ['sim untimed-always.v --vectors -', 0, /^0 1 0 1 /, '1\n0\n1\n1\n'],
  ['info output-tied.v', 2, /output-tied.v:5:\d+: error: .*'m\.p'/],
  ['pins bus-naming.lib', 0, /PAIR 1 -/],
  ['sim master-slave.v --liberty cells.lib --vectors -', 0, /^0 1 0 1 /, '1\n0\n1\n1\n'],
  ['info master-slave.v --liberty cells.lib', 0, /flip-flops 2/],
  ['info latch-also.v --liberty latch-also.lib', 2, /error: 'L2' is a latch with enable_also/],
  ['pins one-bad-cell.lib --json', 0, /"AND2","type":"combinational".*"order":"2".*"LAT","type":"sequential"/],
  ['info error-cell.csv', 2, /error-cell.csv:3:1: error: '#REF!'/],
  ['sim fsm.kiss2 --vectors -', 0, /^0 1 0 1 /, '0\n1\n0\n1\n'],
];

test.each(RUNS)('%s', (line, status, printed, input) => {
  const result = run(line, input);
  expect(`${result.stdout} ${result.stderr}`.replace(/\s+/g, ' ')).toMatch(printed);
  expect(result.status).toBe(status);
});

test('no file is left out', () => {
  const words = new Set([...CIRCUITS, ...RUNS].flatMap(([line]) => line.split(' ')));
  const entries = readdirSync(cwd, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map(({ parentPath, name }) => relative(cwd, join(parentPath, name)));
  expect(files.filter((file) => !words.has(file) && !words.has(file.split('/')[0]))).toEqual([]);
});

test('the placed netlist is analysed as it stands', () => {
  const [mapped, library] = [corpusPath('circuits', 'mapped'), corpusPath('circuits', 'liberty')];
  const { status, stdout, stderr } = gatefold(['symmetry', mapped, '--top', 'gcd', '--with', library, '--json']);
  expect([status, stderr]).toEqual([0, expect.stringContaining('passed over 1,040 instances')]);
  expect(JSON.parse(stdout).outputs).toHaveLength(18 + 35);
});
