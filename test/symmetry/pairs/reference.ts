import type { Random } from '../../../src/base/random.js';
import { Aig, TRUE } from '../../../src/logic/aig.js';
import { evaluate } from '../../../src/logic/evaluate.js';

/** The definitions, written out afresh: the values of (a, b) on each side. */
const SIDES = {
  E: ['00', '11'],
  N: ['01', '10'],
  'S(a|b)': ['01', '11'],
  "S(a|b')": ['00', '10'],
  'S(b|a)': ['10', '11'],
  "S(b|a')": ['00', '01'],
};

/** An output's table, with null for a don't-care. */
export function tableOf(circuit, output) {
  const n = circuit.inputs.length;
  return Array.from({ length: 2 ** n }, (_, row) => {
    const pattern = Array.from({ length: n }, (_, i) => (row >> i) & 1);
    const [value, care] = evaluate(circuit.aig, [output.literal, output.care], pattern);
    return care ? value : null;
  });
}

/** The support and the pairs of one table, by looking at every row. */
export function bruteForce(table, names) {
  const support = names.map((_, i) => i).filter((i) => table.some((value, row) => value !== table[row ^ (1 << i)]));
  const pairs = [];
  for (const a of support) {
    for (const b of support.filter((other) => other > a)) {
      const at = (row, side) => table[(row & ~(1 << a) & ~(1 << b)) | (side[0] << a) | (side[1] << b)];
      const holding = (prefix, difference) =>
        Object.entries(SIDES)
          .filter(([, [x, y]]) =>
            table.every(
              (_, row) => at(row, x) === null || at(row, y) === null || (at(row, x) ^ at(row, y)) === difference,
            ),
          )
          .map(([type]) => prefix + type);
      const types = [...holding('', 0), ...holding('C', 1)];
      if (types.length > 0) pairs.push({ a: names[a], b: names[b], types });
    }
  }
  return { support: support.map((i) => names[i]), pairs };
}

/** What a function may see of a group whose members, in their phases, have this many ones. */
function viewsOf({ inputs, multiform, singleVariable }) {
  if (multiform && singleVariable) return [() => 0];
  if (multiform) return [(ones) => ones & 1];
  return singleVariable ? [(ones) => ones === inputs.length, (ones) => ones === 0] : [(ones) => ones];
}

/** Does one completion of the table have all these groups and blocks: do no two rows that they equate differ? */
export function groupsHold(table, names, groups, views = []) {
  if (views.length < groups.length) {
    return viewsOf(groups[views.length]).some((view) => groupsHold(table, names, groups, [...views, view]));
  }
  const seen = new Map();
  const others = names.filter((name) => !groups.some(({ inputs }) => inputs.includes(name)));
  return table.every((value, row) => {
    const bit = (name) => (row >> names.indexOf(name)) & 1;
    const seenOfGroups = groups.map(({ inputs, inverted }, i) =>
      views[i](inputs.reduce((sum, x) => sum + (bit(x) ^ inverted.includes(x)), 0)),
    );
    const key = `${seenOfGroups} ${others.map(bit)}`;
    if (value !== null && !seen.has(key)) seen.set(key, value);
    return value === null || seen.get(key) === value;
  });
}

/** A circuit rich in symmetry of every type, in redundancy, and in symmetry that its wiring hides. */
export function randomCircuit(random: Random, inputCount: number, dontCares: boolean) {
  const aig = new Aig();
  const inputs = Array.from({ length: inputCount }, (_, i) => `x${i}`);
  const all = inputs.map(() => aig.addInput());
  const unused = random.shuffle([...all]);
  const any = () => random.pick(all) ^ random.below(2);
  const operand = () => (unused.length > 0 && random.below(5) > 0 ? unused.shift() ^ random.below(2) : any());
  for (let i = inputCount + random.below(inputCount); i > 0; i--) {
    const [a, b] = [operand(), operand()];
    const s = any();
    const gate = random.pick([
      () => aig.and(a, b),
      () => aig.xor(a, b),
      () => aig.mux(operand(), a, b),
      () => aig.mux(aig.xor(a, b), operand(), a),
      () => aig.or(aig.and(aig.and(a, s), b), aig.and(a, aig.and(b, s ^ 1))),
    ])();
    all.push(gate);
    unused.push(gate);
  }
  const care = () => (dontCares ? random.pick([any(), aig.or(any(), any()), aig.and(any(), any())]) : TRUE);
  const outputs = [...all.slice(-3), any()].map((literal, i) => ({ name: `f${i}`, literal, care: care() }));
  return { name: 'random', aig, inputs, outputs };
}
