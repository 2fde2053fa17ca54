// Changes a design's tokens so that Yosys gives them the meaning that Gatefold's own reader would.
import { type Diagnostic, GatefoldError } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import type { ReadOptions } from '../../format.js';
import type { Places } from '../../verilog/places.js';
import { closing, nameOf, statementEnd, type Token, type TokenUnit } from './tokens.js';

const BEFORE_RANGE = /^(?:function|automatic|input|reg|logic|bit|signed|unsigned)$/;

export function isBlackBox({ name, tokens }: TokenUnit, { blackBoxes }: ReadOptions): boolean {
  const headerEnd = tokens.findIndex(({ text }) => text === ';');
  const marks = ({ pragmas }: Token, at: number): boolean =>
    pragmas.some((pragma) => pragma.name.endsWith('box') && pragma.isAttribute === (at === 0));
  return blackBoxes?.includes(name) === true || tokens.slice(0, headerEnd + 2).some(marks);
}

/** Leaves of a black box its header and its declarations of ports and parameters, so that the rest need not be sound. */
export function hollowOut({ tokens }: TokenUnit): void {
  tokens[0].text = `(* blackbox *) ${tokens[0].text}`;
  let [keeps, inRoutine] = [true, false];
  for (const token of tokens) {
    const { text } = token;
    if (/^(?:end)?(?:function|task)$/.test(text)) inRoutine = !text.startsWith('end');
    keeps ||= !inRoutine && /^(?:input|output|inout|parameter|localparam|endmodule)$/.test(text);
    if (!keeps) token.text = '';
    if (text === ';') keeps = false;
  }
}

