/** An error of the simulated program. The simulation adds the place of the instruction that raised it. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
