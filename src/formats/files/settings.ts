import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';

/** Splits `NAME=TEXT`, as `-D` and `-G` take it. Only a macro may go without its text, which is then 1. */
export function splitSetting(kind: 'define' | 'parameter', setting: string, span?: Span): [string, string] {
  // Icarus names a parameter with its module, as in `top.WIDTH`.
  const pattern = kind === 'define' ? /^([a-z_][\w$]*)(?:=(.*))?$/is : /^(?:[\w$]+\.)?([a-z_][\w$]*)=(.+)$/is;
  const [, name, text = '1'] = pattern.exec(setting) ?? [];
  if (name !== undefined) return [name, text];
  const form = kind === 'define' ? 'a macro is given as NAME or NAME=TEXT' : 'a parameter is given as NAME=VALUE';
  throw new GatefoldError(`${form}, not as '${setting}'`, { span });
}
