import { Card } from '../ui/card.js';
import { Choice, Pages } from '../ui/controls.js';
import { button, h } from '../ui/dom.js';
import { type Frame, type Host, openFrame, type View } from '../ui/frame.js';
import { type MenuItem, menu } from '../ui/menu.js';
import { Picture } from '../ui/picture.js';
import { Transport } from '../ui/transport.js';
import type { Problem } from '../work/protocol.js';
import type { Call } from '../work/runner.js';
import { EXAMPLES } from './examples.js';
import { InputsCard } from './inputs-card.js';
import { LayoutPage } from './layout-page.js';
import { MemoryCards } from './memory-cards.js';
import type { ReplayRequest } from './replay.js';
import type { DesignFacts, SimulateService } from './service.js';
import { SignalPicker } from './signal-picker.js';
import { parseStimulus, withChange } from './stimulus.js';

const SPANS: readonly number[] = [16, 32, 64, 128, 256];
const LEAP = 100;
/** The padding of a card's body, on both sides. */
const CARD_PADDING = 28;

class SimulateView implements View<SimulateService> {
  readonly toolbar: HTMLElement;
  readonly element: HTMLElement;
  readonly transport: Transport;
  private readonly pages: Pages<'run' | 'layout'>;
  private readonly waves: Picture = new Picture('the waveforms');
  private readonly wavesCard: Card;
  private readonly span: Choice;
  private readonly picker: SignalPicker;
  private readonly inputs: InputsCard;
  private readonly memories: MemoryCards;
  private readonly layout: LayoutPage;
  /** The leftmost cycle, which stays put until the cursor leaves the picture. */
  private first = 0;
  private drawnWidth = 0;

  constructor(private readonly host: Host<SimulateService>) {
    const { project, source } = host;
    this.transport = new Transport(
      project,
      button(`+${LEAP}`, () => this.transport.step(LEAP)),
    );
    this.span = new Choice(
      project,
      'span',
      'Show',
      SPANS.map((span) => ({ value: String(span), label: `${span} cycles` })),
      '32',
    );
    this.picker = new SignalPicker(project);
    this.wavesCard = new Card('Waveforms', 'wide waves', this.span.element, this.picker.element, this.waves.saveTool());
    this.inputs = new InputsCard(
      (name, value) => this.setInput(name, value),
      () => project.set({ inputs: '' }),
    );
    this.memories = new MemoryCards(source);
    this.layout = new LayoutPage(host);
    const run = h('div', { class: 'cards' }, this.inputs.element, this.wavesCard.element, this.memories.element);
    this.pages = new Pages(project, {
      run: { label: 'Run', element: run },
      layout: { label: 'Layout', element: this.layout.element },
    });
    const downloads = h(
      'span',
      { class: 'push' },
      menu('Download', () => this.downloads()),
    );
    this.toolbar = h('div', { class: 'toolbar' }, this.pages.bar, this.transport.element, downloads);
    this.element = h('div', {}, run, this.layout.element);
    new ResizeObserver(([{ contentRect }]) => {
      const drawn = this.drawnWidth > 0 && contentRect.width > 0;
      if (drawn && Math.abs(contentRect.width - this.drawnWidth) > CARD_PADDING) project.set({});
    }).observe(this.wavesCard.body);
    this.waves.element.addEventListener('click', ({ target }) => {
      const { cycle } = (target as SVGElement).dataset;
      if (cycle !== undefined) this.transport.go(Number(cycle));
    });
  }

  async update(call: Call<SimulateService>): Promise<void> {
    const design = await call('Compiling', 'open', this.host.project.files);
    this.picker.signals = design.signals;
    this.layout.offer(design.stores);
    this.transport.element.hidden = this.pages.current !== 'run';
    if (this.pages.current === 'run') return this.showRun(call, design);
    this.transport.pause();
    this.host.source.report(design.warnings);
    return this.layout.update(call);
  }

  /** `reached` is the furthest cycle so far, up to which the traces are drawn when the cursor goes back. */
  private get reached(): number {
    return Math.max(this.transport.cycle, this.host.project.count('reached') ?? 0);
  }

  private request(): ReplayRequest {
    const [cursor, span] = [this.transport.cycle, Number(this.span.value)];
    const first = Math.min(cursor, Math.max(this.first, cursor - span + 1), Math.max(0, this.reached - span + 1));
    const stimulus = parseStimulus(this.host.project.text('inputs'));
    return { stimulus, watched: this.picker.watched, first, last: Math.min(this.reached, first + span - 1), cursor };
  }

  private async showRun(call: Call<SimulateService>, { name, signals, warnings }: DesignFacts): Promise<void> {
    const request = this.request();
    const width = this.wavesCard.body.clientWidth - CARD_PADDING;
    this.drawnWidth = width;
    const { svg, inputs, listings, contention } = await call(
      'Simulating',
      'run',
      request,
      Number(this.span.value),
      width,
    );
    this.first = request.first;
    this.host.project.note({ reached: String(this.reached) });
    this.transport.showing(request.cursor, false);
    const clash = (net: string): Problem => ({
      severity: 'warning',
      message: `the drivers of '${net}' disagree in cycle ${request.cursor}`,
    });
    this.host.source.report([...warnings, ...contention.map(clash)]);
    this.inputs.show(
      signals.filter(({ role }) => role === 'input'),
      inputs,
    );
    this.wavesCard.show(`${name}; buses in hexadecimal`, this.waves.show(svg, `${name}-waves`));
    this.memories.show(listings);
  }

  private setInput(name: string, value: bigint): void {
    const { project } = this.host;
    project.set({
      inputs: withChange(project.text('inputs'), { cycle: this.transport.cycle, name, value: String(value) }),
    });
  }

  private downloads(): (MenuItem | string)[] {
    const item = (label: string, format: 'vcd' | 'vectors'): MenuItem => ({
      label,
      action: () =>
        this.host.deliver((call) => call('Writing', 'dump', { ...this.request(), last: this.reached }, format)),
    });
    return [item('Waveforms as VCD', 'vcd'), item('Inputs as vectors', 'vectors'), ...this.layout.downloads()];
  }
}

export function open(): Promise<Frame> {
  return openFrame<SimulateService>('simulate', EXAMPLES, (host) => new SimulateView(host));
}
