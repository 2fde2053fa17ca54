import { type Cells, PITCH, PULL_UP } from './cells.js';
import { around, type Cell, type Pen } from './geometry.js';

const PAIR: number = 2 * PITCH;

/** Where a plane's ground rail lies along v, past the plane's end. */
export const GROUND_RAIL = [4, 16] as const;

/**
 * A plane of NOR gates. Gate lines in poly run along v, and metal lines along u. The gate lines come in pairs around
 * a strip of grounded diffusion, and the metal lines have a contact between each two pairs.
 */
interface Plane {
  readonly gates: number;
  /** The first so many gate lines, an even number, get no ground strips and no contacts. */
  readonly bareGates: number;
  readonly lines: number;
  readonly linePitch: number;
  /** Its extent along v. */
  readonly length: number;
  readonly pullUp: Cell;
  /** One pull-up serves so many neighbouring lines. */
  readonly linesPerPullUp: number;
  pullsDown(gate: number, line: number): boolean;
}

/** The middle of a gate line or a metal line. */
export function track(index: number, pitch: number = PITCH): number {
  return PITCH / 2 + index * pitch;
}

/** The extent of so many gate lines, in whole pairs. */
export function breadthOf(gates: number): number {
  return PAIR * Math.ceil(gates / 2);
}

function drawPullUps(pen: Pen, plane: Plane): void {
  const { lines, linePitch, linesPerPullUp, length } = plane;
  pen.repeat(
    plane.pullUp,
    0,
    track(0),
    { u: 1, v: lines / linesPerPullUp },
    { u: PAIR, v: linePitch * linesPerPullUp },
  );
  pen.box('nwell', PULL_UP.well, [-3, length + 3]);
  pen.box('pselect', [-28, -10], [0, length]);
  pen.box('nselect', [-36, -28], [0, length]);
  pen.box('metal1', PULL_UP.supply, [0, length]);
  pen.box('poly', around(PULL_UP.gate, 4), [0, length + 6]);
  pen.cut('polyContact', PULL_UP.gate, length + 6);
}

function drawGround(pen: Pen, { gates, bareGates, length }: Plane, contact: Cell): void {
  const [start, end] = [bareGates * PITCH, breadthOf(gates)];
  const pairs = { u: (end - start) / PAIR, v: 1 };
  for (let u = start + PITCH; u < end; u += PAIR) pen.box('active', around(u, 4), [2, length + 8]);
  pen.box('metal1', [PULL_UP.gate - 2, end], [length + GROUND_RAIL[0], length + GROUND_RAIL[1]]);
  pen.repeat(contact, start + PITCH, length + 6, pairs, { u: PAIR, v: PAIR });
  // A second row of contacts taps the substrate.
  pen.repeat(contact, start + PITCH, length + 14, pairs, { u: PAIR, v: PAIR });
  pen.box('pselect', [start, end], [length + 10, length + 18]);
}

/** Draws all of a plane but its metal lines, whose ends differ from plane to plane. */
export function drawPlane(pen: Pen, plane: Plane, cells: Cells): void {
  const { gates, bareGates, lines, linePitch, length } = plane;
  const end = breadthOf(gates);
  pen.box('nselect', [-4, end + 4], [0, length + 10]);
  for (let gate = 0; gate < gates; gate++) {
    pen.box('poly', around(track(gate), 2), [0, length]);
    if (gate < bareGates) continue;
    for (let line = 0; line < lines; line++) {
      if (plane.pullsDown(gate, line)) pen.place(cells.pullDown, track(gate), track(line, linePitch));
    }
  }
  const contacts = { u: (end - bareGates * PITCH) / PAIR + 1, v: lines };
  pen.repeat(cells.contact, bareGates * PITCH, track(0), contacts, { u: PAIR, v: linePitch });
  drawGround(pen, plane, cells.contact);
  drawPullUps(pen, plane);
}
