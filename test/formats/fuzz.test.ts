import { describe, expect, test } from 'vitest';
import { formatDiagnostic, GatefoldError } from '../../src/base/errors.js';
import { Random } from '../../src/base/random.js';
import { columns, read } from '../support/designs.js';

const SAMPLES: Record<string, string> = {
  bench: '# é\nINPUT(a)\nINPUT(b)\nOUTPUT(y)\nq = DFF(y)\nt = LUT 0x6 (a, q)\nk = vdd\ny = NAND(t, b, k)\n',
  blif:
    '# é\n.model m\n.inputs a b \\\n c\n.outputs y\n.latch y q re c 0\n.subckt n i=a o=t\n.names t b q y\n1-0 1\n01- 1\n' +
    '.exdc\n.names a y\n1 1\n.end\n.model n\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n',
  aag: 'aag 5 2 1 1 2 1\n2\n4\n6 10 1\n11\n8\n8 2 5\n10 9 6\ni0 é\nl0 q\no0 y\nc\nnote\n',
  aig: 'aig 5 2 1 1 2\n10 1\n11\n\x03\x03\x01\x03i0 a\nl0 q\no0 y\nc\n',
  pla: '.i 3\n.o 2\n.ilb é b c\n.ob y z\n.type fdr\n.p 3\n1-0 1~\n011 0-\n00- 01\n.e\n',
  csv: 'A title\né,"b",,y,z\n0,0,,1,X\n0,1,,0,1\n1,X,,1,0\n',
  tt: '# é\ne8e8\n0x6996\n',
  expr: "g = é'b + (c ^ 1)\nh(a,b) = m(0,2-3) + d(1)\n",
};

const latin1 = (text: string) => Buffer.from(text, 'latin1');

function mutated(random: Random, sample: string) {
  let text = sample;
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(text.length + 1);
    const from = random.below(text.length + 1);
    const insert = random.pick([
      '',
      String.fromCharCode(random.below(256)),
      random.pick(sample),
      text.slice(from, from + random.below(30)),
      random.pick(['99999999999', '-1', '\n', ' ', '\\\n', '__proto__', 'constructor']),
    ]);
    text = text.slice(0, at) + insert + (random.below(12) === 0 ? '' : text.slice(at + random.below(4)));
  }
  return latin1(text);
}

describe.each(Object.entries(SAMPLES))('%s', (format, sample) => {
  test('a damaged file is read, or refused with a place', async () => {
    const random = new Random(4);
    let refused = 0;
    for (let round = 0; round < 1000; round++) {
      const content = mutated(random, sample);
      const error = await read(`a.${format}`, content).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (!error) continue;
      refused++;
      const context = `${JSON.stringify(content.toString('latin1'))}: ${error.stack}`;
      expect(error instanceof GatefoldError, context).toBe(true);
      expect(formatDiagnostic(error.diagnostics[0]), context).toMatch(/^a\.\w+:(\d+:\d+| byte \d+):/);
    }
    expect(refused).toBeGreaterThan(300);
    expect(refused).toBeLessThan(1000);
  });

  if (format === 'aig') return;
  test('encodings, line ends and letter case change nothing', async () => {
    const clean = await read(`a.${format}`, sample);
    const variants = [
      latin1(sample),
      Buffer.from(`\ufeff${sample}`),
      Buffer.from(`\ufeff${sample}`, 'utf16le'),
      Buffer.from(sample, 'utf16le').swap16(),
      Buffer.from(sample.replaceAll('\n', '\r\n')),
      Buffer.from(sample.replaceAll('\n', '\r')),
      Buffer.from(`\n${sample.replaceAll('\n', ' \n\n')}`.replaceAll('\\ \n\n', '\\ \n')),
      Buffer.from(sample.trimEnd()),
      Buffer.from(
        sample
          .replace(/^\.\w+/gm, (word) => word.toUpperCase())
          .replace(/[A-Z]{3,}/g, (w) => w[0] + w.slice(1).toLowerCase()),
      ),
    ];
    for (const variant of variants) {
      for (const name of [`A.${format.toUpperCase()}`, 'no-extension']) {
        const circuit = await read(name, variant);
        expect([circuit.inputs, columns(circuit)]).toEqual([clean.inputs, columns(clean)]);
      }
    }
  });
});
