import { WORD } from '../start/instructions.js';

const PROLOGUE = `
.args N, A, X, Y
main:
  load rX, dFP[X]
  load rY, dFP[Y]
  load rN, dFP[N]
  load rA, dFP[A]
  load rResult, dFP[result]
  store rResult, rY
  index rXP, rX, 1
  index rYP, rY, 1
  index rYLim, rY, rN`;

function times(k: number, lines: (j: number) => string): string {
  return Array.from({ length: k }, (_, j) => lines(j)).join('');
}

/** DAXPY with blocking loads, unrolled k times. N must be a multiple of k. */
export function conventionalDaxpy(k: number): string {
  const element = `
  load rXI, rXP
  load rYI, rYP
  fmul rT, rA, rXI
  fadd rT, rT, rYI
  store rYP, rT
  add rXP, rXP, ${WORD}
  add rYP, rYP, ${WORD}`;
  return `${PROLOGUE}
loop:${element.repeat(k)}
  cmp rB, rYP, rYLim
  jle rB, loop
  ffree
  next`;
}

/** DAXPY with split-phase loads, unrolled k times: one thread asks for 2k values, and the next uses them. */
export function splitPhaseDaxpy(k: number): string {
  const ask = (j: number): string => `
  rload rXP[${WORD * j}], gotX${j}
  rload rYP[${WORD * j}], gotY${j}`;
  const element = (j: number): string => `
  load rXI, dFP[X${j}]
  load rYI, dFP[Y${j}]
  fmul rT, rA, rXI
  fadd rT, rT, rYI
  rstore rYP, rT, stored
  add rXP, rXP, ${WORD}
  add rYP, rYP, ${WORD}`;
  const inlet = (slot: string): string => `
got${slot}:
  store sFP[${slot}], sV1
  join loads, ${2 * k}, use
  next`;
  return `${PROLOGUE}
  store dFP[XP], rXP
  store dFP[YP], rYP
  store dFP[YLim], rYLim
ask:${times(k, ask)}
  next
use:
  load rA, dFP[A]
  load rXP, dFP[XP]
  load rYP, dFP[YP]
  load rYLim, dFP[YLim]${times(k, element)}
  store dFP[XP], rXP
  store dFP[YP], rYP
  cmp rB, rYP, rYLim
  jle rB, ask
  next${times(k, (j) => inlet(`X${j}`) + inlet(`Y${j}`))}
stored:
  load rN, sFP[N]
  join stores, rN, done
  next
done:
  ffree
  next`;
}
