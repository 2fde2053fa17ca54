import { counted } from '../base/text.js';
import { drawing, FAINT, INK, label, MUTED, nthColour, shortened, tag, tooltip, widthOfLongest } from './drawing.js';

export const MAX_KARNAUGH_INPUTS = 8;
const NAME_LENGTH = 12;

/** A function whose rows fall into orbits. Input 0 is the lowest bit of a row's number. */
export interface OrbitMap {
  readonly inputs: readonly string[];
  /** `0`, `1` or `-` for each row. */
  readonly values: string;
  readonly orbits: readonly (readonly number[])[];
}

/** The values of so many inputs in Gray-code order, as digits with the first input on the left. */
function grayCodes(inputs: number): string[] {
  return Array.from({ length: 2 ** inputs }, (_, i) => (2 ** inputs + (i ^ (i >> 1))).toString(2).slice(1));
}

/** Each orbit has a colour, but the rows that are alone in their orbits are all grey. */
function cellPainter(
  { inputs, values, orbits }: OrbitMap,
  cell: number,
): (digits: string, x: number, y: number) => string {
  const orbitOf = new Map(orbits.flatMap((rows, orbit) => rows.map((row) => [row, orbit] as const)));
  const coloured = orbits.filter(({ length }) => length > 1);
  return (digits, x, y) => {
    const row = Number.parseInt(`0${[...digits].reverse().join('')}`, 2);
    const orbit = orbitOf.get(row) ?? 0;
    const on = values[row] === '1';
    const colour = coloured.indexOf(orbits[orbit]);
    const grey = on ? '#d0d4de' : FAINT;
    const fill = colour < 0 ? grey : nthColour(colour, on ? 0.76 : 0.88);
    const assignment = inputs.map((name, i) => `${name}=${digits[i]}`).join(' ');
    const side = cell - 2;
    const style = { 'text-anchor': 'middle', fill: on ? INK : MUTED, 'font-weight': on ? 'bold' : undefined };
    return tag(
      'g',
      { 'data-orbit': orbit },
      tooltip(`${assignment}\norbit ${orbit + 1}, of ${counted(orbits[orbit].length, 'row')}`) +
        tag('rect', { x, y, width: side, height: side, rx: 4, fill }) +
        label(x + side / 2, y + side / 2, values[row], style),
    );
  };
}

/** A Karnaugh map coloured by orbit. The first half of the inputs pick the row, and the rest the column. */
export function karnaughSvg(map: OrbitMap): string {
  const split = map.inputs.length >> 1;
  const [down, across] = [grayCodes(split), grayCodes(map.inputs.length - split)];
  const names = map.inputs.map((name) => shortened(name, NAME_LENGTH));
  const [sideTitle, topTitle] = [names.slice(0, split).join(' '), names.slice(split).join(' ')];
  const cell = across.length <= 4 ? 42 : 28;
  const [left, top] = [26 + widthOfLongest(down), 36];
  const [width, height] = [across.length * cell, down.length * cell];
  const [middleX, middleY] = [
    Math.max(width, widthOfLongest([topTitle])) / 2,
    Math.max(height, widthOfLongest([sideTitle])) / 2,
  ];
  const code = { fill: MUTED, 'font-size': 10 };
  const title = { 'text-anchor': 'middle', 'font-weight': 'bold' };
  const paint = cellPainter(map, cell);
  return drawing('A Karnaugh map coloured by Boolean orbit', left + 2 * middleX, top + 2 * middleY, [
    label(left + middleX, 9, topTitle, title),
    label(-top - middleY, 9, sideTitle, { ...title, transform: 'rotate(-90)' }),
    ...across.map((digits, i) =>
      label(left + (i + 0.5) * cell - 1, top - 9, digits, { ...code, 'text-anchor': 'middle' }),
    ),
    ...down.map((digits, i) => label(left - 5, top + (i + 0.5) * cell - 1, digits, { ...code, 'text-anchor': 'end' })),
    ...down.flatMap((first, row) =>
      across.map((rest, column) => paint(first + rest, left + column * cell, top + row * cell)),
    ),
  ]);
}
