import { DEVICES } from '../../src/devices/registry.js';
import { leadInductancesH } from '../../src/verify/lvs/inductance.js';
import { windingReadings } from '../../src/verify/lvs/readings.js';

/** What LVS measures of a spiral or a common inductor, whose join is its lead on the lower metal. */
export function drawnInductance(coil, pdk, frequencyHz) {
  const isCommon = coil.leads.length === 3;
  const drawn = {
    coil,
    pins: coil.leads,
    joinPin: isCommon ? coil.leads.findIndex(({ inner }) => inner.layer !== pdk.roles.coil) : undefined,
    faults: [],
    leadInductancesH: leadInductancesH(coil, pdk, frequencyHz),
  };
  return windingReadings(drawn, DEVICES.of({ type: isCommon ? 'common-inductor' : 'inductor' }))[0]?.value;
}
