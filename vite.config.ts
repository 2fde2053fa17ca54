import { readFileSync } from 'node:fs';
import { defineConfig, type Rolldown } from 'vite';
import { manual } from './scripts/manual.mjs';

// Neither is a fault: the library splits its code to suit the command, and most of the build is the worker's bundle.
const checks = { ineffectiveDynamicImport: false, bundlerTimings: false };

/** `build.license` does not look into the worker's bundle. Graphviz brings its own notice, but ELK does not. */
function postBanner({ moduleIds }: Rolldown.RenderedChunk): string {
  const holdsElk = moduleIds.some((id) => id.endsWith('elkjs/lib/elk.bundled.js'));
  return holdsElk
    ? `/*!\nelkjs: https://github.com/kieler/elkjs\n\n${readFileSync('node_modules/elkjs/LICENSE.md', 'utf8')}*/`
    : '';
}

export default defineConfig({
  root: 'src/web',
  base: './',
  plugins: [manual()],
  worker: { format: 'es', rolldownOptions: { checks, output: { postBanner } } },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    license: { fileName: 'licences.txt' },
    rolldownOptions: { checks },
    // The first releases that have `light-dark()`.
    target: ['chrome123', 'firefox120', 'safari17.5'],
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    // Graphviz and ELK are each one file of this order, loaded only to draw a graph or a schematic.
    chunkSizeWarningLimit: 2000,
  },
});
