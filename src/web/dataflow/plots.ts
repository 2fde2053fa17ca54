import { h } from '../ui/dom.js';
import { Picture } from '../ui/picture.js';

export interface NamedPlot {
  readonly name: string;
  readonly svg: string;
}

export function plotGrid(plots: readonly NamedPlot[]): HTMLElement {
  const boxes = plots.map(({ name, svg }) => {
    const picture = new Picture(`the ${name} plot`);
    return h('div', { class: 'plot' }, picture.show(svg, name), picture.saveTool());
  });
  return h('div', { class: 'plots' }, ...boxes);
}
