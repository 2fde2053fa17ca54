import type { CircuitService } from '../../src/web/work/circuit-service.js';

export const filesOf = (texts: Record<string, string>) => Object.entries(texts).map(([name, text]) => ({ name, text }));

/** A view's service, as the page leaves it after handing over a project. */
export function opened<S extends CircuitService>(
  Service: new (onProgress: () => void) => S,
  texts: Record<string, string>,
  settings: Record<string, string> = {},
) {
  const service = new Service(() => {});
  service.open(filesOf(texts), settings);
  return service;
}
