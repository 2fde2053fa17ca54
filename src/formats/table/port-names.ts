import { type Diagnostic, GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { counted } from '../../base/text.js';
import { UniqueNames } from '../../netlist/unique-names.js';
import { defaultName } from '../default-names.js';

/** The names of `count` columns, from an `.ilb` or `.ob` line if there is one. Those that it leaves out are numbered. */
export function portNames(
  prefix: 'x' | 'z',
  count: number,
  labels: { readonly words: readonly string[]; readonly span: Span } | undefined,
  warnings: Diagnostic[],
): string[] {
  if (!labels) return Array.from({ length: count }, (_, index) => defaultName(prefix, index, count));
  const { words, span } = labels;
  const [directive, countDirective] = prefix === 'x' ? ['.ilb', '.i'] : ['.ob', '.o'];
  const message = `${directive} gives ${counted(words.length, 'name')}, but ${countDirective} says ${count}`;
  const hint = 'give one name for each column';
  if (words.length > count) throw new GatefoldError(message, { span, hint });
  if (words.length < count)
    warnings.push({ severity: 'warning', message: `${message}; the rest are numbered`, span, hint });
  const names = new UniqueNames();
  return Array.from({ length: count }, (_, index) => {
    const given: string | undefined = words[index];
    if (given !== undefined && names.has(given))
      throw new GatefoldError(`${directive} gives the name '${given}' twice`, { span });
    return names.claim(given ?? defaultName(prefix, index, count));
  });
}
