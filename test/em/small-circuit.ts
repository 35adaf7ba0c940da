import { conductorsOf, joinConductors } from '../../src/layout/conductors.js';
import { fastHenryCases, plate, tap, viaStack, wire } from './references.js';

export function capacitor(x, y, sideUm, capacitanceF) {
  const square = (layer, half) => plate(layer, x - half, y - half, x + half, y + half);
  return conductorsOf({
    plates: [square('M2', sideUm / 2), square('M1', sideUm / 2 + 3)],
    vias: [viaStack('M2', 'M3', x, y)],
    capacitances: [{ top: tap('M2', x, y), bottom: tap('M1', x, y), capacitanceF }],
  });
}

/** A π low-pass of a coil and two capacitors, with pads and a ground wire. */
export function filter({ sideUm = 60, capacitanceF = 1.1e-12, groundUm = 80 } = {}) {
  const coil = fastHenryCases().find(({ name }) => name.startsWith('spiral-330')).conductors;
  const pads = [-800, 800].flatMap((x) => [0, -150].map((y) => plate('M3', x - 40, y - 40, x + 40, y + 40)));
  const wiring = conductorsOf({
    plates: pads,
    wires: [
      wire('M3', 24, [-800, 0], [-400, 0], [-400, -152.5], [-152.5, -152.5]),
      wire('M1', 24, [82.5, 185], [82.5, 240]),
      wire('M3', 24, [82.5, 240], [400, 240], [400, 0], [800, 0]),
      wire('M3', groundUm, [-800, -150], [-800, -400], [800, -400], [800, -150]),
      ...[-550, 550].map((x) => wire('M1', 40, [x, 0], [x, -400])),
    ],
    vias: [viaStack('M1', 'M3', 82.5, 240), viaStack('M1', 'M3', -550, -400), viaStack('M1', 'M3', 550, -400)],
  });
  const conductors = joinConductors([coil, wiring, ...[-550, 550].map((x) => capacitor(x, 0, sideUm, capacitanceF))]);
  return { conductors, ports: [-800, 800].map((x) => ({ plus: tap('M3', x, 0), minus: [tap('M3', x, -150)] })) };
}
