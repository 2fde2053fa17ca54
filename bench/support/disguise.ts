// Copies of a circuit for `match` to recognise, or to tell from it.
import type { Random } from '../../src/base/random.js';

/** A netlist in the bench format with every net renamed, and with its ports and gates in a random order. */
export function disguised(bench: string, random: Random): string {
  const lines = bench
    .split('\n')
    .map((line) => line.replace(/#.*/, '').trim())
    .filter((line) => line !== '');
  const names = new Map<string, string>();
  const rename = (name: string): string => {
    if (!names.has(name)) names.set(name, `w${random.below(1000)}_${names.size}`);
    return names.get(name) ?? name;
  };
  const shuffled = random.shuffle(lines);
  const ordered = [/^INPUT/, /^OUTPUT/, /=/].flatMap((kind) => shuffled.filter((line) => kind.test(line)));
  // A word that no bracket follows is a net.
  return `${ordered.map((line) => line.replace(/[^\s(),=]+(?![^\s(),=]|\s*\()/g, rename)).join('\n')}\n`;
}

const OTHER_GATE: Readonly<Record<string, string>> = { AND: 'OR', OR: 'AND', NAND: 'NOR', NOR: 'NAND', XOR: 'OR' };

/** The netlist with one gate of two or more inputs changed to another type. Redundant logic may hide the change. */
export function withOneGateChanged(bench: string, random: Random): string {
  const { 1: type, index } = random.pick([...bench.matchAll(/= (N?AND|N?OR|XOR)\([^,)]*,/g)]);
  return `${bench.slice(0, index)}= ${OTHER_GATE[type]}${bench.slice(index + 2 + type.length)}`;
}

/** The ABC script that restructures a circuit thoroughly, ending in four-input tables. */
export function resynthesis(from: string, to: string): string {
  return `read ${from}; strash; balance; rewrite -z; refactor -z; dc2; resub; dch; if -K 4; mfs; write_blif ${to}`;
}
