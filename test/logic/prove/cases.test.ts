import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { evaluate } from '../../../src/logic/evaluate.js';
import { casesEngine } from '../../../src/logic/prove/engines/cases.js';
import { addCircuit } from '../../../src/logic/prove/miter.js';
import { proveMiter } from '../../../src/logic/prove/portfolio.js';
import { byXors, graphWith, multiplier } from '../support.js';

const WIDTH = 10;

/** One multiplier behind multiplexers, against two before one. A fault may spoil one row of the second opcode. */
function sharedAgainstSeparate(faulty: boolean) {
  const aig = graphWith(1 + 4 * WIDTH);
  const [opcode, ...data] = aig.inputs;
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => data.slice(k * WIDTH, (k + 1) * WIDTH));
  const choose = (xs, ys) => xs.map((x, i) => aig.mux(opcode, x, ys[i]));
  const block = multiplier(WIDTH, byXors);
  const times = (...words) => addCircuit(aig, block, words.flat()).map(({ literal }) => literal);
  const shared = times(choose(a, c), choose(b, d));
  const separate = choose(times(a, b), times(c, d));
  if (faulty) separate[WIDTH] = aig.xor(separate[WIDTH], aig.andAll([opcode ^ 1, ...c, ...d]));
  return { aig, roots: shared.map((bit, i) => aig.xor(bit, separate[i])) };
}

const byCases = (miter) => proveMiter(miter, { engines: [casesEngine], each: true, budget: Budget.of({ work: 1e6 }) });

test('an operator that opcodes share is proved one opcode at a time', async () => {
  expect((await byCases(sharedAgainstSeparate(false))).status).toBe('proved');
});

test('a fault under one opcode is found, with that opcode in its pattern', async () => {
  const miter = sharedAgainstSeparate(true);
  const { roots, pattern } = await byCases(miter);
  expect(roots.map(({ status }) => status)).toEqual(roots.map((_, i) => (i === WIDTH ? 'refuted' : 'proved')));
  expect(evaluate(miter.aig, [miter.roots[WIDTH]], pattern)).toEqual([1]);
  expect(pattern[0]).toBe(0);
});
