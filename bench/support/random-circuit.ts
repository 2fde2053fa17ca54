import { Random } from '../../src/base/random.js';

const INPUTS = 256;
const TYPES: readonly string[] = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR'];

/**
 * A `.bench` file of two-input gates, all of which an output needs. Most wires are short; one in ten of the second
 * inputs comes from anywhere before.
 */
export function randomBench(gates: number): string {
  const random = new Random(gates);
  const lines = Array.from({ length: INPUTS }, (_, net) => `INPUT(n${net})`);
  // Every net waits here until some gate has read it.
  const unread = Array.from({ length: INPUTS }, (_, net) => net);
  for (let net = INPUTS; net < INPUTS + gates; net++) {
    const turn = random.below(INPUTS);
    const other = net - 1 - random.below(random.below(10) === 0 ? net : Math.min(net, 1000));
    const first = unread[turn];
    lines.push(`n${net} = ${random.pick(TYPES)}(n${first}, n${other === first ? net % INPUTS : other})`);
    unread[turn] = net;
  }
  return `${[...lines, ...unread.map((net) => `OUTPUT(n${net})`)].join('\n')}\n`;
}
