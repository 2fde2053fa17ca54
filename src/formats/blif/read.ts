import { GatefoldError } from '../../base/errors.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import type { Design, Module } from '../../netlist/model.js';
import type { Input, ReadOptions } from '../format.js';
import { cellsFor, withCells } from '../library-cells.js';
import { Lines } from '../lines.js';
import { CoverReader } from './covers.js';
import { ModelReader } from './model.js';

/** The models of one file, in order. */
function readModels(lines: Lines, stem: string, search: (path: string) => void): Module[] {
  const covers = new CoverReader();
  const models: Module[] = [];
  lines.advance();
  while (lines.line !== '') {
    const [first, ...operands] = lines.words();
    const directive = first.toLowerCase();
    const start = lines.start;
    if (directive === '.search') search(operands.join(' '));
    if (directive === '.search' || directive === '.model' || directive === '.end') lines.advance();
    else if (models.length > 0) throw lines.error('this follows the end of a model', 'start another with .model');
    if (directive === '.search' || directive === '.end') continue;
    const name = (directive === '.model' && operands.join(' ')) || stem;
    models.push(new ModelReader(lines, covers, new ModuleBuilder(name, lines.source, start), search).read());
  }
  return models;
}

/** Reads the Berkeley Logic Interchange Format. The first model is the circuit. */
export async function readBlif(input: Input, options: ReadOptions): Promise<Design> {
  const { include } = options;
  const files = [input.source(), ...(options.with ?? [])].map((source) => new Lines(source));
  const modules = new Map<string, Module>();
  for (const lines of files) {
    const search = (path: string): void => {
      if (!include) throw lines.error('other files cannot be read here', 'put their models in this one');
      const source = include(path, lines.source.name);
      if (files.every((file) => file.source.text !== source.text)) files.push(new Lines(source));
    };
    for (const model of readModels(lines, input.stem, search)) {
      const notes = [{ message: 'first', span: modules.get(model.name)?.span }];
      if (notes[0].span) throw new GatefoldError(`model '${model.name}' is defined twice`, { span: model.span, notes });
      modules.set(model.name, model);
    }
  }
  const [top] = modules.values();
  if (!top || (top.registers.length === 0 && !top.ports.some((port) => port.direction === 'output'))) {
    throw files[0].cutShort('the circuit has no .outputs');
  }
  const defined = [...modules.values()].map((model) => ({ ...model, blackBox: !!model.attributes?.blackbox }));
  const library = defined.some(({ instances }) => instances.length > 0) ? await cellsFor(input, options) : undefined;
  const all = library ? withCells(defined, library) : defined;
  return { top: all[0], modules: all };
}
