import { formatOfPath } from '../formats/registry.js';
import type { Arguments } from './arguments.js';
import { type Command, Exit, type ExitStatus } from './command.js';
import { OutputStreams } from './output-streams.js';
import { divertOutput } from './terminal.js';

/** Runs a command with what it prints going to a file. A run that fails with nothing to show leaves an older one. */
export function runIntoFile(command: Command, args: Arguments, path: string): Promise<ExitStatus> {
  const format = formatOfPath(path)?.name;
  if (format !== undefined && format !== 'json') {
    throw args.error(`${args.command} writes a report, not a ${format} file`, 'name a .txt or .json file');
  }
  const streams = new OutputStreams();
  const file = streams.open(path);
  let printed = false;
  divertOutput((data) => {
    printed = true;
    file(data);
  });
  return streams.during(
    () => command.run(args),
    (status) => printed || status !== Exit.badInput,
  );
}
