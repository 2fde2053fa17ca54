import { readFileSync } from 'node:fs';
import { defineConfig, type Rolldown } from 'vite';

// CaDiCaL's loader names Node's modules, on a branch that no browser takes.
const external = [/^node:/];

// Neither is a fault: the library splits its code to suit the command, and most of the build is the worker's bundle.
const checks = { ineffectiveDynamicImport: false, bundlerTimings: false };

/** `build.license` does not look into the worker's bundle. Graphviz brings its own notice, but CaDiCaL does not. */
function postBanner({ moduleIds }: Rolldown.RenderedChunk): string {
  const holdsSolver = moduleIds.some((id) => id.endsWith('cadical-wasm/dist/index.js'));
  return holdsSolver ? `/*!\n${readFileSync('node_modules/cadical-wasm/LICENSE', 'utf8')}*/` : '';
}

export default defineConfig({
  root: 'src/web',
  base: './',
  worker: { format: 'es', rolldownOptions: { external, checks, output: { postBanner } } },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    license: { fileName: 'licences.txt' },
    rolldownOptions: { checks },
    // The first releases that have `light-dark()`.
    target: ['chrome123', 'firefox120', 'safari17.5'],
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    // Graphviz is one file of this order, and is loaded only to draw a graph.
    chunkSizeWarningLimit: 2000,
  },
});
