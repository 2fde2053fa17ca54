import { defineConfig } from 'vite';

// CaDiCaL's loader names Node's modules, on a branch that no browser takes.
const external = [/^node:/];

// Neither is a fault: the library splits its code to suit the command, and most of the build is the worker's bundle.
const checks = { ineffectiveDynamicImport: false, bundlerTimings: false };

export default defineConfig({
  root: 'src/web',
  base: './',
  worker: { format: 'es', rolldownOptions: { external, checks } },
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
