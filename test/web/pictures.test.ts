import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LogicService } from '../../src/web/logic/service.js';
import { opened } from './services.js';

const NAMES = ['a', 'b', 'c', 'd'];
const ROWS = [...Array(16).keys()];
const orders = (items: number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

/** The first name is the highest bit, as in a list of minterms. */
const bit = (row: number, input: number) => (row >> (3 - input)) & 1;
const moved = (row: number, order: number[]) => order.reduce((image, input) => 2 * image + bit(row, input), 0);

async function analyse(values: string[]) {
  const rows = (digit: string) => ROWS.filter((row) => values[row] === digit).join(',');
  const text = `f(a,b,c,d) = m(${rows('1')})${rows('-') && ` + d(${rows('-')})`}`;
  const service = opened(LogicService, { 'f.expr': text }, { timeout: '60' });
  return { pairs: await service.pairs('f'), linear: await service.linear() };
}

/** Reads a map as a person would: each cell's row comes from the Gray codes at its edges. */
function cellsOf(svg: string) {
  const gray = [0, 1, 3, 2];
  const cells = Array.from(
    svg.matchAll(/data-orbit="(\d+)".*?<rect x="([\d.]+)" y="([\d.]+)".*?fill="(#\w+)".*?>([-01])<\/text>/gs),
    ([, orbit, x, y, fill, value]) => ({ orbit, x: Number(x), y: Number(y), fill, value }),
  );
  const rank = (axis: 'x' | 'y', at: number) =>
    new Set(cells.filter((cell) => cell[axis] < at).map((cell) => cell[axis])).size;
  return cells
    .map((cell) => ({ ...cell, row: 4 * gray[rank('y', cell.y)] + gray[rank('x', cell.x)] }))
    .sort((p, q) => p.row - q.row);
}

function expectOrbits(svg: string, values: string[]) {
  const cells = cellsOf(svg);
  expect(cells.map(({ value }) => value)).toEqual(values);
  const group = orders([0, 1, 2, 3]).filter((order) => ROWS.every((row) => values[moved(row, order)] === values[row]));
  for (const { row, orbit, fill } of cells) {
    const images = new Set(group.map((order) => moved(row, order)));
    expect(new Set(ROWS.filter((other) => cells[other].orbit === orbit))).toEqual(images);
    if (images.size > 1) expect(new Set(ROWS.filter((other) => cells[other].fill === fill))).toEqual(images);
  }
}

/** Functions that some permutation leaves alone, and that depend on every input. */
const functions = fc
  .tuple(
    fc.array(fc.constantFrom('0', '0', '1', '1', '-'), { minLength: 16, maxLength: 16 }),
    fc.constantFrom(...orders([0, 1, 2, 3])),
  )
  .map(([values, order]) => {
    const least = (row: number) =>
      Math.min(...[1, 2, 3].reduce((images) => [...images, moved(images.at(-1), order)], [row]));
    return ROWS.map((row) => values[least(row)]);
  })
  .filter(
    (values) =>
      values.includes('1') && [1, 2, 4, 8].every((flip) => ROWS.some((row) => values[row] !== values[row ^ flip])),
  );

test('both Karnaugh maps show the function and the orbits that brute force gives', () =>
  fc.assert(
    fc.asyncProperty(functions, async (values) => {
      const { maps, equations } = (await analyse(values)).linear;
      expectOrbits(maps.before.svg, values);
      const parity = (equation: string, row: number) =>
        NAMES.reduce(
          (sum, name, input) => (equation.includes(name) ? sum ^ bit(row, input) : sum),
          Number(equation.includes('!')),
        );
      const after = [];
      for (const row of ROWS) after[equations.reduce((y, equation) => 2 * y + parity(equation, row), 0)] = values[row];
      expectOrbits(maps.after.svg, after);
    }),
    { seed: 3, numRuns: 30 },
  ));

test('the matrix marks just the pairs that can be swapped, on both sides of the diagonal', () =>
  fc.assert(
    fc.asyncProperty(functions, async (given) => {
      const values = given.map((value) => value.replace('-', '0'));
      const { svg, inputs } = (await analyse(values)).pairs;
      fc.pre(inputs === 4);
      const marked = Array.from(
        svg.matchAll(/<\/title><rect x="(\d+)" y="(\d+)" width="(\d+)"[^>]*><text[^>]*>[NM]</g),
        ([, x, y, side]) => [x, y].map((at) => Number(at) / (Number(side) + 2)).join(),
      );
      const swaps = (i: number, j: number) =>
        i !== j && ROWS.every((row) => values[row] === values[moved(row, [0, 1, 2, 3].with(i, j).with(j, i))]);
      expect(marked.sort()).toEqual(
        ROWS.filter((cell) => swaps(cell >> 2, cell & 3)).map((cell) => `${cell >> 2},${cell & 3}`),
      );
    }),
    { seed: 4, numRuns: 30 },
  ));

test.each(["a + a'", 'a', 'f(a,b) = m(0) + d(1,2,3)'])('every part of %s is drawn', async (text) => {
  const service = opened(LogicService, { 'f.expr': text }, { timeout: '60' });
  const parts = [
    await service.pairs('f'),
    await service.group(),
    await service.linear(),
    await service.tree(),
    await service.exotic(),
    await service.simplified('f', 'sum'),
    await service.simplified('f', 'product'),
  ];
  expect(JSON.stringify(parts)).not.toMatch(/NaN|Infinity|undefined/);
});
