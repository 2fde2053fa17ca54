import { type Command, commonOptionsOf, type Options } from './command.js';
import { commandNames, loadCommand } from './registry.js';

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}

function optionList(options: Options): string {
  return columns(
    Object.entries(options).map(([name, { short, value, help }]) => [
      `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
      help,
    ]),
  );
}

export function commandHelp(name: string, command: Command): string {
  return [
    `Usage: gatefold ${name} ${command.usage}`,
    `${command.summary}.`,
    command.description,
    Object.keys(command.options).length > 0 && `Options:\n${optionList(command.options)}`,
    `Common options:\n${optionList(commonOptionsOf(command))}`,
    `Examples:\n${command.examples.map((example) => `  ${example}`).join('\n')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function generalHelp(): string {
  return [
    'Usage: gatefold COMMAND [FILE…] [options]',
    'A workbench for digital logic.',
    `Commands:\n${columns(commandNames().map((name) => [name, loadCommand(name).summary]))}`,
    '`gatefold COMMAND --help` gives its options and examples.',
    'Exit status: 0 done; 1 the answer is no; 2 bad input, bad usage or a limit; 3 partly undecided.',
  ].join('\n\n');
}
