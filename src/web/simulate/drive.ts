// The controls that Simulate and Schematic share: the clock, the choice of vectors, and the setting of inputs.
import type { Project } from '../state/project.js';
import { mayBeVectors } from '../state/roles.js';
import { Choice } from '../ui/controls.js';
import { button, h } from '../ui/dom.js';
import { notify } from '../ui/notices.js';
import { Transport } from '../ui/transport.js';
import type { Outline } from '../work/outline.js';
import type { Call } from '../work/runner.js';
import type { RunFacts, RunService } from './run-service.js';
import { changesSetting, withChange } from './stimulus.js';

const LEAP = 100;

/** The file of vectors that the settings name, which the design therefore uses. */
export function vectorFiles(project: Project): string[] {
  return project.files
    .filter(({ name }) => project.text('vectors') === `file:${name}` || /\.vec(tors)?$/i.test(name))
    .map(({ name }) => name);
}

export class Drive {
  readonly transport: Transport;
  readonly element: HTMLElement;
  private readonly vectors: Choice;
  private readonly shuffle: HTMLElement;
  private facts: RunFacts | undefined;

  constructor(private readonly project: Project) {
    this.transport = new Transport(
      project,
      'cycle',
      button(`+${LEAP}`, () => this.transport.step(LEAP)),
    );
    this.vectors = new Choice(project, 'vectors', 'Vectors');
    this.shuffle = button(
      'Shuffle',
      () => project.set({ seed: String(((project.count('seed') ?? 1) % 999_999) + 1) }),
      { hidden: true },
    );
    this.element = h('span', { class: 'row' }, this.vectors.element, this.shuffle);
  }

  /** The choice is offered before the circuit is read, so that vectors which fail can be changed. */
  offer({ main }: Outline): void {
    const files = this.project.files.filter((file) => mayBeVectors(file) && file.name !== main);
    this.vectors.offer([
      { value: 'exhaustive', label: 'Exhaustive' },
      { value: 'random', label: 'Random' },
      { value: 'hand', label: 'Set by hand' },
      ...files.map(({ name }) => ({ value: `file:${name}`, label: name })),
    ]);
  }

  async update(call: Call<RunService>, outline: Outline): Promise<RunFacts> {
    const facts = await call('Simulating', 'run', this.transport.cycle);
    this.facts = facts;
    this.vectors.usual = facts.file === undefined ? facts.kind : `file:${facts.file}`;
    this.offer(outline);
    this.shuffle.hidden = facts.kind !== 'random';
    return facts;
  }

  /** Call this once the cycle is drawn. */
  showing({ cycle, length }: RunFacts): void {
    this.transport.showing(cycle, cycle + 1 === length);
  }

  setInput(name: string, value: bigint): void {
    const { project, facts, transport } = this;
    if (!facts) return;
    const setting = changesSetting(facts.kind);
    if (setting)
      project.set({
        [setting]: withChange(project.text(setting), { cycle: transport.cycle, name, value: String(value) }),
      });
    else if (facts.kind === 'file') {
      notify(`The inputs come from ${facts.file}. Edit that file, or choose Set by hand under Vectors.`);
      project.set({});
    } else {
      // The value is changed in the cycle that is wanted, which a quick second click may be ahead of.
      const below = facts.inputs.slice(facts.inputs.findIndex((input) => input.name === name));
      const shift = BigInt(below.slice(1).reduce((bits, { width }) => bits + width, 0));
      const mask = ((1n << BigInt(below[0].width)) - 1n) << shift;
      transport.go(Number((BigInt(transport.cycle) & ~mask) | (value << shift)));
    }
  }

  clearInputs(): void {
    const setting = this.facts && changesSetting(this.facts.kind);
    if (setting) this.project.set({ [setting]: '' });
  }
}
