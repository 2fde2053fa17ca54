import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import { spanAt } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import type { Input } from '../format.js';

export interface Candidate {
  readonly name: string;
  readonly hasPorts: boolean;
  /** The names of the modules that it instantiates. */
  readonly uses: ReadonlySet<string>;
}

const listed = (modules: readonly Candidate[]): string =>
  modules
    .slice(0, 10)
    .map((module) => module.name)
    .join(', ') + (modules.length > 10 ? ', …' : '');

/** The module that is asked for, or else the one that no other uses. Test benches, which have no ports, do not count. */
export function chooseTop<Module extends Candidate>(
  input: Pick<Input, 'name' | 'stem'> & Partial<Input>,
  modules: readonly Module[],
  wanted: string | undefined,
  warnings: Diagnostic[],
): Module {
  if (modules.length === 0) {
    if (!input.source) throw new GatefoldError(`${input.name} holds no module`);
    throw new GatefoldError('the file holds no module', { span: spanAt(input.source(), 0), hint: 'is it cut short?' });
  }
  if (wanted !== undefined) {
    const named = modules.find((module) => module.name === wanted);
    if (named) return named;
    const hint =
      didYouMean(
        wanted,
        modules.map((module) => module.name),
      ) ?? `it has ${listed(modules)}`;
    throw new GatefoldError(`${input.name} has no module named '${wanted}'`, { hint });
  }
  const circuits = modules.filter((module) => module.hasPorts);
  const used = new Set(circuits.flatMap(({ name, uses }) => [...uses].filter((other) => other !== name)));
  const roots = circuits.filter((module) => !used.has(module.name));
  if (roots.length <= 1) return roots[0] ?? circuits[0] ?? modules[0];
  const top =
    roots.find((module) => module.name === input.stem) ??
    roots.findLast((module) => module.uses.size > 0) ??
    roots[roots.length - 1];
  warnings.push({
    severity: 'warning',
    place: input.name,
    message: `took '${top.name}' as the top module, of ${listed(roots)}`,
    hint: 'choose one with --top NAME',
  });
  return top;
}
