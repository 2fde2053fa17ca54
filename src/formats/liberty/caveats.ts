import type { Diagnostic } from '../../base/errors.js';
import type { Source } from '../../base/source.js';
import { FALSE } from '../../logic/aig.js';
import type { CellLogic } from './cell-logic.js';
import { type Attribute, type Group, libertyError } from './syntax.js';

/** What a library says of a cell's function that two-valued logic with its supplies on cannot hold. */
export function caveatsOf(source: Source, group: Group, cell: CellLogic): Diagnostic[] {
  const caveats: Diagnostic[] = [];
  const add = (attribute: Attribute | undefined, message: string): void => {
    if (!attribute) return;
    const [diagnostic] = libertyError(source, `in '${cell.name}', ${message}`, attribute.at).diagnostics;
    caveats.push({ ...diagnostic, severity: 'warning' });
  };
  add(group.attributes.get('retention_cell'), 'retention is not modelled: the supplies are taken to stay on');
  add(
    group.attributes.get('contention_condition'),
    'contention_condition is not checked: the functions hold throughout',
  );
  for (const { name, attributes } of cell.pins) {
    add(attributes.get('pulse_clock'), `the pulse_clock of ${name} is not modelled`);
    const driver = attributes.get('driver_type');
    const isConstant = /^[01]$/.test(attributes.get('function')?.value ?? '') && !attributes.has('three_state');
    if (!isConstant && /pull_up|bus_hold|resistive/.test(driver?.value ?? '')) {
      add(driver, `the ${driver?.value} of ${name} is not modelled: a net that floats reads 0`);
    }
  }
  for (const { pin, unknown, scanned } of cell.outputs) {
    add(scanned, `${pin.name} has no function, and is taken to show the flip-flop, as a scan output does`);
    if (unknown === FALSE) continue;
    const attribute = pin.attributes.get('x_function') ?? pin.attributes.get('power_down_function');
    add(attribute, `${pin.name} follows its function even where the library calls it unknown`);
  }
  for (const { attributes } of group.groups) {
    const level = attributes.get('clear_preset_var1');
    if (level?.value.toUpperCase() === 'T')
      add(level, 'clear wins over preset, where the library has the state toggle');
  }
  return caveats;
}
