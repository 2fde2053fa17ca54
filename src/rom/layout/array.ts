import { GatefoldError } from '../../base/errors.js';
import { withCommas } from '../../base/text.js';
import { type Cells, drawCells, INVERTER, PITCH, PULL_UP } from './cells.js';
import { around, copyCount, type Label, type Layout, Pen, type Shape } from './geometry.js';
import { breadthOf, drawPlane, GROUND_RAIL, track } from './plane.js';

/** What two NOR planes are to compute: each output is the OR of some rows, and each row the AND of some literals. */
interface Personality {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** A `0`, `1` or `-` for each input. */
  readonly rows: readonly string[];
  /** The cubes that each choose one of an output's bit lines. There are none, or an even number. */
  readonly columns: readonly string[];
  readonly captions: { readonly andPlane: string; readonly orPlane: string };
  isSet(row: number, output: number, column: number): boolean;
}

const MAX_CROSSINGS: number = 2 ** 24;
/** Between the planes, where each row passes from metal to poly. */
const GAP = 16;
/** The y of the output inverters' origin, and of the vias on the two sides of the pull-ups' supply rail. */
const OUTPUT_STAGE = -112;
const SENSE_VIAS = [-44, -7] as const;

export function checkCrossings(count: number): void {
  if (count <= MAX_CROSSINGS) return;
  throw new GatefoldError(
    `the layout would have more crossings of lines than the limit of ${withCommas(MAX_CROSSINGS)}`,
    {
      hint: 'divide it among several arrays',
    },
  );
}

/** The AND plane has its lower left corner at the origin, and the OR plane stands to its right. */
class ArrayDrawing {
  private readonly shapes: Shape[] = [];
  private readonly labels: Label[] = [];
  private readonly cells: Cells = drawCells();
  private readonly pen: Pen = new Pen(this.shapes);
  /** The column selects, and above them the word lines. */
  private readonly cubes: readonly string[];
  private readonly linesPerOutput: number;
  private readonly outputPitch: number;
  private readonly andWidth: number;
  private readonly orLeft: number;
  private readonly right: number;
  private readonly height: number;

  constructor(private readonly personality: Personality) {
    const { inputs, outputs, rows, columns } = personality;
    this.cubes = columns.concat(rows);
    this.linesPerOutput = Math.max(1, columns.length);
    this.outputPitch = Math.max(INVERTER.width, this.linesPerOutput * PITCH);
    this.andWidth = inputs.length * INVERTER.width;
    this.orLeft = this.andWidth + GAP;
    this.right = this.orLeft + outputs.length * this.outputPitch;
    this.height = breadthOf(this.cubes.length);
    checkCrossings(this.cubes.length * (2 * inputs.length + outputs.length * this.linesPerOutput));
  }

  draw(): Layout {
    const { shapes, labels, cells, andWidth, orLeft, right, height } = this;
    const { name, captions } = this.personality;
    this.andPlane();
    this.orPlane();
    for (const [output, text] of this.personality.outputs.entries())
      this.output(orLeft + output * this.outputPitch, text);
    this.power();
    const regions = [
      { name: captions.andPlane, left: 0, right: andWidth, bottom: 0, top: height },
      { name: captions.orPlane, left: orLeft, right, bottom: 0, top: height },
    ];
    const single = [cells.pullDown, cells.pass, cells.rowPullUp, cells.bitPullUp];
    const transistors = [...single, cells.driver, cells.driver, cells.output, cells.output].reduce(
      (sum, cell) => sum + copyCount(cell),
      0,
    );
    const bounds = { left: PULL_UP.well[0], bottom: OUTPUT_STAGE - 2, right: right + 18, top: height + 18 };
    return { name, bounds, shapes, cells: Object.values(cells).filter(copyCount), labels, regions, transistors };
  }

