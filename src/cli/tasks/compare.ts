import { runner } from '../../dataflow/compare/compare.js';
import { serveTask } from '../workers.js';

serveTask(runner);
