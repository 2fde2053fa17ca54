import { expect, test } from 'vitest';
import { ModuleBuilder } from '../../src/netlist/builder.js';

test('every name finds its own net, however many there are', () => {
  const builder = new ModuleBuilder('many');
  const names = Array.from({ length: 150_000 }, (_, i) => `n${i}`);
  const nets = names.map((name) => {
    builder.newNet('unlisted');
    return builder.net(name);
  });
  expect(names.every((name, i) => nets[i] === 2 * i + 1 && builder.net(name) === nets[i])).toBe(true);
  expect(builder.findNet('unlisted')).toBeUndefined();
});
