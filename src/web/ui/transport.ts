import type { Project } from '../state/project.js';
import { Choice, labelled } from './controls.js';
import { button, h } from './dom.js';

const SPEEDS: readonly number[] = [1, 4, 15, 60, 1000];
/** Faster play takes several cycles at a time. */
const MOST_FRAMES_A_SECOND = 15;

/** The buttons that move a simulation through time. The cycle that is wanted is kept in a setting. */
export class Transport {
  readonly element: HTMLElement;
  private readonly play: HTMLButtonElement = button('Play', () => this.toggle(), { class: 'play' });
  private readonly field: HTMLInputElement;
  private readonly speed: Choice;
  playing = false;
  private timer: number | undefined;
  private shown = 0;

  constructor(
    private readonly project: Project,
    private readonly setting: string,
    ...leaps: HTMLElement[]
  ) {
    const onchange = (): void => this.go(Math.floor(this.field.valueAsNumber || 0));
    this.field = h('input', { type: 'number', min: 0, class: 'cycle', onchange });
    const speeds = SPEEDS.map((speed) => ({ value: String(speed), label: `${speed}/s` }));
    this.speed = new Choice(project, 'speed', 'Speed', speeds, '4');
    const buttons = [
      button('Reset', () => this.go(0)),
      button('Back', () => this.step(-1), { title: 'Ctrl+Shift+Enter' }),
      button('Step', () => this.step(1), { class: 'primary', title: 'Ctrl+Enter' }),
      this.play,
      ...leaps,
    ];
    const group = h('span', { class: 'joined' }, ...buttons);
    this.element = h('div', { class: 'row' }, group, labelled('Cycle', this.field), this.speed.element);
  }

  get cycle(): number {
    return this.project.count(this.setting) ?? 0;
  }

  /** How long each picture stays while playing. */
  get frameMs(): number {
    return 1000 / Math.min(Number(this.speed.value), MOST_FRAMES_A_SECOND);
  }

  go(cycle: number): void {
    this.pause();
    this.request(cycle);
  }

  step(cycles: number): void {
    this.go(this.cycle + cycles);
  }

  pause(): void {
    this.playing = false;
    this.play.textContent = 'Play';
    clearTimeout(this.timer);
  }

  /** The view tells which cycle it shows: an earlier one than was wanted if the run ends there. */
  showing(cycle: number, last: boolean): void {
    if (cycle !== this.cycle) this.project.note({ [this.setting]: String(cycle) });
    if (cycle !== this.shown || document.activeElement !== this.field) this.field.value = String(cycle);
    this.shown = cycle;
    if (last) this.pause();
  }

  /** Play goes on only once the last picture is drawn, so it slows down on a large design and never piles up. */
  arrived(): void {
    clearTimeout(this.timer);
    if (this.playing) this.timer = window.setTimeout(() => this.advance(), this.frameMs);
  }

  /** Gives up a cycle that was not reached, so that the next step does not ask for it again. */
  abandon(): void {
    if (this.field.value !== '') this.showing(Math.min(this.shown, this.cycle), true);
  }

  private toggle(): void {
    if (this.playing) {
      this.pause();
      return;
    }
    this.playing = true;
    this.play.textContent = 'Pause';
    this.advance();
  }

  private advance(): void {
    this.request(this.cycle + Math.round((Number(this.speed.value) * this.frameMs) / 1000));
  }

  private request(cycle: number): void {
    this.project.set({ [this.setting]: String(Math.min(Math.max(0, cycle), 1e14)) });
  }
}
