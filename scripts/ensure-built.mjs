// Lets `npm start` and `npm test` work on a fresh clone: installs and builds whatever is missing or out of date.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Runs a command with its output on standard error, which keeps standard output for results.
 * @param {string} command
 * @returns {void}
 */
function run(command) {
  execSync(command, { stdio: ['ignore', 2, 2] });
}

/** @returns {boolean} */
function isBuilt() {
  if (!existsSync('dist/built')) return false;
  const built = statSync('dist/built').mtimeMs;
  return ['src', 'kernels'].every((folder) => {
    const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return sources.every((file) => statSync(join(folder, file)).mtimeMs <= built);
  });
}

if (!existsSync('node_modules/rolldown')) run('npm ci --include=dev --ignore-scripts');
if (!isBuilt()) run('node scripts/build.mjs');
