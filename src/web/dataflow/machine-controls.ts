import { PLACEMENTS, SPREADS } from '../../dataflow/runtime/settings.js';
import { TOKEN_ORDERS } from '../../dataflow/runtime/tokens.js';
import { machineName } from '../../report/machine-names.js';
import type { Project } from '../state/project.js';
import { Choice, type Option, textField } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { dropdown } from '../ui/menu.js';
import type { ProgramFacts } from './service.js';
import { parameterSetting } from './settings.js';

function plain(values: readonly string[]): Option[] {
  return values.map((value) => ({ value, label: value }));
}

/** Chooses a machine, and sets it up. */
export class MachineControls {
  readonly element: HTMLElement;
  private readonly machine: Choice;
  /** The fields that mean nothing to a machine without limits. */
  private readonly sizes: readonly HTMLElement[];
  private readonly own: HTMLElement = h('div');
  private readonly ownFields: Map<string, HTMLElement[]> = new Map();

  constructor(private readonly project: Project) {
    this.machine = new Choice(project, 'machine', 'Machine');
    const short = { placeholder: '1', size: 2 };
    this.sizes = [textField(project, 'pes', 'Processors', short), textField(project, 'latency', 'Latency', short)];
    const form = h(
      'div',
      { class: 'form' },
      textField(project, 'bound', 'Loop bound', { placeholder: 'auto', size: 6 }),
      new Choice(project, 'order', 'Token order', [{ value: '', label: "the machine's own" }, ...plain(TOKEN_ORDERS)])
        .element,
      new Choice(project, 'placement', 'Placement', plain(PLACEMENTS)).element,
      new Choice(project, 'spread', 'Spread loops', plain(SPREADS)).element,
      this.own,
    );
    this.element = h('div', { class: 'loose' }, this.machine.element, ...this.sizes, dropdown('More', form));
  }

  show(program: ProgramFacts): void {
    this.machine.offer(program.machines.map((name) => ({ value: name, label: machineName(name) })));
    for (const field of this.sizes) field.hidden = program.unbounded === true;
    const fields = this.ownFields.get(program.machine) ?? this.fieldsOf(program);
    this.ownFields.set(program.machine, fields);
    if (this.own.firstChild !== fields[0]) fill(this.own, ...fields);
  }

  private fieldsOf({ machine, parameters }: ProgramFacts): HTMLElement[] {
    return Object.entries(parameters).map(([name, parameter]) => {
      const field = textField(this.project, parameterSetting(machine, name), name, {
        placeholder: String(parameter.default),
        size: 6,
      });
      field.title = parameter.help;
      return field;
    });
  }
}
