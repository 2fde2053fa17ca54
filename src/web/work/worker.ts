// The entry of every worker. It loads one view's service, and calls its methods for the page.
import type { Progress } from '../../base/budget.js';
import { explain, type Reply, type Request, type ServiceName } from './protocol.js';

const PROGRESS_MS = 100;

const SERVICES: Readonly<Record<ServiceName, () => Promise<new (onProgress: Progress) => object>>> = {
  logic: async () => (await import('../logic/service.js')).LogicService,
  schematic: async () => (await import('../schematic/service.js')).SchematicService,
  simulate: async () => (await import('../simulate/service.js')).SimulateService,
  dataflow: async () => (await import('../dataflow/service.js')).DataflowService,
};

let instance: object | undefined;
let quietUntil = 0;

function reply(message: Reply): void {
  postMessage(message);
}

function onProgress(done: number, total: number): void {
  if (performance.now() < quietUntil) return;
  quietUntil = performance.now() + PROGRESS_MS;
  reply({ kind: 'progress', done, total });
}

addEventListener('message', async ({ data: { service, method, args } }: MessageEvent<Request>) => {
  try {
    instance ??= new (await SERVICES[service]())(onProgress);
    reply({ kind: 'result', value: await Reflect.apply(Reflect.get(instance, method), instance, args) });
  } catch (error) {
    reply({ kind: 'failure', problems: explain(error) });
  }
});
