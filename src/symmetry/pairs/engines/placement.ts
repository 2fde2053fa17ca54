import type { Budget } from '../../../base/budget.js';
import type { Aig } from '../../../logic/aig.js';

/** Passes go on until about this many gates have been visited, or until little more can change. */
const VISITS = 5e6;
const MAX_PASSES = 1000;
const WORK_PER_VISIT = 0.03;

/**
 * Orders the inputs for a BDD. It starts from their declared order and draws every node towards the mean place of its neighbours, in the manner of
 * Aloul, Markov and Sakallah's FORCE. A wire pulls less the more gates it feeds, so select lines have little say and
 * the slices of a datapath come together, which is the interleaving that comparators and adders need.
 */
export function placeInputs(aig: Aig, budget?: Budget): number[] {
  const { fanin0, fanin1, size, inputs } = aig;
  const fanouts = new Int32Array(size);
  const place = new Float64Array(size);
  for (const [position, input] of inputs.entries()) place[input >> 1] = position;
  const eachWire = (visit: (gate: number, source: number) => void): void => {
    for (let gate = 1; gate < size; gate++) {
      if (fanin0[gate] < 0) continue;
      visit(gate, fanin0[gate] >> 1);
      visit(gate, fanin1[gate] >> 1);
    }
  };
  eachWire((gate, source) => {
    fanouts[source]++;
    place[gate] += place[source] / 2;
  });
  for (let pass = 0; pass < Math.min(MAX_PASSES, VISITS / size); pass++) {
    budget?.charge(WORK_PER_VISIT * size);
    const pull = place.slice();
    const weight = new Float64Array(size).fill(1);
    eachWire((gate, source) => {
      const strength = 8 / fanouts[source] ** 2;
      pull[gate] += strength * place[source];
      pull[source] += strength * place[gate];
      weight[gate] += strength;
      weight[source] += strength;
    });
    for (let node = 1; node < size; node++) place[node] = pull[node] / weight[node];
  }
  return Array.from(inputs.keys()).sort((a, b) => place[inputs[a] >> 1] - place[inputs[b] >> 1]);
}
