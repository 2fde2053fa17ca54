import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { gatefold } from '../support/cli.js';
import { startServer } from './support.js';

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer(['serve', '--port', '0', '--json']);
});
afterAll(() => server.stop());

/** Unlike `fetch`, this sends the path as it is written. */
const statusOf = (path: string, method = 'GET') =>
  new Promise((resolve, reject) => {
    request(server.url, { path, method }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });

test('prints a loopback address, and serves the page with relative paths', async () => {
  expect(JSON.parse(server.line)).toEqual({ schema: 1, url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/$/) });
  const page = await (await fetch(`${server.url}?query`)).text();
  const [, script] = page.match(/<script[^>]* src="(\.\/[^"]+)"/);
  expect((await fetch(new URL(script, server.url))).headers.get('content-type')).toContain('text/javascript');
});

test.each(['/../cli/main.cjs', '/%2e%2e/cli/main.cjs', '/assets', '/assets/', '/%', '/package.json'])(
  'has nothing at %s',
  async (path) => {
    expect(await statusOf(path)).toBe(404);
  },
);

test('only reads', async () => {
  expect([await statusOf('/', 'HEAD'), await statusOf('/', 'PUT')]).toEqual([200, 405]);
});

test('explains a port that is in use, a bad port and a stray file', () => {
  const { port } = new URL(server.url);
  const cases = [
    [['--port', port], `port ${port} is in use`],
    [['--port', '70000'], '--port'],
    [['examples/adder4.bench'], 'takes no file'],
  ] as const;
  for (const [args, message] of cases) {
    expect(gatefold(['serve', ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  }
});
