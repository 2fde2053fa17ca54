import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gatefold, gatefoldJson, ROOT, scratchFile } from '../support/cli.js';
import { tryExamples, useBrowser } from './support.js';

const open = useBrowser();

/** Whether each bit of a·b differs from that of b·a, in about 12n² gates. No prover gets far into it. */
function commutedProducts(n: number) {
  const bits = [...Array(n).keys()];
  const lines = bits.flatMap((i) => [`INPUT(a${i})`, `INPUT(b${i})`]);
  const gate = (type: string, x: string, y: string) => `n${lines.push(`n${lines.length + 1} = ${type}(${x}, ${y})`)}`;
  const product = (left: string, right: string) => {
    const columns = Array.from({ length: 2 * n + 1 }, (): string[] => []);
    for (const i of bits) for (const j of bits) columns[i + j].push(gate('AND', left + i, right + j));
    return columns.slice(0, -1).map((column, weight) => {
      while (column.length > 1) {
        const [x, y, z] = column.splice(0, 3);
        const [half, carry] = [gate('XOR', x, y), gate('AND', x, y)];
        column.push(z ? gate('XOR', half, z) : half);
        columns[weight + 1].push(z ? gate('OR', carry, gate('AND', half, z)) : carry);
      }
      return column[0];
    });
  };
  const [ab, ba] = [product('a', 'b'), product('b', 'a')];
  return [...lines, ...ab.map((bit, i) => `OUTPUT(d${i})\nd${i} = XOR(${bit}, ${ba[i]})`)].join('\n');
}

test('an expression is drawn, and its results are those of the command', async () => {
  const bench = await open('#logic');
  expect(bench.requests.filter((url) => /viz|\.wasm/.test(url))).toEqual([]);
  expect(await tryExamples(bench)).toEqual(new Set(['Ready']));
  await bench.press('Examples', 'Expressions');
  expect(await bench.type('ab + cd')).toBe('Ready');
  expect(await bench.fact('Symmetry matrix', 'Classes')).toBe('{a b}{c d}');
  expect(await bench.fact('Group', 'Order')).toBe('8');
  expect(await bench.card('Boolean orbits').locator('[data-orbit]').count()).toBe(32);
  expect(await bench.card('Boolean orbits').textContent()).toContain('Before: 6 orbits');
  expect(await bench.card('Decomposition').locator('svg rect[rx]').count()).toBe(7);
  const saved = JSON.parse(String(await bench.download('Download', 'All symmetries as JSON')));
  expect(gatefoldJson(['symmetry', '--expr', 'ab + cd'])).toMatchObject(saved);
  const verilog = scratchFile('f.v', await bench.download('Download', 'Decomposed circuit as Verilog'));
  expect(gatefoldJson(['group', verilog]).order).toBe('8');
  expect(String(await bench.download('Download the symmetry matrix as SVG'))).toMatch(/^<svg xmlns/);
});

test('an error is marked where it is, and clears when it is mended', async () => {
  const bench = await open('#logic');
  expect(await bench.type('f = ab\ng = a + $')).not.toBe('Ready');
  expect(await bench.page.textContent('.problems')).toContain('functions.expr:2:9');
  expect(await bench.page.textContent('.cm-lintRange-error')).toBe('$');
  expect(await bench.type('f = ab')).toBe('Ready');
  expect(await bench.page.locator('.problems p, .cm-lintRange-error').count()).toBe(0);
});

test('a gzipped library and a binary circuit can be dropped', async () => {
  const bench = await open('#logic');
  await bench.drop({ 'cells.lib.gz': gzipSync(readFileSync(join(ROOT, 'examples/cells.lib'))) });
  await bench.press('MUX4');
  expect(await bench.fact('Group', 'Order')).toBe('2');
  expect(String(await bench.download('Download', 'Swappable pins as CSV'))).toBe(
    gatefold(['pins', 'examples/cells.lib', '--csv']).stdout,
  );
  const aiger = scratchFile('adder.aig', '');
  gatefold(['convert', 'examples/adder4.bench', '-o', aiger]);
  await bench.drop({ 'adder.aig': readFileSync(aiger) });
  await bench.settled();
  await bench.reload();
  expect(await bench.fact('Symmetry matrix', 'Classes')).toBe('{a0 b0 cin}');
});

test('hard questions reach the SAT solver, which runs from the static files', async () => {
  const bench = await open('#logic');
  const loaded = bench.page.context().waitForEvent('requestfinished', (request) => request.url().endsWith('.wasm'));
  await bench.drop({ 'products.bench': commutedProducts(16) });
  await loaded;
  // The solver's script is fetched just before its WebAssembly. The worker is busy, so the page tries it out.
  const script = bench.requests.findLast((url) => url.endsWith('.js'));
  const verdicts = await bench.page.evaluate(`import('${script}').then(async ({ Cadical, loadCadical }) => {
    const solver = new Cadical(await loadCadical(), { quiet: true });
    return [[1, 2], [-1], [-2]].map((clause) => (solver.addClause(clause), solver.solve()));
  })`);
  expect(verdicts).toEqual(['satisfiable', 'satisfiable', 'unsatisfiable']);
  await bench.cancel();
});

test('work on 20,000 gates shows progress, leaves the page alive, and can be cancelled', async () => {
  const bench = await open('#logic');
  await bench.drop({ 'products.bench': commutedProducts(42) });
  await bench.page.waitForSelector('.status :text("every output")');
  expect(await bench.page.textContent('.size')).toMatch(/ 2\d,\d{3} gates/);
  await bench.field('Theme').selectOption('dark');
  expect(await bench.page.getAttribute('.status', 'data-state')).toBe('working');
  await bench.cancel();
  expect(await bench.press('Examples', 'Expressions')).toBe('Ready');
});