/** Where each parameter that can be overridden has its value: the first token, and the one after the last. */
function parameterValues(tokens: readonly Token[]): Map<string, [number, number]> {
  const values = new Map<string, [number, number]>();
  let declaring = tokens[2]?.text === '#';
  for (let at = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (/^(?:parameter|localparam|;|input|output|inout)$/.test(text)) declaring = text === 'parameter';
    if (!declaring || text !== '=') continue;
    const first = at + 1;
    for (at = first; at < tokens.length && !/^[,;)]$/.test(tokens[at].text); at++) {
      if (/^[([{]$/.test(tokens[at].text)) at = closing(tokens, at);
    }
    const name = nameOf(tokens[first - 2]);
    if (!values.has(name)) values.set(name, [first, at]);
    at--;
  }
  return values;
}

/** Puts the given values in place of the defaults, since Yosys's own way to set a parameter loses its sign. */
export function setParameters({ name: module, tokens }: TokenUnit, { parameters = {} }: ReadOptions): void {
  const values = parameterValues(tokens);
  for (const [name, value] of Object.entries(parameters)) {
    const range = values.get(name);
    if (!range)
      throw new GatefoldError(`'${module}' has no parameter '${name}'`, { hint: didYouMean(name, values.keys()) });
    if (/[;`\n]|\/[/*]/.test(String(value).replace(/"[^"\\\n]*"/g, ''))) {
      throw new GatefoldError(`the value of the parameter '${name}' is not a constant`);
    }
    for (let at = range[0]; at < range[1]; at++) tokens[at].text = at === range[0] ? ` (${value}) ` : '';
  }
}

/** A warning for each delay in an `initial` block, which Yosys drops without a word. */
export function timedInitials({ tokens }: TokenUnit, places: Places): Diagnostic[] {
  const blocks = tokens.flatMap(({ text }, at) =>
    text === 'initial' ? tokens.slice(at, statementEnd(tokens, at + 1)) : [],
  );
  return blocks
    .filter(({ text }, at) => text === '#' && blocks[at + 1]?.text !== '0')
    .map(({ at }) => ({
      severity: 'warning',
      message: 'this delay in an initial block is passed over: the circuit starts as the block ends',
      span: places.span(at),
      hint: 'drive a changing value, such as a reset, from an input',
    }));
}

/** Yosys passes over the `signed` of a parameter that has no range, so each use of one is made signed. */
export function signParameters({ tokens }: TokenUnit): void {
  const names = new Set<string>();
  let declaring = false;
  for (const [at, { text }] of tokens.entries()) {
    const [next, second] = [tokens[at + 1]?.text, tokens[at + 2]?.text];
    if (/^(?:parameter|localparam|;)$/.test(text)) declaring = next === 'signed' && second !== '[';
    else if (declaring && next === '=') names.add(text);
    else if (names.has(text) && next !== '[' && !/^[.#]$/.test(tokens[at - 1].text))
      tokens[at].text = `$signed(${text})`;
  }
}

/** The indices of the commas that part the list in the brackets at `open`. */
function commasOf(tokens: readonly Token[], open: number): number[] {
  const commas: number[] = [];
  for (let at = open + 1, end = closing(tokens, open); at < end; at++) {
    if (/^[([{]$/.test(tokens[at].text)) at = closing(tokens, at);
    else if (tokens[at].text === ',') commas.push(at);
  }
  return commas;
}

/** Yosys reads `notif0` as `notif1`, so each is made one, with its enable inverted. */
export function invertNotif0({ tokens }: TokenUnit): void {
  const enables: [Token, Token][] = [];
  for (const [start, gate] of tokens.entries()) {
    if (gate.text !== 'notif0') continue;
    gate.text = 'notif1';
    for (let at = start; at < tokens.length && tokens[at].text !== ';'; at++) {
      if (tokens[at].text !== '(') continue;
      const commas = tokens[at - 1].text === '#' ? [] : commasOf(tokens, at);
      at = closing(tokens, at);
      if (commas.length === 2 && at < tokens.length) enables.push([tokens[commas[1]], tokens[at]]);
    }
  }
  for (const [comma, close] of enables) [comma.text, close.text] = [', ~(', '))'];
}

/** Whether the function that starts at `start` declares a vector whose right bound is not a plain 0. */
function declaresOddRange(tokens: readonly Token[], start: number): boolean {
  for (let at = start; at + 1 < tokens.length && tokens[at].text !== 'endfunction'; at++) {
    if (tokens[at + 1].text !== '[' || !BEFORE_RANGE.test(tokens[at].text)) continue;
    const end = closing(tokens, at + 1);
    if (tokens[end - 2].text !== ':' || tokens[end - 1].text !== '0') return true;
  }
  return false;
}

function functionName(tokens: readonly Token[], start: number): string {
  let at = start;
  for (; at + 1 < tokens.length && !/^[(;]$/.test(tokens[at + 1].text); at++) {
    if (tokens[at + 1].text === '[') at = closing(tokens, at + 1) - 1;
  }
  return tokens[at]?.text ?? '';
}

/**
 * A warning for each call that Yosys may work out wrongly. It has a second evaluator for calls whose arguments are all
 * constant, and that one mistakes wildcards in a case, concatenations that are assigned to, and ranges that do not
 * end at 0.
 */
export function doubtfulCalls({ tokens }: TokenUnit, places: Places): Diagnostic[] {
  const doubtful = new Set<string>();
  const constants = new Set<string>();
  let [routine, declaring] = ['', false];
  for (const [at, { text }] of tokens.entries()) {
    const next = tokens[at + 1]?.text;
    if (text === 'function' && declaresOddRange(tokens, at)) doubtful.add(functionName(tokens, at));
    if (/^(?:parameter|localparam|genvar|;)$/.test(text)) declaring = text !== ';';
    else if (declaring && /^[=,;]$/.test(next)) constants.add(text);
    if (text === 'function' || text === 'endfunction') routine = text;
    else if (routine === 'function' && /^[(;]$/.test(next)) routine = text;
    else if (/^case[xz]$/.test(text) || (text === '}' && next === '=')) doubtful.add(routine);
  }
  const isConstant = ({ text }: Token): boolean => !/^[a-z_\\]/i.test(text) || constants.has(text);
  return tokens.flatMap(({ text, at: place }, at) => {
    if (!doubtful.has(text) || tokens[at + 1]?.text !== '(') return [];
    if (!tokens.slice(at + 1, closing(tokens, at + 1)).every(isConstant)) return [];
    const message = `Yosys may give a wrong value for this call of '${text}', whose arguments are all constant`;
    return { severity: 'warning', message, span: places.span(place), hint: 'pass one of them through a wire' };
  });
}
