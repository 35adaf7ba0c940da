import { conductorsOf } from '../../src/layout/conductors.js';
import { tap, um, wire } from './references.js';

/** From IHP's de-embedded S-parameters of this coil on two dies (IHP-Open-PDK, commit 9439837), as Z11 − Z12 − Z21 + Z22. */
export const IHP_DIES = {
  x2y7: { resistanceOhm: 1.51, inductanceH: 1.674e-9, peakQ: 23.5, selfResonanceHz: 25.5e9 },
  x5y8: { resistanceOhm: 1.48, inductanceH: 1.672e-9, peakQ: 23.1, selfResonanceHz: 25.3e9 },
};

function viaArray(x, y) {
  const square = (cx, cy, side) => {
    const [low, high] = [um(cx - side / 2, cy - side / 2), um(cx + side / 2, cy + side / 2)];
    return { x0: low.x, y0: low.y, x1: high.x, y1: high.y };
  };
  const offsets = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].map((step) => step * 1.96);
  const cuts = offsets.flatMap((dx) => offsets.map((dy) => ({ layer: 'TopVia2', rect: square(x + dx, y + dy, 0.9) })));
  return { bottom: 'TopMetal1', top: 'TopMetal2', at: um(x, y), landing: square(x, y, 12), cuts };
}

/** Corners of a regular octagon about the origin, counter-clockwise from the right end of its lowest side. */
function octagon(apothem) {
  const half = Math.round(apothem * Math.tan(Math.PI / 8) * 100) / 100;
  const right = [
    [half, -apothem],
    [apothem, -half],
    [apothem, half],
    [half, apothem],
  ];
  return { right, left: right.map(([x, y]) => [-x, y]) };
}

/** IHP's L_2n0 by its centre-lines: a symmetric octagon of 2 turns, 12 µm wide, 3 µm apart and 254 µm across. */
export function ihpCoil() {
  const [outer, inner] = [octagon(121), octagon(106)];
  const conductors = conductorsOf({
    wires: [
      wire('TopMetal1', 12, [-28.2, -157], [-28.2, -106]),
      wire(
        'TopMetal2',
        12,
        [-28.2, -106],
        ...inner.left,
        [-7.5, 106],
        [7.5, 121],
        ...outer.right.toReversed(),
        ...outer.left,
        [-17.2, 121],
      ),
      wire('TopMetal1', 12, [-17.2, 121], [-7.5, 121], [7.5, 106], [17.2, 106]),
      wire('TopMetal2', 12, [17.2, 106], ...inner.right.toReversed(), [28.2, -106]),
      wire('TopMetal1', 12, [28.2, -106], [28.2, -157]),
    ],
    vias: [viaArray(-28.2, -106), viaArray(-17.2, 121), viaArray(17.2, 106), viaArray(28.2, -106)],
  });
  return { conductors, port: { plus: tap('TopMetal1', -28.2, -157), minus: [tap('TopMetal1', 28.2, -157)] } };
}
