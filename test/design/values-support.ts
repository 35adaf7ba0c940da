import { parseDesign } from '../../src/design/parse-design.js';

export const DESIGN = `
frequencies: [2GHz]
values: { Lx: 1nH, Cx: 1pF }
ports: { P1: a }
components:
  L1: { type: inductor, value: Lx, nets: [a, 0] }
  C1: { type: capacitor, value: Cx, nets: [a, 0] }
  Rm: { type: resistor, value: 50, nets: [a, 0] }
  Rb: { type: resistor, value: 60, nets: [a, 0] }
`;

/** Each part's value by the part's name. */
export function partValues(valuesFile) {
  const { components } = parseDesign(DESIGN, 'd.yaml', { valuesFile });
  return Object.fromEntries(components.map(({ name, value }) => [name, value.nominal]));
}
