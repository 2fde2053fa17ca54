import { withCommas } from '../../base/text.js';
import { button, h } from './dom.js';

type State = 'working' | 'ready' | 'failed' | 'undecided' | 'cancelled';

/** Work that ends sooner than this shows no progress, so that stepping does not flicker. */
const QUIET_MS = 250;

/** Says what the worker is doing, and offers to cancel it. */
export class StatusBar {
  readonly element: HTMLElement;
  private readonly message: HTMLElement = h('span', { role: 'status' });
  private readonly count: HTMLElement = h('span', { class: 'count' });
  private readonly bar: HTMLProgressElement = h('progress', { 'aria-label': 'Progress', hidden: true });
  private readonly action: HTMLButtonElement;
  private label = '';
  private timer: number | undefined;

  constructor(cancel: () => void, again: () => void) {
    this.action = button('', () => (this.element.dataset.state === 'working' ? cancel() : again()), { hidden: true });
    this.element = h('div', { class: 'status' }, this.message, this.count, this.bar, this.action);
  }

  working(label: string): void {
    this.label = `${label}…`;
    this.element.dataset.state = 'working';
    this.bar.removeAttribute('value');
    this.count.textContent = '';
    if (!this.bar.hidden) this.message.textContent = this.label;
    this.timer ??= window.setTimeout(() => this.present(this.label, true, 'Cancel'), QUIET_MS);
  }

  progressed(done: number, total: number): void {
    this.count.textContent = withCommas(done) + (total > 0 ? ` of ${withCommas(total)}` : '');
    if (total > 0) this.bar.value = done / total;
  }

  rest(state: Exclude<State, 'working'>, message: string, again: boolean = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.element.dataset.state = state;
    this.count.textContent = '';
    this.present(message, false, again ? 'Run again' : '');
  }

  private present(message: string, moving: boolean, action: string): void {
    if (this.message.textContent !== message) this.message.textContent = this.message.title = message;
    this.bar.hidden = !moving;
    this.action.textContent = action;
    this.action.hidden = action === '';
  }
}
