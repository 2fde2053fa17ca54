import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MACHINES } from '../../src/dataflow/machines.js';
import { DataflowService } from '../../src/web/dataflow/service.js';
import { SimulateService } from '../../src/web/simulate/service.js';

const ACCUMULATOR = `
top:   circuit
       inputs   clk
       inputs   step, width=4
       outputs  entry, width=8
inner: total    (clk, step), entry
       endcircuit
total: circuit
       inputs   clk, step
       outputs  entry
       wire     step, sum, next, width=4
       wire     entry, width=8
       adder    (sum, step), next
       register (next, clk), sum
       squares  sum, entry
       endcircuit
squares: rom
value: field width=8, cmdpos=0
${Array.from({ length: 16 }, (_, n) => `       word ${n}*${n}`).join('\n')}
       endrom`;

const reading = (svg: string, name: string) => Number(svg.match(new RegExp(`<title>${name} = \\w+ = (\\d+)`))[1]);

test('any cycle, in any order, shows the sum of the inputs so far and its word of the ROM', async () => {
  const service = new SimulateService(() => {});
  await service.open([{ name: 'top.ckt', text: ACCUMULATOR }]);
  const changes = fc.uniqueArray(fc.record({ cycle: fc.nat(400), value: fc.nat(15) }), {
    selector: ({ cycle }) => cycle,
  });
  await fc.assert(
    fc.asyncProperty(changes, fc.nat(400), fc.nat(8), async (given, first, offset) => {
      const sorted = given.toSorted((a, b) => a.cycle - b.cycle);
      const stepAt = (cycle: number) => sorted.findLast((change) => change.cycle <= cycle)?.value ?? 0;
      const cursor = first + offset;
      const sum = Array.from({ length: cursor }, (_, cycle) => stepAt(cycle)).reduce((a, b) => a + b, 0) % 16;
      const stimulus = sorted.map(({ cycle, value }) => ({ cycle, name: 'step', value: String(value) }));
      const request = { stimulus, watched: ['entry', 'inner.sum'], first, last: first + 8, cursor };
      const { svg, inputs, listings } = await service.run(request, 16, 800);
      expect([reading(svg, 'inner.sum'), reading(svg, 'entry'), inputs]).toEqual([
        sum,
        sum * sum,
        [BigInt(stepAt(cursor))],
      ]);
      expect(listings[0].rows.filter(({ current }) => current)).toMatchObject([{ statement: `word ${sum}*${sum}` }]);
    }),
    { seed: 5, numRuns: 40 },
  );
});

test('a circuit whose only input is its clock is dumped for every cycle', async () => {
  const service = new SimulateService(() => {});
  await service.open([
    { name: 't.ckt', text: 't: circuit\ninputs clk\noutputs q\nnot q, d\ndff1 (d, clk), q\nendcircuit' },
  ]);
  const { content } = await service.dump({ stimulus: [], watched: ['clk', 'q'], first: 0, last: 3, cursor: 0 }, 'vcd');
  const [, code] = String(content).match(/wire 1 (\S+) q /);
  expect(
    String(content)
      .split('\n')
      .filter((line) => line.slice(1) === code)
      .map((line) => line[0]),
  ).toEqual(['0', '1', '0', '1']);
});

test.each(MACHINES.map(({ name }) => name))(
  'on %s, going back to a cycle shows what stepping to it showed',
  async (machine) => {
    const service = new DataflowService(() => {});
    await service.open(
      [{ name: 'f.id', text: 'def f n = if n < 2 then 1 else n * f (n - 1); def main n = f n;' }],
      machine,
    );
    const at = (cycle: number) => service.snapshot({ args: '4', pes: '2' }, cycle, 1);
    const stepped = [await at(0)];
    while (stepped.at(-1).result === undefined) stepped.push(await at(stepped.length));
    const end = stepped.at(-1);
    expect(end.result).toBe('24');
    for (const cycle of [end.cycle - 1, end.cycle >> 1, 1, 0]) expect(await at(cycle)).toEqual(stepped[cycle]);
    expect((await at(end.cycle)).result).toBe('24');
  },
);
