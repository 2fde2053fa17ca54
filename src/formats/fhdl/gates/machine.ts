import { didYouMean } from '../../../base/suggest.js';
import { addressBits } from '../../../rom/bits.js';
import { mistake } from '../../../rom/syntax/log.js';
import { and, type Bit, not, or, ZERO } from '../../rtl/bits.js';
import { filled, type Word } from '../../rtl/words.js';
import type { AsmNetwork, FhdlNet } from '../model.js';
import { decisionOrder } from '../networks/asm.js';
import { Settings } from '../networks/attributes.js';
import { isNumber } from './selection.js';
import { type GateType, plainName, type Site } from './site.js';
import { addState } from './state.js';

/** The input that the attribute `role` names, or else one that has a usual name for that role. */
function inputFor(
  { inputs, attributes, span }: AsmNetwork,
  role: string,
  usual: RegExp | undefined,
): FhdlNet | undefined {
  const name = new Settings(attributes, span).text(role);
  if (name === undefined) return usual && inputs.find((net) => usual.test(net.name) && net.width === 1);
  const input = inputs.find((net) => net.name === name && net.width === 1);
  if (input) return input;
  throw mistake(
    span,
    `the ${role} '${name}' is not an input of one bit`,
    didYouMean(
      name,
      inputs.map((net) => net.name),
    ),
  );
}

/** For each box, whether control passes through it now; and for each state, whether it is the next. */
function follow(
  { boxes }: AsmNetwork,
  current: ReadonlyMap<number, Bit>,
  inputs: ReadonlyMap<FhdlNet, Word>,
): { active: Bit[]; entered: Bit[] } {
  const entered = filled(boxes.length, ZERO);
  const active = filled(boxes.length, ZERO);
  for (const number of [...current.keys(), ...decisionOrder(boxes)]) {
    const { condition, next } = boxes[number];
    const tested = condition
      .toReversed()
      .flatMap(({ net, low, width }) => (inputs.get(net) as Word).slice(low, low + width));
    active[number] = current.get(number) ?? entered[number];
    for (const [value, target] of next.entries()) {
      entered[target] = or(entered[target], and(active[number], isNumber(tested, value)));
    }
  }
  return { active, entered };
}

function driveOutputs(site: Site, { boxes, outputs }: AsmNetwork, active: Word): void {
  const words = new Map(outputs.map((net) => [net, filled(net.width, ZERO)]));
  for (const [number, { raises }] of boxes.entries()) {
    for (const { net, low, width } of raises) {
      const word = words.get(net) as Bit[];
      for (let bit = low; bit < low + width; bit++) word[bit] = or(word[bit], active[number]);
    }
  }
  for (const [position, word] of [...words.values()].entries()) site.drive(position, word);
}

/** States are numbered in binary, in the order in which they are written. */
export function machineType(network: AsmNetwork): GateType {
  const clock = inputFor(network, 'clock', /^(clk|clock)$/i);
  const reset = inputFor(network, 'reset', undefined);
  const states = [...network.boxes.keys()].filter((number) => network.boxes[number].type === 'asm_state');
  const build = (site: Site): void => {
    const inputs = new Map(network.inputs.map((net, position) => [net, site.input(position, net.width)]));
    const bitOf = (net: FhdlNet | undefined): Bit | undefined => net && inputs.get(net)?.[0];
    const q = Array.from({ length: addressBits(states.length) }, (_, bit) =>
      site.builder.newNet(`${site.gate.name}.state[${bit}]`),
    );
    const { active, entered } = follow(
      network,
      new Map(states.map((number, code) => [number, isNumber(q, code)])),
      inputs,
    );
    driveOutputs(site, network, active);
    const running = not(bitOf(reset) ?? ZERO);
    const d = q.map((_, bit) => {
      const setters = states.filter((_, code) => (code >> bit) & 1);
      return and(
        running,
        setters.reduce((any: Bit, number) => or(any, entered[number]), ZERO),
      );
    });
    addState(site, q, d, { clock: bitOf(clock) });
  };
  return {
    inputs: network.inputs.map(plainName),
    outputs: network.outputs.map(plainName),
    attributes: ['init'],
    build,
  };
}
