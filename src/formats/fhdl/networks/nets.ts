import type { Span } from '../../../base/source.js';
import { didYouMean } from '../../../base/suggest.js';
import { counted, withCommas } from '../../../base/text.js';
import { LIMITS } from '../../../netlist/limits.js';
import type { BitRange } from '../../../netlist/model.js';
import { ones } from '../../../rom/bits.js';
import { definedTwice, type Log, mistake } from '../../../rom/syntax/log.js';
import { type FhdlGate, type FhdlNet, MAX_BUS_WIDTH, type NetSlice } from '../model.js';
import { fullText, type Name, namesIn, type Statement } from '../syntax/operands.js';
import { attributesOf, NO_ATTRIBUTES, Settings } from './attributes.js';

/** A net while its network is being read. */
export type NetDraft = { -readonly [Key in keyof FhdlNet]: FhdlNet[Key] } & {
  readers: FhdlGate[];
  drivers: FhdlGate[];
};

export const DECLARATIONS: readonly string[] = ['inputs', 'input', 'outputs', 'output', 'wire', 'zero', 'one'];
const NET_ATTRIBUTES: readonly string[] = ['width', 'range', 'type', 'value'];
const NET_TYPES: readonly string[] = ['zero', 'one', 'czero', 'cone', 'active_low', 'no_connect'];

function declaredRange(settings: Settings, span: Span): BitRange | undefined {
  const width = settings.integer('width', 1, MAX_BUS_WIDTH);
  const ends = settings.values('range')?.map(Number);
  if (!ends) return width === undefined ? undefined : { left: width - 1, right: 0 };
  const [left, right] = ends;
  if (ends.length !== 2 || !ends.every((end) => Number.isSafeInteger(end)) || Math.abs(left - right) >= MAX_BUS_WIDTH) {
    throw mistake(
      span,
      `range= takes two bit numbers, less than ${withCommas(MAX_BUS_WIDTH)} apart`,
      'write range=(8, 1)',
    );
  }
  if (width === undefined || width === widthOf({ left, right })) return { left, right };
  throw mistake(span, `the range does not have ${counted(width, 'bit')}`);
}

function widthOf({ left, right }: BitRange): number {
  return Math.abs(left - right) + 1;
}

/** A wire of which nothing is declared. */
export function plainNet(name: string, span: Span): NetDraft {
  return {
    name,
    width: 1,
    isInput: false,
    isOutput: false,
    activeLow: false,
    noConnect: false,
    attributes: NO_ATTRIBUTES,
    readers: [],
    drivers: [],
    span,
  };
}

/** The nets of one network, and its ports. */
export class NetTable {
  readonly nets: Map<string, NetDraft> = new Map();
  private readonly ports: Record<'input' | 'output', Map<NetDraft, Span>> = { input: new Map(), output: new Map() };
  private declaredBits = 0;

  /** Reads the declarations among `statements`. They may stand anywhere, so widths are settled before all else. */
  constructor(statements: readonly Statement[], log: Log) {
    const declarations = statements.filter(({ keyword }) => DECLARATIONS.includes(keyword));
    for (const statement of declarations) log.attempt(() => this.setWidths(statement));
    for (const statement of declarations) log.attempt(() => this.declare(statement, log));
  }

  get inputs(): FhdlNet[] {
    return [...this.ports.input.keys()];
  }

  get outputs(): FhdlNet[] {
    return [...this.ports.output.keys()];
  }

  /** The bits that a name stands for. Unless `a` is a bus, `a[3]` is a wire of its own. */
  slice(name: Name): NetSlice & { readonly net: NetDraft } {
    const { select } = name;
    const bus = select && this.nets.get(name.text);
    if (!select || !bus?.range) {
      if (select && select.left !== select.right) {
        throw mistake(name, `'${name.text}' is not a bus`, `declare it with \`wire ${name.text}, width=N\``);
      }
      const net = this.net(fullText(name), name);
      return { net, low: 0, width: net.width };
    }
    const { left, right } = bus.range;
    const [high, low] = [select.left, select.right].map((index) => (left >= right ? index - right : right - index));
    if (low >= 0 && high < bus.width && high >= low) return { net: bus, low, width: high - low + 1 };
    throw mistake(name, `${fullText(name)} is not within ${name.text}[${left}:${right}]`);
  }

  private net(name: string, span: Span): NetDraft {
    let net = this.nets.get(name);
    if (!net) {
      net = plainNet(name, span);
      this.nets.set(name, net);
    }
    return net;
  }

  /** A bus is declared with `width=8`, with `range=(8, 1)`, or as `a[7:0]`. */
  private setWidths({ opcode, operands, attributes }: Statement): void {
    const common = declaredRange(new Settings(attributesOf(attributes), opcode), opcode);
    for (const name of operands.flatMap(namesIn)) {
      const own = name.select && name.select.left !== name.select.right ? name.select : undefined;
      const range = own ?? common;
      if (!range) continue;
      const width = widthOf(range);
      const net = this.net(own ? name.text : fullText(name), name);
      if (net.range && (net.range.left !== range.left || net.range.right !== range.right)) {
        throw definedTwice(`the width of '${net.name}'`, name, net.span);
      }
      this.declaredBits += width;
      if (width > MAX_BUS_WIDTH || this.declaredBits > LIMITS['named nets']) {
        const limits = `${withCommas(MAX_BUS_WIDTH)} bits each and ${withCommas(LIMITS['named nets'])} in all`;
        throw mistake(name, `the buses pass the limit of ${limits}`);
      }
      Object.assign(net, { range, width });
    }
  }

  private declare({ opcode, keyword, operands, attributes }: Statement, log: Log): void {
    const settings = new Settings(attributesOf(attributes), opcode);
    const others = settings.others(NET_ATTRIBUTES, log);
    const types = [keyword, ...this.typesOf(settings, opcode)];
    const direction = (['input', 'output'] as const).find((word) => keyword.startsWith(word));
    for (const name of operands.flatMap(namesIn)) {
      const { net, width } = this.slice(name);
      if (width !== net.width) throw mistake(name, `only the whole of '${net.name}' can be declared`);
      if (direction) this.addPort(direction, net, name);
      net.activeLow ||= types.includes('active_low');
      net.noConnect ||= types.includes('no_connect');
      if (attributes.length > 0) net.attributes = { ...net.attributes, ...others };
      if (types.includes('zero')) this.tie(net, 0n, name);
      if (types.includes('one')) this.tie(net, ones(width), name);
      this.tie(net, settings.bits('value', width), name);
    }
  }

  private typesOf(settings: Settings, span: Span): string[] {
    return (settings.values('type') ?? []).map((text) => {
      const type = text.toLowerCase();
      if (NET_TYPES.includes(type)) return type.replace(/^c/, '');
      const hint = didYouMean(type, NET_TYPES) ?? 'the types are zero, one, active_low and no_connect';
      throw mistake(span, `unknown type of net '${text}'`, hint);
    });
  }

  private addPort(direction: 'input' | 'output', net: NetDraft, span: Span): void {
    const first = this.ports[direction].get(net);
    if (first) throw definedTwice(`${direction} '${net.name}'`, span, first);
    this.ports[direction].set(net, span);
    net[direction === 'input' ? 'isInput' : 'isOutput'] = true;
  }

  private tie(net: NetDraft, value: bigint | undefined, span: Span): void {
    if (value === undefined) return;
    if ((net.constant ?? value) !== value) throw mistake(span, `'${net.name}' is given two constant values`);
    net.constant = value;
  }
}
