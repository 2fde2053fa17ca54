import { isUnbounded, type Machine } from './machine.js';
import type { MachineOptions } from './settings.js';

/** The parameters that concern only what passes between processors. */
const BETWEEN_NODES = ['initiations', 'buffer', 'interleave', 'run', 'hop', 'domain', 'subdomain'];

function note(subject: string, ignored: readonly string[]): string[] {
  return ignored.length > 0 ? [`${subject}, so it ignores ${ignored.join(', ')}`] : [];
}

/** One sentence for each reason why some of the options that were given can have no effect. */
export function ignoredOptions(machine: Machine, options: MachineOptions, isAssembled: boolean): string[] {
  const given = (...names: (keyof MachineOptions)[]): string[] =>
    names.filter((name) => options[name] !== undefined).map((name) => `--${name}`);
  const parameters = Object.keys(options.parameters ?? {});
  const set = (names: readonly string[]): string[] => names.map((name) => `--set ${name}`);

  const notes = isAssembled ? note('assembly code runs as it is written', given('bound', 'spread')) : [];
  const spread = isAssembled ? [] : given('spread');
  if (isUnbounded(machine, options.parameters)) {
    const ignored = [
      ...given('pes', 'latency', 'placement'),
      ...spread,
      ...(machine.unbounded ? [] : given('order')),
      ...set(parameters.filter((name) => name !== machine.unboundedBy)),
    ];
    return [...notes, ...note('this machine has as many processors as it can use', ignored)];
  }
  if ((options.pes ?? 1) === 1) {
    const ignored = [
      ...given('latency', 'placement'),
      ...spread,
      ...set(parameters.filter((name) => BETWEEN_NODES.includes(name))),
    ];
    return [...notes, ...note('this run has one processor', ignored)];
  }
  const staysHome = options.placement === 'local' && options.spread !== 'never';
  return [...notes, ...note('--placement local keeps all work on one processor', staysHome ? spread : [])];
}
