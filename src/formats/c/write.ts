import type { Literal } from '../../logic/aig.js';
import { ConeWalker } from '../../logic/cone.js';
import { flatten } from '../../netlist/flatten.js';
import type { Design, Signal } from '../../netlist/model.js';
import { deltaLimit, type StepModel, stepModel } from '../../netlist/step-model.js';
import { TextBuilder } from '../text-builder.js';
import { mainFunction } from './main.js';
import { initialBytes, memoryMembers, readStatements, writeStatements } from './memories.js';

/** C compilers take more than linear time over a long function. */
const STATEMENTS_PER_FUNCTION = 200;
const BYTES_PER_LINE = 24;

/** Keeps a user's name inside a comment: nothing is left that could end it, or splice lines. */
function commentText(name: string): string {
  return name.replace(/[^ -~]|[*\\?]/g, '_');
}

class CWriter {
  private readonly out: TextBuilder = new TextBuilder();
  private readonly prefix: string;
  /** How each input node of the graph is spelled, where it is a member of its own. */
  private readonly members: Map<number, string> = new Map();
  private parts = 0;

  constructor(private readonly model: StepModel) {
    this.prefix = model.netlist.name.replace(/\W/g, '_').replace(/^(?![a-z])/i, 'c');
    for (const [i, literal] of model.inputLiterals.entries()) this.members.set(literal >> 1, `c->in[${i}]`);
    for (const [i, { current }] of model.state.entries()) this.members.set(current >> 1, `c->state[${i}]`);
    this.members.set(model.clock >> 1, 'c->clock');
  }

  text(): string {
    const { model, prefix, out } = this;
    this.declarations();
    this.init();
    this.procedure(`static void ${prefix}_evaluate`, this.evaluation());
    this.procedure(`static void ${prefix}_load`, [
      ...model.writes.map((port) =>
        writeStatements(port, model.netlist.memories[port.memory], this.spell).join('\n  '),
      ),
      'memcpy(c->state, c->next, sizeof c->state);',
    ]);
    out.line(model.synchronous ? this.cycleFunctions() : this.deltaFunctions());
    out.line(mainFunction(prefix, model.inputs.length, model.outputs.length));
    return out.text();
  }

  private readonly spell = (literal: Literal): string => {
    if (literal <= 1) return String(literal);
    const value = this.members.get(literal >> 1) ?? `c->node[${literal >> 1}]`;
    return literal & 1 ? `(${value} ^ 1)` : value;
  };

  private declarations(): void {
    const { prefix, out } = this;
    const { netlist, inputs, state, aig } = this.model;
    const array = (name: string, length: number): string => `${name}[${Math.max(1, length)}]`;
    const ports = (name: string, signals: readonly Signal[]): void => {
      for (const [i, signal] of signals.entries()) out.line(` *   ${name}[${i}]: ${commentText(signal.name)}`);
    };
    out.line(`/* A simulator of ${commentText(netlist.name)}, written by Gatefold. It is C99, and also C++.
 *
 * As a program, it reads a vector from each line of standard input and prints the outputs.
 * To call it instead, define GATEFOLD_NO_MAIN and include this file. Each member of \`in\` and \`out\` is 0 or 1:
 *`);
    ports('in', inputs);
    ports('out', netlist.outputs);
    out.line(` */
#include <string.h>

typedef struct {
  unsigned char ${array('in', inputs.length)}, ${array('out', netlist.outputs.length)};
  /* 1 while enabled drivers of a shared net disagree. */
  unsigned char contention;
  unsigned char clock, unstable, ${array('state', state.length)}, ${array('next', state.length)}, ${array('node', aig.size)};`);
    for (const member of memoryMembers(netlist.memories)) out.line(`  ${member}`);
    out.line(`} ${prefix}_circuit;\n`);
  }

