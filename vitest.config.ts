import { defineConfig } from 'vitest/config';

// A test's file name says what it needs: `x.corpus.test.ts` the benchmark circuits, `x.peers.test.ts` other tools,
// `x.browser.test.ts` browsers, `x.package.test.ts` the npm registry. Every other test needs only Node.
const special = ['corpus', 'peers', 'browser', 'package'];
const pattern = (name: string) => `test/**/*.${name}.test.ts`;
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'scripts/kernels.mjs',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: special.map(pattern), ...timeouts } },
      ...special.map((name) => ({ test: { name, include: [pattern(name)], ...timeouts } })),
    ],
  },
});