  /** A row is low if any literal is false. So a `0` takes a transistor under the input, and a `1` under its inverse. */
  private andPlane(): void {
    const { pen, cells, cubes, andWidth } = this;
    const { inputs } = this.personality;
    const pullsDown = (gate: number, line: number): boolean => cubes[line][gate >> 1] === '01'[gate & 1];
    const lines = { lines: cubes.length, linePitch: PITCH, pullUp: cells.rowPullUp, linesPerPullUp: 1 };
    drawPlane(pen, { gates: 2 * inputs.length, bareGates: 0, length: this.height, ...lines, pullsDown }, cells);
    const handover = andWidth + GAP / 2;
    for (const row of cubes.keys()) {
      pen.box('metal1', [PULL_UP.drain, handover], around(track(row), 4));
      pen.box('poly', [handover, this.orLeft], around(track(row), 2));
    }
    pen.repeat(cells.wordContact, handover, track(0), { u: 1, v: cubes.length }, { u: PITCH, v: PITCH });
    pen.repeat(cells.driver, 0, 0, { u: inputs.length, v: 1 }, { u: INVERTER.width, v: PITCH });
    for (const [input, text] of inputs.entries()) this.labels.push({ text, x: track(2 * input), y: INVERTER.input });
  }

  private orPlane(): void {
    const { cells, linesPerOutput } = this;
    const { outputs, columns, isSet } = this.personality;
    const pen = new Pen(this.shapes, 'transposed', { x: this.orLeft, y: 0 });
    const gates = { gates: this.cubes.length, bareGates: columns.length, length: this.right - this.orLeft };
    const lines = { lines: outputs.length * linesPerOutput, linePitch: this.outputPitch / linesPerOutput };
    const pullsDown = (gate: number, line: number): boolean =>
      isSet(gate - columns.length, Math.floor(line / linesPerOutput), line % linesPerOutput);
    drawPlane(pen, { ...gates, ...lines, pullUp: cells.bitPullUp, linesPerPullUp: linesPerOutput, pullsDown }, cells);
  }

  /** The bit lines of one output, the switches that join them to its pull-up, and its inverter. */
  private output(left: number, text: string): void {
    const { pen, cells, height } = this;
    const { columns } = this.personality;
    const sense = left + track(0);
    pen.box('metal1', around(sense, 4), [PULL_UP.drain, columns.length > 0 ? 0 : height]);
    for (const column of columns.keys()) {
      const x = left + track(column);
      pen.box('metal1', around(x, 4), [-6, track(column) - 2]);
      pen.place(cells.pass, x, track(column));
      pen.box('metal1', around(x, 4), [track(column) + 2, height]);
    }
    if (columns.length > 0) pen.box('metal1', [sense, left + track(columns.length - 1)], [-6, -2]);
    for (const y of SENSE_VIAS) pen.cut('via', sense, y);
    pen.box('metal2', around(sense, 4), SENSE_VIAS);
    pen.box('metal1', around(sense, 4), [OUTPUT_STAGE - INVERTER.input, SENSE_VIAS[0]]);
    pen.place(cells.output, left, OUTPUT_STAGE);
    pen.cut('polyContact', left + track(1), OUTPUT_STAGE);
    this.labels.push({ text, x: left + track(1), y: OUTPUT_STAGE });
  }

  /** Joins the rails of the planes and the inverters into one supply and one ground. */
  private power(): void {
    const { pen, andWidth, orLeft, right, height } = this;
    const middle = andWidth + GAP / 2;
    const [outputSupply, outputGround] = [OUTPUT_STAGE - INVERTER.supply, OUTPUT_STAGE - INVERTER.ground];
    pen.box('metal1', PULL_UP.supply, [INVERTER.supply - 2, 0]);
    pen.box('metal1', [PULL_UP.supply[0], middle], around(INVERTER.supply, 4));
    pen.box('metal1', around(middle, 4), [outputSupply - 2, PULL_UP.supply[1]]);
    pen.box('metal1', [middle, orLeft], PULL_UP.supply);
    pen.box('metal1', [middle, right], around(outputSupply, 4));
    this.labels.push({ text: 'VDD', x: PULL_UP.supply[0] + 6, y: INVERTER.supply });

    const [near, far] = GROUND_RAIL;
    // This link stays clear of the contacts at the top of the bit lines.
    pen.box('metal1', [andWidth, right + far], [height + near + 2, height + far]);
    pen.box('metal1', [right + near, right + far], [outputGround - 2, height + far]);
    pen.box('metal1', [orLeft - 2, right + far], around(outputGround, 4));
    pen.box('metal1', [-2, middle], around(INVERTER.ground, 4));
    for (const y of [INVERTER.ground, height + 10]) pen.cut('via', middle, y);
    pen.box('metal2', around(middle, 4), [INVERTER.ground, height + 10]);
    this.labels.push({ text: 'GND', x: right + 10, y: outputGround });
  }
}

export function layOutArray(personality: Personality): Layout {
  return new ArrayDrawing(personality).draw();
}
