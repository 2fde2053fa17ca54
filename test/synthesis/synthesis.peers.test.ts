import { join } from 'node:path';
import { expect, it } from 'vitest';
import { gatefold, scratchFolder } from '../support/cli.js';
import { abc, circuitPath } from '../support/corpus.js';

it.each([
  ['decompose', 'mcnc/C880.blif', 'blif'],
  ['decompose', 'mcnc/des.blif', 'aig'],
  ['decompose', 'mcnc/cordic.blif', 'v'],
  ['decompose', 'iscas85/c432.bench', 'bench'],
  ['decompose --restricted', 'mcnc/dalu.blif', 'blif'],
  ['decompose --restricted', 'mcnc/frg2.blif', 'v'],
  ['decompose --max-nodes 300', 'mcnc/apex2.blif', 'blif'],
  ['decompose', 'iscas89/s298.bench', 'blif'],
  ['minimize', 'iscas89/s27.bench', 'bench'],
  ['minimize --linear', 'iscas89/s27.bench', 'aig'],
  ['minimize', 'pla/5xp1.pla', 'pla'],
  ['minimize', 'pla/clip.pla', 'v'],
  ['minimize', 'mcnc/o64.blif', 'blif'],
  ['minimize', 'mcnc/apex7.blif', 'pla'],
  ['minimize --separate', 'mcnc/duke2.blif', 'aig'],
  ['minimize --linear', 'pla/rd53.pla', 'blif'],
  ['minimize --linear', 'pla/xor5.pla', 'pla'],
  ['minimize --linear', 'pla/squar5.pla', 'v'],
])("ABC's cec accepts what `%s` writes for %s as .%s", (command, file, extension) => {
  const written = join(scratchFolder(), `written.${extension}`);
  const run = gatefold([...command.split(' '), circuitPath(file), '-o', written]);
  expect(run.status, run.stderr).toBe(command.includes('--max-nodes') ? 3 : 0);
  expect(abc(`cec ${circuitPath(file)} ${written}`)).toContain('Networks are equivalent');
});
