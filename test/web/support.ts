import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { gatefold, MAIN } from '../support/cli.js';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the command, and waits for the address that it prints. */
export async function startServer(args: string[]) {
  const child = spawn(process.execPath, [MAIN, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  const line = await new Promise<string>((resolve, reject) => {
    child.stdout.once('data', (data) => resolve(String(data)));
    child.once('exit', (status) => reject(new Error(`the server ended with status ${status}`)));
  });
  return { line, url: line.match(/http:\/\/[\d.:]+\//)[0], stop: () => child.kill() };
}

function findChromium() {
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser'].map((name) => join(folder, name)),
  );
  const path = paths.find(existsSync);
  if (!path) throw new Error('chromium is not on PATH');
  return path;
}

/** The page, as a user handles it. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly url: string,
    readonly requests: string[],
  ) {}

  /** Waits for the worker to rest, and gives the status line. */
  async settled() {
    await this.page.waitForSelector('.status[data-state]:not([data-state=working])');
    return this.page.textContent('.status [role=status]');
  }

  async visit(address: string) {
    await this.page.goto(new URL(address, this.url).href);
    await this.page.waitForSelector(`.frame.${address.match(/#(\w+)/)[1]}`);
    return this.settled();
  }

  async reload() {
    await this.page.reload();
    return this.settled();
  }

  button(name: string) {
    return this.page.getByRole('button', { name, exact: true }).first();
  }

  card(name: string) {
    return this.page.getByRole('region', { name, exact: true });
  }

  field(name: string) {
    return this.page.getByLabel(name, { exact: true }).filter({ visible: true });
  }

  /** The value under a name, in one of a card's lists. */
  fact(card: string, name: string) {
    return this.card(card).locator(`dt:text-is("${name}") + dd`).textContent();
  }

  async press(...names: string[]) {
    for (const name of names) await this.button(name).click();
    return this.settled();
  }

  async enter(name: string, value: string) {
    await this.field(name).fill(value);
    await this.page.keyboard.press('Enter');
  }

  async choose(name: string, value: string) {
    await this.field(name).selectOption(value);
    return this.settled();
  }

  /** Replaces the text in the editor. */
  async type(text: string) {
    await this.page.locator('.cm-content').focus();
    await this.page.keyboard.press('Control+a');
    await this.page.keyboard.insertText(text);
    return this.settled();
  }

  editorText() {
    return this.page
      .locator('.cm-line')
      .allTextContents()
      .then((lines) => lines.join('\n'));
  }

  /** Drops files on the page, and waits until they are open. */
  async drop(files: Record<string, string | Buffer>) {
    const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
    await this.page.evaluate((entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of entries)
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      document
        .querySelector('.cm-content')
        .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, encoded);
    await this.button(encoded[0][0].replace(/\.gz$/, '')).waitFor();
  }

  async download(...buttons: string[]) {
    const started = this.page.waitForEvent('download');
    for (const name of buttons) await this.button(name).click();
    return readFileSync(await (await started).path());
  }

  /** Cancels once progress is being counted, and checks that the worker is gone. */
  async cancel() {
    await this.page.waitForSelector('.status .count:not(:empty)');
    const [worker] = this.page.workers();
    const ended = worker.waitForEvent('close');
    expect(await this.press('Cancel')).toBe('Cancelled.');
    await ended;
  }
}

/** One server and one browser for a file of tests. Each test gets a page with nothing saved. */
export function useBrowser() {
  let server: Awaited<ReturnType<typeof startServer>>;
  let browser: Browser;
  beforeAll(async () => {
    const example = gatefold(['serve', '--help']).stdout.split('\nExamples:\n')[1].trim();
    server = await startServer(example.split(' ').slice(1));
    browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });
  return async (address: string, options: BrowserContextOptions = {}) => {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
    context.setDefaultTimeout(45_000);
    const requests: string[] = [];
    const faults: string[] = [];
    context.on('request', (request) => requests.push(request.url()));
    const page = await context.newPage();
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
      expect(requests.filter((url) => !url.replace(/^blob:/, '').startsWith(server.url))).toEqual([]);
    });
    const bench = new Workbench(page, server.url, requests);
    expect(await bench.visit(address)).toBe('Ready');
    return bench;
  };
}

/** Opens every example of the current view, and gives the status of each. */
export async function tryExamples(bench: Workbench) {
  await bench.button('Examples').click();
  const titles = await bench.page.locator('.menu:popover-open button').allTextContents();
  await bench.page.keyboard.press('Escape');
  const outcomes = [];
  for (const title of titles) outcomes.push(await bench.press('Examples', title));
  expect(outcomes.length).toBeGreaterThan(3);
  return new Set(outcomes);
}
