import { loadPdk } from '../../../src/apps/node/load.js';
import { parseDesign } from '../../../src/design/parse-design.js';
import { build } from '../../../src/flow/build.js';

export const RC_DESIGN = `name: rc
pdk: ipd3
die: { width: 1mm, height: 0.8mm }
frequencies: [2GHz]
ports:
  P1: { net: a, side: west }
  P2: { net: b, side: east }
components:
  R1: { type: resistor, value: 50ohm, nets: [a, b] }
  C1: { type: capacitor, value: 1pF, nets: [b, gnd] }
`;

/** The GDSII of that design, drafted on a built-in process. */
export function rcDie(pdk = 'ipd3') {
  return build(parseDesign(RC_DESIGN, 'rc.yaml'), loadPdk(pdk), { stage: 'draft' }).gds;
}
