// The usual names of supply nets and pins. Libraries leave out the wells, or all supply pins, that netlists connect.
const POWER = /^(?:[ad]?(?:vdd|vcc)(?:[a-z]{1,3}\d?)?|(?:low?l?v|kap)?v?pwr|vpb|vnw|vbp|power)!?$/i;
const GROUND = /^(?:[ad]?(?:vss|gnd)(?:[a-z]{1,3}\d?)?|vgnd|vnb|vpw|vbn|ground)!?$/i;

/** Whether a pin that its cell does not declare may be taken for a supply pin. */
export function isSupplyPin(name: string): boolean {
  return POWER.test(name) || GROUND.test(name);
}

/** The value of an undriven net whose name leaves no doubt that it is a supply. */
export function supplyLevel(path: string): 0 | 1 | undefined {
  const name = path.slice(path.lastIndexOf('.') + 1);
  if (/^(?:vdd|vcc|vpwr)!?$/i.test(name)) return 1;
  return /^(?:vss|gnd|vgnd)!?$/i.test(name) ? 0 : undefined;
}
