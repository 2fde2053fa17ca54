import { didYouMean } from '../../../base/suggest.js';
import { counted } from '../../../base/text.js';
import { assembleProgram } from '../../../rom/assemble.js';
import { addressBits } from '../../../rom/bits.js';
import type { Program } from '../../../rom/language/program.js';
import type { Field, Rom } from '../../../rom/model.js';
import { type Log, Mistake, mistake } from '../../../rom/syntax/log.js';
import { type FhdlNet, type MemoryNetwork, type NetworkBase, totalWidth } from '../model.js';
import { declaredWidths, fitPorts, widen } from './ports.js';

/** The field that each output names, if all of them name one. Otherwise the outputs divide the word in order. */
export function outputFields(outputs: readonly FhdlNet[], { fields }: Rom): Field[] | undefined {
  const named = outputs.flatMap(({ name }) => fields.find((field) => field.name === name) ?? []);
  return named.length > 0 && named.length === outputs.length ? named : undefined;
}

function fitToField(output: FhdlNet, { name, position, width }: Field, rom: Rom): void {
  if (rom.fields.some((other) => other.name === name && (other.position !== position || other.width !== width))) {
    throw mistake(output.span, `field '${name}' has different places in different formats`, 'give them two names');
  }
  fitPorts([output], width, `field '${name}'`);
}

/** Some outputs name fields and the widths do not add up: the others are most likely misspelt. */
function checkStrayOutputs(outputs: readonly FhdlNet[], { fields, width }: Rom): void {
  const names = fields.map(({ name }) => name);
  const stray = outputs.find(({ name }) => !names.includes(name));
  if (!stray || totalWidth(outputs) === width || !outputs.some(({ name }) => names.includes(name))) return;
  throw mistake(stray.span, `the ROM has no field '${stray.name}'`, didYouMean(stray.name, names));
}

function checkAddress({ inputs, span }: NetworkBase, { words }: Rom): void {
  const needed = addressBits(words.length);
  if (inputs.length === 1) widen(inputs[0], needed);
  if (inputs.length === 0 || totalWidth(inputs) >= needed) return;
  const message = `${counted(words.length, 'word')} need ${needed} address bits, but the inputs have ${totalWidth(inputs)}`;
  throw mistake(span, message, 'widen the address with `wire NAME, width=N`');
}

/** Assembles a `rom` or a `ram`, and checks its contents against its ports. */
export function readMemory(kind: MemoryNetwork['kind'], base: NetworkBase, program: Program, log: Log): MemoryNetwork {
  const { outputs } = base;
  const contents = assembleProgram(program, log, declaredWidths(outputs));
  if (!contents) throw new Mistake();
  if (contents.width === 0 && kind === 'rom') throw mistake(base.span, `ROM '${base.name}' has no fields and no words`);
  const fields = kind === 'rom' ? outputFields(outputs, contents) : undefined;
  if (fields) {
    for (const [index, field] of fields.entries()) fitToField(outputs[index], field, contents);
  } else if (contents.width > 0) {
    checkStrayOutputs(outputs, contents);
    fitPorts(outputs, contents.width, 'a word');
  }
  if (kind === 'rom') checkAddress(base, contents);
  return { ...base, kind, contents };
}
