import { GatefoldError } from '../base/errors.js';
import type { Circuit } from '../logic/circuit.js';
import { designFromCircuit } from '../netlist/from-circuit.js';
import type { Design } from '../netlist/model.js';
import type { WriteOptions } from './format.js';
import { formatNamed, formatNames } from './registry.js';

/** Writes a design or a circuit in the format of this name or extension. Only binary AIGER comes back as bytes. */
export async function writeDesign(
  subject: Design | Circuit,
  format: string,
  options: WriteOptions = {},
): Promise<string | Uint8Array> {
  const { name, writer } = formatNamed(format);
  if (!writer) {
    throw new GatefoldError(`the ${name} format can be read but not written`, {
      hint: `the formats that can be written are ${formatNames('writer').join(', ')}`,
    });
  }
  return (await writer())('aig' in subject ? designFromCircuit(subject) : subject, options);
}
