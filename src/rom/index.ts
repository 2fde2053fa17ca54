export { type AssembleOptions, assemble } from './assemble.js';
export { type Field, fieldValue, type Opcode, type Rom, type RomImage, type WordSource } from './model.js';
