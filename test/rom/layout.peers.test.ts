import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { UnionFind } from '../../src/base/union-find.js';
import { writeGdsii } from '../../src/rom/layout/gdsii.js';
import { layOutPla, layOutRom } from '../../src/rom/layout/lay-out.js';
import { gatefold, gatefoldJson, ROOT, runProgram, scratchFolder } from '../support/cli.js';
import { randomImage } from './support.js';

interface Extracted {
  violations: string[];
  pins: Record<string, number>;
  wellTaps: number[];
  substrateTaps: number[];
  transistors: { type: 'n' | 'p'; gate: number; ends: number[] }[];
}

function expectSound(chip: Extracted) {
  expect(chip.violations).toEqual([]);
  expect(new Set(Object.values(chip.pins)).size).toBe(Object.keys(chip.pins).length);
  expect([chip.wellTaps, chip.substrateTaps]).toEqual([[chip.pins.VDD], [chip.pins.GND]]);
  expect(chip.transistors.filter(({ ends }) => ends.length !== 2)).toEqual([]);
}

/** A switch-level simulation in which a path to ground beats a pull-up. A floating output reads `z`. */
function switchLevel({ pins, transistors }: Extracted, inputs: string[], pattern: string, outputs: string[]) {
  const size = 1 + transistors.reduce((most, { gate, ends }) => Math.max(most, gate, ...ends), 0);
  const fixed = new Map([
    [pins.VDD, '1'],
    [pins.GND, '0'],
    ...inputs.map((name, i) => [pins[name], pattern[i]] as const),
  ]);
  let level = (net: number) => fixed.get(net) ?? 'z';
  for (let stage = 0; stage < 6; stage++) {
    const on = transistors.filter(({ type, gate }) => level(gate) === (type === 'n' ? '1' : '0'));
    const joined = new UnionFind(size);
    for (const { ends } of on) if (!ends.some((net) => fixed.has(net))) joined.union(ends[0], ends[1]);
    const reaching = (rail: number) =>
      new Set(on.filter(({ ends }) => ends.includes(rail)).flatMap(({ ends }) => ends.map((net) => joined.find(net))));
    const [low, high] = [reaching(pins.GND), reaching(pins.VDD)];
    level = (net) => fixed.get(net) ?? (low.has(joined.find(net)) ? '0' : high.has(joined.find(net)) ? '1' : 'z');
  }
  return outputs.map((name) => level(pins[name])).join('');
}

function readBack(chip: Extracted) {
  const bus = (name: string) => {
    const { length } = Object.keys(chip.pins).filter((pin) => pin.startsWith(name));
    return Array.from({ length }, (_, i) => `${name}[${length - 1 - i}]`);
  };
  const [address, data] = [bus('address'), bus('data')];
  const wordAt = (at: number) => switchLevel(chip, address, at.toString(2).padStart(address.length, '0'), data);
  return Array.from({ length: 2 ** address.length }, (_, at) => BigInt(`0b${wordAt(at)}`));
}

const filledUp = (words: readonly bigint[], length: number) => Array.from({ length }, (_, i) => words[i] ?? 0n);

const ROMS = [
  { words: 1, width: 1, lambda: 300 },
  { words: 5, width: 70, lambda: 45 },
  { words: 37, width: 3, lambda: 1000 },
  { words: 250, width: 4, lambda: 300 },
].map((size) => ({ ...size, image: randomImage(new Random(size.words), size.words, size.width) }));

const random = new Random(5);
const letters = (length: number, choices: string) => Array.from({ length }, () => random.pick(choices)).join('');
const PLA = {
  inputs: [...'abcdef'],
  outputs: [...'vwxyz'],
  rows: Array.from({ length: 13 }, () => ({ inputs: letters(6, '01-'), outputs: letters(5, '1~') })),
};

const BAD_SHAPES = [
  { layer: 'metal1', left: -90, right: -88, bottom: 0, top: 20 },
  { layer: 'metal1', left: -87, right: -80, bottom: 0, top: 20 },
  { layer: 'active', left: -70, right: -60, bottom: 0, top: 4 },
  { layer: 'poly', left: -68, right: -66, bottom: -1, top: 8 },
  { layer: 'active', left: -70, right: -60, bottom: 30, top: 34 },
  { layer: 'poly', left: -70, right: -60, bottom: 34.5, top: 37 },
  { layer: 'via', left: -100, right: -97, bottom: 0, top: 3 },
] as const;

let chips: Record<string, Extracted>;

// KLayout is slow to start, so it examines every layout in one run.
beforeAll(() => {
  const folder = scratchFolder();
  for (const { words, image, lambda } of ROMS) {
    writeFileSync(join(folder, `${words}.${lambda}.gds`), writeGdsii(layOutRom(image), lambda / 1000));
  }
  const pla = layOutPla(PLA);
  writeFileSync(join(folder, 'pla.300.gds'), writeGdsii(pla));
  writeFileSync(join(folder, 'bad.300.gds'), writeGdsii({ ...pla, shapes: [...pla.shapes, ...BAD_SHAPES] }));
  gatefold(['rom', 'examples/cpu/cpu.ckt', '-o', join(folder, 'cpu.300.gds')]);
  const input = 'p: pla invert=1\ninputs a, b\noutputs y\nplaword 11, 1\nendpla';
  gatefold(['rom', '-', '-o', join(folder, 'nand.300.gds')], { input });
  const run = runProgram('klayout', ['-b', '-r', join(ROOT, 'test/rom/check-layout.py'), '-rd', `folder=${folder}`]);
  expect(run.status, run.stderr).toBe(0);
  chips = JSON.parse(run.stdout);
});

test.each(ROMS)('$words words of $width bits keep the rules, and read back from the geometry', ({ words, image }) => {
  const chip = chips[words];
  expectSound(chip);
  expect(chip.transistors).toHaveLength(layOutRom(image).transistors);
  const found = readBack(chip);
  expect(found).toEqual(filledUp(image.words, found.length));
});

test("the CPU's control store reads back", () => {
  const words = gatefoldJson(['rom', 'examples/cpu/cpu.ckt']).words.map((word: string) => BigInt(`0x${word}`));
  expectSound(chips.cpu);
  expect(readBack(chips.cpu)).toEqual(filledUp(words, 64));
});

test('a PLA computes its cubes', () => {
  expectSound(chips.pla);
  for (let value = 0; value < 64; value++) {
    const pattern = value.toString(2).padStart(6, '0');
    const matching = PLA.rows.filter(({ inputs }) => new RegExp(inputs.replaceAll('-', '.')).test(pattern));
    const expected = PLA.outputs.map((_, i) => Number(matching.some(({ outputs }) => outputs[i] === '1'))).join('');
    expect(switchLevel(chips.pla, PLA.inputs, pattern, PLA.outputs)).toBe(expected);
  }
});

test('an inverted PLA is laid out as the function that it computes', () => {
  const outputs = ['00', '01', '10', '11'].map((pattern) => switchLevel(chips.nand, ['a', 'b'], pattern, ['y']));
  expect(outputs.join('')).toBe('1110');
});

test('the checker notices shapes that break the rules', () => {
  expect(chips.bad.violations).toEqual([
    'active past gate',
    'active without select',
    'cut enclosure',
    'cut size',
    'metal1 spacing',
    'metal1 width',
    'poly past gate',
    'poly to active',
  ]);
});
