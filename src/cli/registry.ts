import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { GatefoldError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import type { Command } from './command.js';

// The build puts every shared chunk of the command beside its `commands/` and `tasks/` folders.
const COMMANDS: URL = new URL('commands/', import.meta.url);

export function commandNames(): string[] {
  return readdirSync(COMMANDS)
    .filter((file) => file.endsWith('.cjs'))
    .map((file) => file.replace(/\.cjs$/, ''))
    .sort();
}

/** Loads one command and nothing of the others. */
export function loadCommand(name: string): Command {
  const file = /^[a-z]+$/.test(name) && fileURLToPath(new URL(`${name}.cjs`, COMMANDS));
  if (!file || !existsSync(file)) {
    throw new GatefoldError(`unknown command '${name}'`, {
      hint: didYouMean(name, commandNames()) ?? '`gatefold --help` lists the commands',
    });
  }
  const module: { command: Command } = require(`./commands/${name}.cjs`);
  return module.command;
}
