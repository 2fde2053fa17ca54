import { type Span, spanAt } from '../base/source.js';
import { bitName, type Module, type Net } from './model.js';

/** The name of a net, or else of a port's bit that it is. */
export function nameOfNet(module: Module, net: Net): string | undefined {
  const name = module.netName(net);
  if (name !== undefined) return name;
  const port = module.ports.find(({ nets }) => nets.includes(net));
  return port && bitName(port, port.nets.indexOf(net));
}

/** How many gates a message may search through for a named net. */
const SEARCH_DEPTH = 20;

/** A net as a message speaks of it. One without a name goes by a named net that it feeds. */
export function describeNet(module: Module, net: Net): string {
  const { count, faninStart, fanins, output } = module.gates;
  for (let at = net, depth = 0; depth < SEARCH_DEPTH; depth++) {
    const name = nameOfNet(module, at);
    if (name !== undefined) return depth === 0 ? `'${name}'` : `a net that feeds '${name}'`;
    const pin = fanins.subarray(0, faninStart[count]).indexOf(at);
    const from = at;
    const register = module.registers.find(({ d, clock, set, reset }) => [d, clock, set, reset].includes(from));
    if (pin < 0 && !register) break;
    at = register?.q ?? output[faninStart.findIndex((start) => start > pin) - 1];
  }
  return 'a net';
}

/** Narrows the start of a statement to the net's name, where that stands on the same line. */
export function spanOfName(module: Module, net: Net, span: Span | undefined): Span | undefined {
  const name = module.netName(net);
  if (!span || !name) return span;
  const [line] = span.source.text.slice(span.start, span.start + 1000).split('\n', 1);
  for (let at = line.indexOf(name); at >= 0; at = line.indexOf(name, at + 1)) {
    if (/\w/.test(line.charAt(at - 1) + line.charAt(at + name.length))) continue;
    return spanAt(span.source, span.start + at, span.start + at + name.length);
  }
  return span;
}