  private init(): void {
    const { prefix, out, model } = this;
    const images = [
      { member: 'state', bytes: Uint8Array.from(model.state, ({ initial }) => initial) },
      ...model.netlist.memories.map((memory, i) => ({ member: `memory${i}`, bytes: initialBytes(memory) })),
    ].filter(({ bytes }) => bytes.some((byte) => byte !== 0));
    for (const { member, bytes } of images) {
      out.line(`static const unsigned char ${prefix}_${member}[] = {`);
      for (let at = 0; at < bytes.length; at += BYTES_PER_LINE)
        out.line(`  ${bytes.subarray(at, at + BYTES_PER_LINE)},`);
      out.line('};\n');
    }
    const copies = images.map(({ member }) => `memcpy(c->${member}, ${prefix}_${member}, sizeof ${prefix}_${member});`);
    this.procedure(`/* Clears the inputs, and gives the state its initial value. */\nvoid ${prefix}_init`, [
      'memset(c, 0, sizeof *c);',
      ...copies,
    ]);
  }

  private evaluation(): string[] {
    const { aig, outputs, state, reads, writes, conflicts, unstable, netlist } = this.model;
    const { spell } = this;
    const contention = conflicts.map(({ literal }) => literal);
    const ports = [
      ...reads.flatMap((port) => port.address),
      ...writes.flatMap((w) => [...w.address, ...w.data, ...w.enable]),
    ];
    const nexts = state.map(({ next }) => next);
    const readOf = new Map(reads.map((port) => [port.data[0] >> 1, port]));
    const roots = [...outputs, ...nexts, ...ports, ...reads.map(({ data }) => data[0]), unstable, ...contention];
    const logic = Array.from(new ConeWalker(aig).nodes(roots)).flatMap((node) => {
      const port = readOf.get(node);
      if (port) return readStatements(port, netlist.memories[port.memory], spell).join('\n  ');
      return aig.isAnd(node) ? `${spell(2 * node)} = ${spell(aig.fanin0[node])} & ${spell(aig.fanin1[node])};` : [];
    });
    return [
      ...logic,
      ...outputs.map((literal, i) => `c->out[${i}] = ${spell(literal)};`),
      ...nexts.map((literal, i) => `c->next[${i}] = ${spell(literal)};`),
      `c->unstable = ${spell(unstable)};`,
      'c->contention = 0;',
      ...contention.map((literal) => `c->contention |= ${spell(literal)};`),
    ];
  }

  /** Writes a function of the circuit; a long one calls its parts in turn. */
  private procedure(head: string, statements: readonly string[]): void {
    const { prefix, out } = this;
    let body = statements;
    if (statements.length > STATEMENTS_PER_FUNCTION) {
      body = Array.from({ length: Math.ceil(statements.length / STATEMENTS_PER_FUNCTION) }, (_, i) => {
        const name = `${prefix}_part${this.parts++}`;
        this.procedure(
          `void ${name}`,
          statements.slice(i * STATEMENTS_PER_FUNCTION, (i + 1) * STATEMENTS_PER_FUNCTION),
        );
        return `${name}(c);`;
      });
    }
    out.line(`${head}(${prefix}_circuit *c) {`);
    for (const statement of body) out.line(`  ${statement}`);
    out.line('}\n');
  }

  private drivers(settle: string, clock: string): string {
    const { prefix } = this;
    return `/* Brings \`out\` up to date with \`in\`. Returns 0 if the circuit oscillates. */
int ${prefix}_settle(${prefix}_circuit *c) {
  ${settle}
}

/* Raises and lowers the clock of a settled circuit; settle again before reading. Returns 0 if it oscillates. */
int ${prefix}_clock(${prefix}_circuit *c) {
  ${clock}
}
`;
  }

  private cycleFunctions(): string {
    return this.drivers(`${this.prefix}_evaluate(c);\n  return 1;`, `${this.prefix}_load(c);\n  return 1;`);
  }

  private deltaFunctions(): string {
    const { prefix } = this;
    const settle = `for (int delta = 0; delta < ${deltaLimit(this.model)}; delta++) {
    ${prefix}_evaluate(c);
    ${prefix}_load(c);
    if (!c->unstable) return 1;
  }
  return 0;`;
    const clock = `c->clock = 1;\n  if (!${prefix}_settle(c)) return 0;\n  c->clock = 0;\n  return ${prefix}_settle(c);`;
    return this.drivers(settle, clock);
  }
}

/** A self-contained C simulator with the signal model of `gatefold sim`. */
export function writeC(design: Design): string {
  return new CWriter(stepModel(flatten(design), { interactive: true })).text();
}
