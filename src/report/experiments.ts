import { type DaxpyRow, KINDS } from '../dataflow/compare/daxpy.js';
import type { AbortsRow, Beside, CountsRow, LatencyExperiment } from '../dataflow/compare/iannucci.js';
import { textTable } from './table.js';

const fixed = (value: number, digits: number, width: number): string => value.toFixed(digits).padStart(width);
const both = ({ ours, paper }: Beside, digits: number, width: number): string[] => [
  fixed(ours, digits, width),
  fixed(paper, digits, 6),
];

export function countsReport(rows: readonly CountsRow[]): string {
  const table = textTable(
    ['program', 'TTDA', 'paper', 'hybrid', 'paper', 'hybrid/TTDA', ' paper'],
    rows.map(({ program, ttda, hybrid }) => {
      const ratio = { ours: hybrid.ours / ttda.ours, paper: hybrid.paper / ttda.paper };
      return [program, ttda.ours, ttda.paper, hybrid.ours, hybrid.paper, ...both(ratio, 2, 11)];
    }),
  );
  return `Instructions executed (Iannucci, Figure 11)\n${table}`;
}

export function abortsReport(rows: readonly AbortsRow[]): string {
  const table = textTable(
    ['program', 'aborts', 'paper', 'per cent', ' paper', 'run length', ' paper'],
    rows.map(({ program, aborts, percent, runLength }) => [
      program,
      aborts.ours,
      aborts.paper,
      ...both(percent, 2, 8),
      ...both(runLength, 1, 10),
    ]),
  );
  return `Aborts and run lengths on the idealised hybrid (Iannucci, Figure 14)\n${table}`;
}

export function latencyReport({ rows, paperPercent }: LatencyExperiment): string {
  const table = textTable(
    ['processors', 'cycles at latency 0', 'at latency 10', 'slow-down'],
    rows.map(({ pes, prompt, delayed, percent }) => [
      pes,
      Math.round(prompt),
      Math.round(delayed),
      `${fixed(percent, 1, 8)}%`,
    ]),
  );
  return `Fibonacci 14 on the hybrid (Iannucci, §4.2, reports a slow-down of ${paperPercent}%)\n${table}`;
}

export function daxpyReport(rows: readonly DaxpyRow[]): string {
  const cell = ({ ours, paper }: Beside): string => `${ours} (${paper})`;
  const counts = textTable(
    ['unrolling', 'code', ...KINDS.map((kind) => kind.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`))],
    rows.flatMap(({ unrolling, conventional, start }) => [
      [unrolling, 'blocking', ...KINDS.map((kind) => cell(conventional[kind]))],
      [unrolling, '*T', ...KINDS.map((kind) => cell(start[kind]))],
    ]),
  );
  const breakEven = textTable(
    ['unrolling', 'break-even latency', ' paper'],
    rows.map((row) => [row.unrolling, ...both(row.breakEven, 2, 18)]),
  );
  return `DAXPY: instructions for each trip round the loop, with the paper's in brackets (Nikhil et al., §5.3)\n${counts}\n\n${breakEven}`;
}
