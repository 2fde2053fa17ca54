import { expect, test } from 'vitest';
import { useBrowser, type Workbench } from './support.js';

const open = useBrowser();

const ports = (bench: Workbench) =>
  bench.page.$$eval('.part:is(.input, .output)', (parts) =>
    Object.fromEntries(
      parts.map((part) => [part.querySelector('title').textContent, part.querySelector('.value').textContent]),
    ),
  );

test('inputs are clicked, values are live inside a block, and symmetric inputs share a colour', async () => {
  const bench = await open('#schematic');
  await bench.press('Reset', 'Change a[1]', 'Change b[1]', 'Change cin');
  expect(await ports(bench)).toMatchObject({ 'a[1]': '1', 'sum[2]': '1', 'sum[1]': '0', 'sum[0]': '1', cout: '0' });
  await bench.choose('Swappable in', 'sum[1]');
  const fills = await bench.page.$$eval('.part.input', (parts) =>
    parts.map((part) => [getComputedStyle(part.querySelector('.body')).fill, part.querySelector('title').textContent]),
  );
  const together = [...new Set(fills.map(([fill]) => fill))].map((fill) =>
    fills
      .flatMap((entry) => (entry[0] === fill ? entry[1] : []))
      .sort()
      .join(' '),
  );
  expect(together.sort()).toEqual(['a[0] b[0] cin', 'a[1] b[1]', 'a[2] b[2]']);
  await bench.press('Open mid');
  expect(await ports(bench)).toEqual({ a: '1', b: '1', cin: '0', sum: '0', cout: '1' });
  expect(await bench.page.locator('.wire[data-value="1"]').count()).toBe(4);
  await bench.page.locator('.part.xor').first().click();
  expect(await bench.text('.file-tabs [aria-pressed=true]')).toBe('full_adder.v');
  await bench.press('adder');
  expect(await bench.page.locator('.part.instance').count()).toBe(3);
  await bench.visit('#simulate');
  expect(await bench.reading('sum')).toBe(5);
});

test('a circuit of 20,000 gates is followed back a cone at a time', async () => {
  const bench = await open('#schematic');
  const gates = Array.from({ length: 20_000 }, (_, i) => `n${i + 1} = XOR(n${i}, k)\n`);
  await bench.drop({ 'chain.bench': `INPUT(n0)\nINPUT(k)\nOUTPUT(n20000)\n${gates.join('')}` });
  await bench.settled();
  await bench.press('Change k');
  const name = await bench.page.getAttribute('.part.beyond .body', 'aria-label');
  const number = Number(name.match(/\d+/)[0]);
  expect(await bench.text('.part.beyond .value')).toBe(String(number % 2));
  await bench.press(name);
  expect(Number((await bench.page.getAttribute('.part.beyond .body', 'aria-label')).match(/\d+/)[0])).toBeLessThan(
    number,
  );
});
