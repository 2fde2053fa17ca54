const NAMES: Readonly<Record<string, string>> = {
  ideal: 'Ideal',
  ttda: 'TTDA',
  monsoon: 'Monsoon',
  hybrid: 'Hybrid',
  start: '*T',
};

/** What a machine is called in pictures and in the workbench. */
export function machineName(name: string): string {
  return NAMES[name] ?? name;
}
