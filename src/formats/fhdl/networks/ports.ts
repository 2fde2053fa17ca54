import type { Span } from '../../../base/source.js';
import { didYouMean } from '../../../base/suggest.js';
import { counted } from '../../../base/text.js';
import { type Log, mistake } from '../../../rom/syntax/log.js';
import { type FhdlNet, totalWidth } from '../model.js';
import type { Statement } from '../syntax/operands.js';
import { DECLARATIONS } from './nets.js';

/** A port whose width is not declared is one bit wide, unless the block's contents make it a bus. */
export function widen(port: FhdlNet, width: number): void {
  if (!port.range && width > 1) Object.assign(port, { width, range: { left: width - 1, right: 0 } });
}

/** The widths of the ports, unless there are none, or only one whose width is left to the contents. */
export function declaredWidths(ports: readonly FhdlNet[]): number[] | undefined {
  return ports.length > 1 || ports[0]?.range ? ports.map(({ width }) => width) : undefined;
}

/** Checks that the ports, if there are any, have as many bits as `what` has. */
export function fitPorts(ports: readonly FhdlNet[], width: number, what: string): void {
  if (ports.length === 1) widen(ports[0], width);
  if (ports.length === 0 || totalWidth(ports) === width) return;
  const message = `these ports have ${counted(totalWidth(ports), 'bit')} in all, but ${what} has ${width}`;
  throw mistake(ports[0].span, message, 'declare their widths with `wire NAME, width=N`');
}

/** The statements of a block other than its declarations. Any that is not `allowed` is reported. */
export function bodyOf(statements: readonly Statement[], allowed: readonly string[], log: Log): Statement[] {
  const stray = (text: string, span: Span): void => {
    const hint = didYouMean(text, [...allowed, ...DECLARATIONS]) ?? `it may hold ${allowed.join(', ')}`;
    log.add(mistake(span, `'${text}' cannot stand in this block`, hint));
  };
  for (const { keyword, opcode } of statements) {
    if (!allowed.includes(keyword) && !DECLARATIONS.includes(keyword)) stray(opcode.text, opcode);
  }
  return statements.filter(({ keyword }) => allowed.includes(keyword));
}
