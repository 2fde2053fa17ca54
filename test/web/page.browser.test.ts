import { expect, test } from 'vitest';
import { useBrowser, type Workbench } from './support.js';

const open = useBrowser();

/** Puts a value in the page's store, or without one reads what is there. */
const stored = ({ page }: Workbench, key: string, value?: unknown) =>
  page.evaluate(
    ([key, value]) =>
      new Promise((resolve) => {
        const opening = indexedDB.open('gatefold');
        opening.onsuccess = () => {
          const store = opening.result.transaction('workspaces', 'readwrite').objectStore('workspaces');
          const request = value === undefined ? store.get(key) : store.put(value, key);
          store.transaction.oncomplete = () => resolve(request.result);
        };
      }),
    [key, value] as const,
  );

test('edits survive a reload, a link restores them, and what it replaces is kept', async () => {
  const author = await open('#logic');
  await author.type('p = ab\nq = a ⊕ b ⊕ c');
  await author.press('q');
  await author.reload();
  expect(await author.editorText()).toBe('p = ab\nq = a ⊕ b ⊕ c');
  await author.press('Copy link');
  const link = await author.field('Link').inputValue();

  const reader = await open('#logic');
  await reader.type('mine = xy');
  await reader.page.goto('about:blank');
  await reader.visit(link);
  expect(await reader.fact('Group', 'Order')).toBe('6');
  await reader.type('changed = ab');
  await reader.reload();
  expect(await reader.editorText()).toBe('changed = ab');
  await reader.press('Examples', 'functions.expr, 9 characters');
  expect(await reader.editorText()).toBe('mine = xy');

  await reader.visit(link.slice(0, -9));
  expect(await reader.page.textContent('.notice')).toContain('the link is damaged');
  expect(await reader.editorText()).toBe('mine = xy');
});

test('damaged saved work is put aside, and useless settings are ignored', async () => {
  const bench = await open('#logic');
  await stored(bench, 'logic', { version: 1, files: 'torn' });
  const settings = {
    cycle: '-3',
    reached: 'x',
    span: '7',
    page: 'gone',
    inputs: '[{"cycle":0,"name":"a","value":"9"}]',
    signals: '{',
  };
  await stored(bench, 'simulate', { version: 1, files: [{ name: 'f.expr', text: 'ab' }], settings });
  expect(await bench.reload()).toBe('Ready');
  expect(await bench.page.textContent('.notice')).toContain('the saved work is damaged');
  expect(await stored(bench, 'logic.unreadable')).toEqual({ version: 1, files: 'torn' });
  expect(await bench.visit('#simulate')).toBe('Ready');
  expect(await bench.page.locator('[data-signal]').count()).toBe(3);
});

test('names that look like markup stay text', async () => {
  const [a, b, y] = ['<u>a</u>', '"><u/>&amp;', '</text><u>y'];
  const bench = await open('#logic');
  for (const view of ['#logic', '#simulate']) {
    await bench.visit(view);
    await bench.drop({
      '<u>.blif': `.model <u>m\n.inputs ${a} ${b}\n.outputs ${y}\n.names ${a} ${b} ${y}\n11 1\n.end\n`,
    });
    expect(await bench.settled()).toBe('Ready');
    expect(await bench.page.locator('u, parsererror').count()).toBe(0);
    expect(await bench.page.locator('.picture text').allTextContents()).toEqual(expect.arrayContaining([a, b, y]));
  }
});

test('the keyboard alone changes view, picks an example and steps', async () => {
  const bench = await open('#logic');
  const { keyboard } = bench.page;
  const tabTo = async (text: string) => {
    for (let presses = 0; presses < 60; presses++) {
      await keyboard.press('Tab');
      if ((await bench.page.evaluate(() => document.activeElement.textContent)) === text)
        return keyboard.press('Enter');
    }
    throw new Error(`Tab does not reach ${text}`);
  };
  await tabTo('Simulate');
  await bench.page.waitForSelector('.frame.simulate');
  await tabTo('Examples');
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await keyboard.press(key);
  await bench.settled();
  await tabTo('Reset');
  for (const key of ['Control+Enter', 'Control+Enter', 'Control+Enter', 'Control+Shift+Enter'])
    await keyboard.press(key);
  await bench.settled();
  expect([await bench.page.textContent('.file-tabs'), await bench.field('Cycle').inputValue()]).toEqual([
    'crossing.ckt',
    '2',
  ]);
});

test("each view loads on demand, fits a tablet, and follows the system's theme unless told otherwise", async () => {
  const bench = await open('#logic', { viewport: { width: 768, height: 1024 }, colorScheme: 'dark' });
  const brightness = () =>
    bench.page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  expect(await brightness()).toBeLessThan(50);
  for (const [visited, view] of ['#logic', '#simulate', '#dataflow'].entries()) {
    await bench.visit(view);
    expect(new Set(bench.requests.filter((url) => url.includes('/view-'))).size).toBe(visited + 1);
    expect(await bench.page.$eval('.frame', ({ scrollWidth }) => scrollWidth), view).toBeLessThanOrEqual(768);
  }
  await bench.choose('Theme', 'light');
  await bench.reload();
  expect(await brightness()).toBeGreaterThan(200);
});
