import { IntList } from '../../base/int-list.js';

/** The masks from the substrate up, with the GDSII layer numbers of MOSIS's scalable CMOS. */
export const LAYERS = {
  nwell: 42,
  pselect: 44,
  nselect: 45,
  active: 43,
  poly: 46,
  metal1: 49,
  metal2: 51,
  polyContact: 47,
  activeContact: 48,
  via: 50,
} as const;
export type Layer = keyof typeof LAYERS;

/** All lengths are whole numbers of lambda, and y runs upwards. */
export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export interface Shape extends Box {
  readonly layer: Layer;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Copies of a cell in columns and rows, from the lower left one. */
export interface Grid extends Point {
  readonly columns: number;
  readonly rows: number;
  readonly step: Point;
}

/** A small drawing that is used many times, with the places of its copies. */
export interface Cell {
  readonly name: string;
  readonly shapes: Shape[];
  readonly grids: Grid[];
  /** The x and the y of each single copy, in turn. */
  readonly places: IntList;
}

/** The name of a pin, on the first metal. */
export interface Label extends Point {
  readonly text: string;
}

export interface Layout {
  readonly name: string;
  readonly bounds: Box;
  readonly shapes: readonly Shape[];
  readonly cells: readonly Cell[];
  readonly labels: readonly Label[];
  /** The parts of the circuit, for a picture's captions. */
  readonly regions: readonly (Box & { readonly name: string })[];
  readonly transistors: number;
}

/** How a pen's own axes, u and v, lie: as x and y; as y and x; or as x and minus y. */
type Orientation = 'upright' | 'transposed' | 'flipped';

/** From one coordinate to a larger one. */
type Interval = readonly [from: number, to: number];

const CUTS = {
  activeContact: ['active', 'metal1'],
  polyContact: ['poly', 'metal1'],
  via: ['metal1', 'metal2'],
} as const;

/** Draws rectangles in coordinates of its own, so that one description serves for a part and for its mirror image. */
export class Pen {
  constructor(
    private readonly shapes: Shape[],
    readonly orientation: Orientation = 'upright',
    private readonly origin: Point = { x: 0, y: 0 },
  ) {}

  point(u: number, v: number): Point {
    const { orientation, origin } = this;
    if (orientation === 'transposed') return { x: origin.x + v, y: origin.y + u };
    return { x: origin.x + u, y: orientation === 'flipped' ? origin.y - v : origin.y + v };
  }

  box(layer: Layer, u: Interval, v: Interval): void {
    const [from, to] = [this.point(u[0], v[0]), this.point(u[1], v[1])];
    this.shapes.push({ layer, left: from.x, right: to.x, bottom: Math.min(from.y, to.y), top: Math.max(from.y, to.y) });
  }

  /** A cut of 2 by 2, with 1 to spare all round on the two layers that it joins. */
  cut(layer: keyof typeof CUTS, u: number, v: number): void {
    this.box(layer, around(u, 2), around(v, 2));
    for (const joined of CUTS[layer]) this.box(joined, around(u, 4), around(v, 4));
  }

  /** Repeats a cell from (u, v), `count` times at `step` along each axis. This pen must not be flipped if v repeats. */
  repeat(cell: Cell, u: number, v: number, count: { u: number; v: number }, step: { u: number; v: number }): void {
    if (count.u === 0 || count.v === 0) return;
    const [x, y] = this.orientation === 'transposed' ? (['v', 'u'] as const) : (['u', 'v'] as const);
    cell.grids.push({ ...this.point(u, v), columns: count[x], rows: count[y], step: { x: step[x], y: step[y] } });
  }

  place(cell: Cell, u: number, v: number): void {
    const { x, y } = this.point(u, v);
    cell.places.push(x);
    cell.places.push(y);
  }
}

export function around(centre: number, length: number): Interval {
  return [centre - length / 2, centre + length / 2];
}

export function drawCell(name: string, orientation: Orientation, draw: (pen: Pen) => void): Cell {
  const shapes: Shape[] = [];
  draw(new Pen(shapes, orientation));
  return { name, shapes, grids: [], places: new IntList() };
}

export function copyCount({ grids, places }: Cell): number {
  return grids.reduce((total, { columns, rows }) => total + columns * rows, places.length / 2);
}

export function forEachCopy({ grids, places }: Cell, visit: (x: number, y: number) => void): void {
  for (let i = 0; i < places.length; i += 2) visit(places.data[i], places.data[i + 1]);
  for (const { x, y, columns, rows, step } of grids) {
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) visit(x + column * step.x, y + row * step.y);
  }
}
