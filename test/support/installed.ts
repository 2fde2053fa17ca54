import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from './cli.js';

/** A scratch folder that holds `examples/`, and in which `import 'gatefold'` finds this clone's build. */
export function installedFolder() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/gatefold'));
  symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'));
  return folder;
}
