import { describe, expect, test } from 'vitest';
import type { ReadOptions } from '../../../src/formats/format.js';
import { readLiberty } from '../../../src/formats/liberty/read.js';
import { readDesign } from '../../../src/formats/read.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { findSwappablePins } from '../../../src/symmetry/pins/find-pins.js';
import { circuitOf, columnOf, columns } from '../../support/designs.js';
import { failureOf } from '../verilog/support.js';

const INPUTS = 'pin (A, B) { direction : input; }';
const output = (name: string, more: string) => `pin (${name}) { direction : output; ${more} }`;
const AND = `cell (AND2) { ${INPUTS} ${output('Y', 'function : "A B";')} }`;
const file = (...cells: string[]) => ({ name: 't.lib', text: `library (l) {\n${cells.join('\n')}\n}` });
const FLIP_FLOP = 'ff (IQ, IQN) { next_state : "A"; clocked_on : "B";';

/** A netlist of one instance of the cell `C`, whose contents are `body`. */
async function mapped(body: string, wiring = '.Y(y)', options?: ReadOptions) {
  const liberty = readLiberty(file(`cell (C) { ${INPUTS} ${body} }`));
  const text = `module t (input a, b, output y); C u (.A(a), .B(b), ${wiring}); endmodule`;
  const design = await readDesign('t.v', text, { liberty, ...options });
  return {
    design,
    table: columns(circuitOf(design)),
    messages: (design.warnings ?? []).map(({ message }) => message).join('\n'),
  };
}

describe('one odd cell loses no other', () => {
  test.each([
    [output('Y', 'function : "A +";'), 'the function ends'],
    [output('Y', 'function "A"; timing () { }'), 'expected : or ('],
    ['bus (Y) { bus_type : none; }', 'no known bus_type'],
    [`ff (IQ, IQN) { next_state : "A"; } ${output('Y', 'function : IQ;')}`, 'needs both next_state and clocked_on'],
  ])('%s', async (body, cause) => {
    const library = file(`cell (ODD) { ${INPUTS} ${body} }`, AND);
    const warnings: string[] = [];
    const { cells } = await findSwappablePins(library, { onWarning: ({ message }) => warnings.push(message) });
    expect(cells.map(({ name, type, order }) => `${name} ${type} ${order}`)).toEqual([
      'ODD unreadable 1',
      'AND2 combinational 2',
    ]);
    expect(warnings).toEqual([expect.stringContaining(cause)]);
    expect(readLiberty(library).cell('AND2')).toBeDefined();
    expect((await failureOf(() => readLiberty(library).cell('ODD'))).message).toMatch(/^t.lib:2:/);
  });

  test('of two cells with one name the first counts', async () => {
    const warnings: string[] = [];
    const { cells } = await findSwappablePins(file(AND, AND.replace('A B', 'A')), {
      onWarning: ({ message }) => warnings.push(message),
    });
    expect([cells.map(({ order }) => order), warnings]).toEqual([['2'], [expect.stringContaining('defined twice')]]);
  });
});

test.each(['%s<%d>', '%s_%d', '%s(%d)'])('the bits of a bus are found in the style %s', async (style) => {
  const bit = (bus: string, index: number) => style.replace('%s', bus).replace('%d', String(index));
  const cell = `cell (C) { bus (D) { bus_type : two; direction : input; }
    bus (Y) { bus_type : two; direction : output; function : "${bit('D', 0)} & ${bit('D', 1)}"; pin ("${bit('Y', 0)}") { function : "${bit('D', 1)}"; } } }`;
  const type = 'type (two) { bit_width : 2; bit_from : 1; bit_to : 0; }';
  const liberty = readLiberty(file(`bus_naming_style : "${style}";`, type, cell));
  const design = await readDesign('t.v', 'module t (input [1:0] d, output [1:0] y); C u (.D(d), .Y(y)); endmodule', {
    liberty,
  });
  expect(columns(circuitOf(design))).toEqual({ 'y[1]': '0001', 'y[0]': '0011' });
  expect((await failureOf(() => readLiberty(file(type, cell)).cell('C'))).message).toContain(
    'is not a pin of this bus',
  );
});

describe('what bears on function is modelled, warned of or refused', () => {
  test('a second clock makes a master and a slave', async () => {
    const { design } = await mapped(`${FLIP_FLOP} clocked_on_also : "!B"; } ${output('Y', 'function : IQ;')}`);
    const { registers, inputs, outputs } = flatten(design);
    const [master, slave] = registers;
    expect([master.d, master.clock, master.invertedClock]).toEqual([inputs[0].net, inputs[1].net, false]);
    expect([slave.d, slave.clock, slave.invertedClock, slave.q]).toEqual([
      master.q,
      inputs[1].net,
      true,
      outputs[0].net,
    ]);
  });

  test('a second enable is refused by name, and the cell can still be cut out', async () => {
    const body = `latch (IQ, IQN) { data_in : A; enable : B; enable_also : "!B"; } ${output('Y', 'function : IQ;')}`;
    expect((await failureOf(() => mapped(body))).message).toContain("'C' is a latch with enable_also");
    expect((await mapped(body, '.Y(y)', { blackBoxes: ['C'] })).table).toEqual({
      y: '01010101',
      'u.A': '00001111',
      'u.B': '00110011',
    });
  });

  test('reference pins before the state do not shift its names', async () => {
    const { table } = await mapped(
      `latch ("A", IQ, IQN) { data_in : A; enable : B; } ${output('Y', 'function : IQN;')}`,
    );
    expect(table.y).toBe(columnOf(3, (_, __, state) => !state));
  });

  test('an open-drain output never drives a 1', async () => {
    expect((await mapped(output('Y', 'function : A; driver_type : open_drain;'))).table.y).toBe('0000');
    expect((await mapped(output('Y', 'function : A; driver_type : open_source;'))).table.y).toBe('0011');
  });

  test('a scan output shows the flip-flop', async () => {
    const scan = 'test_cell () { pin (Y) { signal_type : test_scan_out_inverted; } }';
    const { table, messages } = await mapped(`${FLIP_FLOP} } ${output('Y', '')} ${scan}`);
    expect([table.y, messages]).toEqual(['1010', expect.stringContaining('as a scan output does')]);
  });

  test('an output without a function matters only if it is connected', async () => {
    const body = output('Y', 'function : "A B";') + output('Z', '');
    expect(await mapped(body, '.Y(y), .Z(), .VDD(a), .VNB(b)')).toMatchObject({ table: { y: '0001' }, messages: '' });
    const { table, messages } = await mapped(body, '.Z(y)');
    expect([Object.keys(table), messages]).toEqual([
      ['y', 'u.A', 'u.B'],
      expect.stringContaining('no function for pin Z'),
    ]);
  });

  test.each([
    ['x_function : "A !B";', 'unknown'],
    ['power_down_function : "!B";', 'unknown'],
    ['three_state : B; driver_type : pull_up;', 'pull_up'],
    ['pulse_clock : rise_triggered_high_pulse;', 'pulse_clock'],
  ])('%s gets a warning', async (attribute, word) => {
    expect((await mapped(output('Y', `function : "A B"; ${attribute}`))).messages).toContain(word);
  });

  test('supplies that are on need no word, and where an output is unknown must survive a swap', async () => {
    const supplied = `pg_pin (VDD) { pg_type : primary_power; } ${output('Y', 'function : A; power_down_function : "!VDD";')}`;
    expect((await mapped(supplied)).messages).toBe('');
    const { cells } = await findSwappablePins(file(AND.replace('function', 'x_function : "A !B"; function')));
    expect(cells[0].order).toBe('1');
  });
});
