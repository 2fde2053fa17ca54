import { TRUE } from '../../logic/aig.js';
import { spellImage } from '../automorphism/port-names.js';
import { bindRegisters, isExtraPort, type Labels, registerPort } from './bind.js';
import { type MatchOptions, matchCircuits } from './match-circuits.js';
import { type CutDesign, type CutRegister, clash, PINS } from './registers.js';
import type { Match } from './result.js';

type Pairing = Extract<Match, { verdict: 'equivalent' }>;

const KINDS: readonly CutRegister['kind'][] = ['latch', 'rising', 'falling'];

/** By name, each declared port, and each register that has a namesake, gets a label of its own. */
function labelsFor(a: CutDesign, b: CutDesign, byName: boolean, byInitial: boolean): Labels {
  let count = 2 * KINDS.length;
  const numbered = (names: readonly string[]): Map<string, number> => new Map(names.map((name) => [name, ++count]));
  const others = new Set(b.registers.map(({ name }) => name));
  const namesakes = numbered(byName ? a.registers.map(({ name }) => name).filter((name) => others.has(name)) : []);
  const ports = byName && { inputs: numbered(a.inputs), outputs: numbered(a.outputs.map(({ name }) => name)) };
  return {
    ...ports,
    bits: 32 - Math.clz32(count),
    register: ({ name, kind, initial }) =>
      namesakes.get(name) ?? 1 + 2 * KINDS.indexOf(kind) + Number(byInitial && initial === 1),
  };
}

/** The pairing of the designs themselves; undefined if that of the bound circuits does not respect the registers. */
function unbound(a: CutDesign, b: CutDesign, found: Pairing, byName: boolean): Pairing | undefined {
  const [inputs, outputs] = [Object.entries(found.inputs), Object.entries(found.outputs)];
  const moved = ([from, to]: readonly string[]): boolean => spellImage(from) !== to;
  if (inputs.some((pair) => isExtraPort(pair[0]) && moved(pair))) return undefined;
  const declaredOutputs = outputs.filter(([from]) => !isExtraPort(from));
  if (declaredOutputs.some(([, to]) => isExtraPort(to))) return undefined;
  if (byName && (declaredOutputs.some(moved) || a.inputs.some((name) => moved([name, found.inputs[name]]))))
    return undefined;
  const partners = new Map(b.registers.map((register) => [spellImage(register.name), register]));
  const pins: string[][] = [];
  for (const register of a.registers) {
    const partner = partners.get(found.inputs[register.name]);
    if (!partner || found.outputs[registerPort(register.name)] !== spellImage(registerPort(partner.name)))
      return undefined;
    if (clash(register, partner)) return undefined;
    for (const pin of PINS) {
      const [from, to] = [register.pinNames[pin], partner.pinNames[pin]];
      if (from !== undefined && to !== undefined) pins.push([from, spellImage(to)]);
    }
  }
  return {
    verdict: 'equivalent',
    inputs: Object.fromEntries(inputs.filter(([from]) => !isExtraPort(from))),
    outputs: Object.fromEntries([...declaredOutputs, ...pins]),
  };
}

/**
 * Searches for a pairing of two designs with equally many registers. `rest` gives the options, with the budget that
 * is left.
 */
export async function searchWithRegisters(a: CutDesign, b: CutDesign, rest: () => MatchOptions): Promise<Match> {
  const { byName = false } = rest();
  const attempt = async (byInitial: boolean): Promise<Match> => {
    const labels = labelsFor(a, b, byName, byInitial);
    const found = await matchCircuits(bindRegisters(a, labels), bindRegisters(b, labels), {
      ...rest(),
      byName: false,
    });
    if (found.verdict !== 'equivalent') return found;
    const reason = 'the logic pairs, but no pairing was found that also suits the registers';
    return unbound(a, b, found, byName) ?? { verdict: 'undecided', reason };
  };
  // A register without an initial value is taken to start at 0 at first, and failing that, to suit any.
  const initials = new Set([...a.registers, ...b.registers].map(({ initial }) => initial));
  let match = await attempt(true);
  if (match.verdict === 'different' && initials.has(undefined) && initials.has(1)) match = await attempt(false);
  if (match.verdict !== 'different') return match;
  const reason = byName
    ? 'with the ports paired by name, no pairing of the other registers makes the logic the same'
    : 'no pairing of ports with ports and of registers with registers makes the logic the same';
  if (byName && a.specified.size + b.specified.size > 0)
    return { verdict: 'undecided', reason: `${reason}, taking x as 0` };
  if ([...a.outputs, ...b.outputs].every(({ care }) => care === TRUE)) return { verdict: 'different', reason };
  return {
    verdict: byName ? 'undecided' : 'different',
    reason: `${reason}, counting an unspecified row as a third value`,
  };
}
