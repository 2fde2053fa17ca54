import { runner } from '../../dataflow/compare/compare.js';
import { serveTask } from '../../node/parallel/pool.js';

serveTask(runner);
