import { readFileSync } from 'node:fs';
import { Arguments } from './arguments.js';
import { commonOptionsOf, Exit, type ExitStatus } from './command.js';
import { commandHelp, generalHelp } from './help.js';
import { loadCommand } from './registry.js';
import { clearProgress, OutputClosed, print, printError } from './terminal.js';

function version(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

async function main([name, ...words]: string[]): Promise<ExitStatus> {
  if (name === 'help' && words.length > 0) return main([words[0], '--help']);
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    print(generalHelp());
    return name === undefined ? Exit.badInput : Exit.done;
  }
  if (name === '--version' || name === '-V') {
    print(version());
    return Exit.done;
  }
  const command = loadCommand(name);
  const common = commonOptionsOf(command);
  const parse = (all: readonly string[]): Arguments => new Arguments(name, all, { ...common, ...command.options });
  const args = parse(words);
  if (args.flag('help')) {
    print(commandHelp(name, command));
    return Exit.done;
  }
  const path = 'out' in common ? args.text('out') : undefined;
  if (path === undefined || path === '-') return command.run(args);
  const { runIntoFile } = await import('./report-file.js');
  return runIntoFile(command, /\.json(\.gz)?$/i.test(path) ? parse(['--json', ...words]) : args, path);
}

main(process.argv.slice(2)).then(
  (status) => {
    clearProgress();
    process.exitCode = status;
  },
  (error: unknown) => {
    if (error instanceof OutputClosed) process.exit(Exit.done);
    printError(error);
    process.exit(Exit.badInput);
  },
);
