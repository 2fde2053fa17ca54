// The leaf cells. Their coordinates, in lambda, follow the design rules in docs/rom.md.
import { around, type Cell, drawCell, type Pen } from './geometry.js';

/** The distance between two gate lines, and between two of the closest metal lines. */
export const PITCH = 8;

/** Where an inverter's pins and rails lie along v. Its input is at u = 4 and its output at u = 12. */
export const INVERTER = { width: 16, ground: -8, supply: -50, input: -62 } as const;

/** Where a pull-up's parts lie along u, before the start of its line. */
export const PULL_UP = { drain: -14, gate: -19, supply: [-34, -22], well: [-39, -7] } as const;

function inverter(pen: Pen): void {
  const [nmos, pmos] = [-24, -40];
  const across = [-4, 12] as const;
  pen.cut('polyContact', 4, INVERTER.input);
  pen.box('poly', [3, 5], [INVERTER.input, 0]);

  pen.box('active', [-2, 10], around(nmos, 4));
  pen.box('nselect', across, around(nmos, 8));
  pen.box('active', [-2, 10], around(pmos, 8));
  pen.box('pselect', across, around(pmos, 12));
  pen.box('nwell', [-7, 15], [-57, -31]);
  for (const v of [nmos, pmos]) for (const u of [0, 8]) pen.cut('activeContact', u, v);

  // Each source joins its rail at a tap to the substrate or the well.
  pen.cut('activeContact', 0, INVERTER.ground);
  pen.box('pselect', across, around(INVERTER.ground, 8));
  pen.box('metal1', [-2, 2], [nmos, INVERTER.ground]);
  pen.cut('activeContact', 0, INVERTER.supply);
  pen.box('nselect', across, around(INVERTER.supply, 8));
  pen.box('metal1', [-2, 2], [INVERTER.supply, pmos]);

  // The drains leave under the ground rail, in poly.
  pen.box('metal1', [6, 10], [pmos, -14]);
  pen.cut('polyContact', 9, -16);
  pen.box('poly', [7, 13], around(-16, 4));
  pen.box('poly', [11, 13], [-18, 0]);
}

/** A long pMOS transistor and a tap. The gate, the well and the supply are strips that a whole plane shares. */
function pullUp(pen: Pen): void {
  pen.box('active', [-26, -12], around(0, 4));
  for (const u of [PULL_UP.drain, -24, -32]) pen.cut('activeContact', u, 0);
}

export type Cells = Readonly<
  Record<'pullDown' | 'pass' | 'contact' | 'wordContact' | 'driver' | 'output' | 'rowPullUp' | 'bitPullUp', Cell>
>;

/** A fresh set of cells, with no copies placed. */
export function drawCells(): Cells {
  const upright = (name: string, draw: (pen: Pen) => void): Cell => drawCell(name, 'upright', draw);
  return {
    // The one shape that programs the array: it joins a contact to a ground strip, under a gate line.
    pullDown: upright('pull_down', (pen) => pen.box('active', around(0, 4), around(0, 4))),
    pass: upright('column_switch', (pen) => {
      pen.box('active', around(0, 4), around(0, 12));
      for (const v of [-4, 4]) pen.cut('activeContact', 0, v);
    }),
    contact: upright('active_contact', (pen) => pen.cut('activeContact', 0, 0)),
    wordContact: upright('poly_contact', (pen) => pen.cut('polyContact', 0, 0)),
    driver: upright('input_inverter', inverter),
    output: drawCell('output_inverter', 'flipped', inverter),
    rowPullUp: upright('row_pull_up', pullUp),
    bitPullUp: drawCell('bit_pull_up', 'transposed', pullUp),
  };
}
