import { bringIntoView, button, h, signButton } from './dom.js';
import { download } from './download.js';

export const DRAG_PIXELS = 4;
const ZOOM_STEP = 1.4;
const SCALES = { least: 0.05, most: 24 } as const;

export function parseSvg(markup: string): Element {
  // XML allows none of these characters, but a user's name might hold them.
  const legal = markup.replace(/[\ufffe\uffff]|\p{Cs}/gu, '\ufffd');
  return new DOMParser().parseFromString(legal, 'image/svg+xml').documentElement;
}

/** An SVG from `report/`, which can be zoomed, dragged and saved. */
export class Picture {
  readonly element: HTMLElement;
  private markup = '';
  private name = '';
  private naturalWidth = 0;
  private dragged = 0;

  /** A picture shrinks to fit its box, but not below `leastFit` of its size; then it scrolls. It grows up to `mostFit`. */
  constructor(
    private readonly label: string,
    private readonly leastFit: number = 0.6,
    private readonly mostFit: number = 1,
  ) {
    this.element = h('div', { class: 'picture', tabindex: 0, role: 'group', 'aria-label': label });
    this.element.addEventListener('pointermove', ({ buttons, pointerType, movementX, movementY }) => {
      if (buttons !== 1 || pointerType !== 'mouse') return;
      this.dragged += Math.abs(movementX) + Math.abs(movementY);
      this.element.scrollBy(-movementX, -movementY);
    });
    this.element.addEventListener('pointerdown', () => {
      this.dragged = 0;
    });
    // The end of a drag is no click.
    this.element.addEventListener(
      'click',
      (event) => event.detail > 0 && this.dragged > DRAG_PIXELS && event.stopImmediatePropagation(),
    );
    this.element.addEventListener('wheel', (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(ZOOM_STEP ** (-Math.sign(event.deltaY) / 3));
    });
  }

  private get svg(): SVGSVGElement | null {
    return this.element.querySelector('svg');
  }

  zoomTools(): HTMLElement[] {
    return [
      signButton('−', 'Zoom out', () => this.zoom(1 / ZOOM_STEP)),
      signButton('+', 'Zoom in', () => this.zoom(ZOOM_STEP)),
      button('Fit', () => this.fit(0), { class: 'quiet' }),
      this.saveTool(),
    ];
  }

  saveTool(): HTMLElement {
    const save = (): void => download({ name: `${this.name}.svg`, content: this.markup });
    return button('SVG', save, { class: 'quiet', 'aria-label': `Download ${this.label} as SVG` });
  }

  /** `name` is that of the file in which it would be saved. */
  show(markup: string, name: string): HTMLElement {
    this.name = name;
    if (markup === this.markup) return this.element;
    this.markup = markup;
    this.element.replaceChildren(parseSvg(markup));
    this.naturalWidth = this.svg?.width.baseVal.value ?? 0;
    this.fit(this.leastFit);
    return this.element;
  }

  reveal(part: Element | null | undefined): void {
    if (part) bringIntoView(this.element, part, 0);
  }

  private fit(least: number): void {
    const { svg, naturalWidth } = this;
    if (!svg) return;
    const byHeight = `(var(--picture-height) - 1px) * ${naturalWidth / svg.height.baseVal.value}`;
    svg.style.width = `${naturalWidth * this.mostFit}px`;
    svg.style.maxWidth = `min(100%, ${byHeight})`;
    svg.style.minWidth = `${naturalWidth * least}px`;
  }

  /** The point in the middle stays there. */
  private zoom(factor: number): void {
    const { element, svg, naturalWidth } = this;
    if (!svg) return;
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = element;
    const before = svg.getBoundingClientRect().width;
    const after = Math.min(Math.max(before * factor, naturalWidth * SCALES.least), naturalWidth * SCALES.most);
    Object.assign(svg.style, { width: `${after}px`, minWidth: '', maxWidth: '' });
    const moved = (offset: number, size: number): number => ((offset + size / 2) * after) / before - size / 2;
    element.scrollTo(moved(scrollLeft, clientWidth), moved(scrollTop, clientHeight));
  }
}
