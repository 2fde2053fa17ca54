import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readLiberty } from '../../../src/formats/liberty/read.js';
import { readDesign } from '../../../src/formats/read.js';
import { writeDesign } from '../../../src/formats/write.js';
import { tabulate } from '../../../src/logic/tabulate.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import { loadDesign } from '../../../src/node/load.js';
import { findSwappablePins } from '../../../src/symmetry/pins/find-pins.js';
import { scratchFile } from '../../support/cli.js';
import { abc, circuitPath } from '../../support/corpus.js';
import { bruteGroup } from '../../symmetry/automorphism/support.js';
import { BEHAVIOURAL } from '../verilog/samples.js';
import { expectTrace, icarusTrace, randomWalk, runIn, verilogOf } from '../verilog/support.js';

const source = {
  name: 'sky130.lib',
  text: gunzipSync(readFileSync(circuitPath('liberty/sky130hd_tt.lib.gz'))).toString(),
};
const library = scratchFile('sky130.lib', source.text);
const liberty = readLiberty(source);

test("each combinational cell's order is that of brute force on the function that Yosys reads", async () => {
  const { cells } = await findSwappablePins(source);
  expect(cells).toHaveLength(428);
  const { cwd } = runIn({}, 'yosys', ['-q', '-p', `read_liberty -ignore_miss_func ${library}; write_json cells.json`]);
  const { modules } = JSON.parse(readFileSync(`${cwd}/cells.json`, 'utf8'));
  const logic = cells.filter(
    ({ type, outputs, name }) => type === 'combinational' && outputs.length > 0 && !/ebuf|einv/.test(name),
  );
  expect(logic.length).toBeGreaterThan(300);
  for (const { name, order } of logic) {
    const { aig, outputs } = toCircuit(
      flatten(await readDesign('c.json', JSON.stringify({ modules: { [name]: modules[name] } }))),
    );
    const tables = tabulate(
      aig,
      outputs.map(({ literal }) => literal),
    );
    expect(order, name).toBe(String(bruteGroup(aig.inputs.length, tables).length));
  }
  const sequential = cells.filter(({ type, order }) => type === 'sequential' && order !== '1');
  expect(sequential.map(({ classes }) => classes)).toEqual(Array(3).fill([['GATE', 'SCE']]));
});

test('a circuit that ABC maps to the library is read as its equal', async () => {
  const original = circuitPath('iscas85/c1908.bench');
  const mapped = scratchFile('mapped.v', '');
  abc(`read_lib ${library}; read ${original}; strash; map -a; write_verilog ${mapped}`);
  expect(readFileSync(mapped, 'utf8')).toContain('sky130_fd_sc_hd__');
  const blif = scratchFile('back.blif', await writeDesign(await loadDesign(mapped, { liberty }), 'blif'));
  expect(abc(`cec ${original} ${blif}`)).toContain('Networks are equivalent');
});

test('flip-flops that Yosys maps behave as the original, from Verilog and from JSON', async () => {
  const text = BEHAVIOURAL['enables and resets'].replace(/ = [015]([,;])/g, '$1').replace(/initial .*/, '');
  const script = `read_verilog t.v; synth; dfflibmap -liberty ${library}; abc -liberty ${library}; opt_clean`;
  const { cwd } = runIn({ 't.v': text }, 'yosys', ['-q', '-p', `${script}; write_verilog m.v; write_json m.json`]);
  for (const file of ['m.v', 'm.json']) {
    const design = await loadDesign(`${cwd}/${file}`, { liberty });
    const vectors = randomWalk(flatten(design).inputs.length, 600);
    expectTrace(icarusTrace(await verilogOf(design), design, vectors), icarusTrace(text, design, vectors));
  }
});
