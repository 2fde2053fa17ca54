// Reading and writing circuits, in memory. `gatefold/node` reads them from files.
export type { ReadOptions, WriteOptions } from './format.js';
export { readDesign } from './read.js';
export { writeDesign } from './write.js';
