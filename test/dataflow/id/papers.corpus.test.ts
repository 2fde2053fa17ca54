// The Id programs that the papers print, read from their text, and the corpus's cases on the language.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusPath } from '../../support/corpus.js';
import { failure, load, MACHINE_NAMES, run } from '../support.js';

/** The listings of a paper. */
function listings(number: string): string[] {
  const file = readdirSync(corpusPath('papers')).find((name) => name.startsWith(number));
  return readFileSync(corpusPath('papers', file), 'utf8')
    .split(/^```.*$/m)
    .filter((_, i) => i % 2 === 1);
}

// The other listings are assembly code or pseudocode, and none has a block with a result.
const printed = Object.fromEntries(
  ['013', '014', '015', '016', '017'].map((number) => [
    number,
    listings(number).filter((text) => /\{[^}]*\bin\b/.test(text)),
  ]),
);

test('two papers print an Id program', () => {
  expect(Object.values(printed).map(({ length }) => length)).toEqual([0, 0, 1, 1, 0]);
});

describe.each(MACHINE_NAMES)('%s', (machine) => {
  const options = { pes: 3, latency: 5, strict: true };

  test("Papadopoulos's inner product", async () => {
    const text = `${printed['015'][0]} def main a b n = vip a b n`;
    const args = [{ array: [1, 2, 3.5] }, { array: [4, 5, 6] }, 3];
    expect((await run(text, machine, args, options)).result).toBe(35);
  });

  test("Iannucci's dynamic dependence", async () => {
    const misprinted = `def main i j = ${printed['016'][0]}`;
    expect(await failure(() => run(misprinted, machine, [0, 1], options))).toMatch(
      /deadlock: this waits for element \[1\]/,
    );
    // His figure, and the argument about it, read a[i] where the scan has a[1].
    const text = misprinted.replace('= a[1] + 1', '= a[i] + 1');
    expect((await run(text, machine, [0, 1], options)).result).toBe(2);
    expect((await run(text, machine, [2, 0], options)).result).toBe(1);
  });

  test.each([
    ['div', [-3, -7]],
    ['round', [2, 0, -2]],
    ['else-comma', [0, 1]],
    ['else-comma-divmod', [3, 1]],
    ['atan', Math.PI / 4],
    ['catch-all', 4],
    ['error-string', 4],
    ['predicate', true],
    ['array-literal', [1, 2, 3]],
    ['generator-equals', [1, 4, 9, 16]],
    ['pair-index', 5],
    ['for-from', 30],
  ])('%s.id', async (name, result) => {
    const program = await load(readFileSync(corpusPath('cases', 'id', `${name}.id`), 'utf8'), machine);
    expect(program.run([4], { pes: 2 }).result).toEqual(result);
    expect(program.warnings).toHaveLength(name.startsWith('else-comma') ? 1 : 0);
  });
});
