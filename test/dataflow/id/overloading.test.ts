import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { load, MACHINE_NAMES } from '../support.js';

/** Each type, with a value of it. An instance for that type answers with its place in this list. */
const TYPES = [
  ['int', '(div n 2)'],
  ['float', '(n / 2)'],
  ['bool', '(n > 2)'],
  ['string', '"s"'],
  ['(list int)', '(1 to div n 2)'],
  ['(list char)', "('c' : Nil)"],
  ['(int, bool)', '(div n 1, true)'],
  ['own', '(Mine n)'],
  ['(bool -> bool)', 'not'],
];

/** Ways for a value to reach the overloaded name, none of which changes the instance. */
const ROUTES = [
  (value) => `which ${value}`,
  (value) => `{fun x = which x} ${value}`,
  (value) => `{ def through x = which x in through ${value} }`,
  (value) => `hd (map which (${value} : Nil))`,
  (value) => `{ w = which; x = same ${value} in w x }`,
  (value) => `{ k = 0 in {for x <- ${value} : Nil do next k = which x finally k} }`,
  (value) => `which (force {# ${value}})`,
  (value) => `{case ${value}, 1 of x, _ = which x}`,
];

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('each use finds the instance of its type, with seed %i', async (seed) => {
  const random = new Random(seed);
  const declared = [...TYPES.keys()].filter((i) => i === seed % TYPES.length || random.below(3) > 0);
  const used = Array.from({ length: 8 }, () => declared[random.below(declared.length)]);
  const statements = [
    `def main n = ${used.map((i) => `(${ROUTES[random.below(ROUTES.length)](TYPES[i][1])})`).join(', ')}`,
    'def same x = x',
    'type own = Mine int',
    'overload which = *0 -> int',
    ...declared.flatMap((i) => [
      `typeof which~${i} = ${TYPES[i][0]} -> int`,
      `def which~${i} _ = ${i}`,
      `instance which = which~${i}`,
    ]),
  ];
  const text = statements
    .map((statement) => [random.below(1000), statement])
    .sort(([a], [b]) => a - b)
    .map(([, statement]) => statement)
    .join(';\n');
  const program = await load(text, MACHINE_NAMES[seed % MACHINE_NAMES.length], { strict: true });
  expect(program.run([4], { pes: 2 }).result, text).toEqual(used);
});
