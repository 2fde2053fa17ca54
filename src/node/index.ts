// The parts of the library that need Node.
export { loadDesign } from './load.js';
