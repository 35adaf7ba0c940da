// How far the whole model's inductance lies from the value that a coil is sized to.
import { drawCell } from '../../src/devices/draw-cell.js';
import { coilFigures } from '../../src/em/coil-figures.js';
import { STYLES } from '../../src/floorplan/style.js';
import { percent, row, table } from '../em/tables.js';
import { ipd3 } from '../support/fixtures.js';

const VALUES_H = [0.3, 0.5, 1, 2, 5, 10].map((nanohenries) => nanohenries * 1e-9);
const FREQUENCIES_HZ = [0.9e9, 2.4e9, 5.5e9];
/** Self-resonance over the working frequency. */
const BANDS = [
  [5, Infinity],
  [2, 5],
];

const pdk = ipd3();
const coils = FREQUENCIES_HZ.flatMap((frequencyHz) =>
  VALUES_H.flatMap((value) =>
    STYLES.map(({ areaPricePerMm2 }) => {
      const cell = drawCell(pdk, { type: 'inductor', value, frequencyHz, dimensions: {}, areaPricePerMm2 });
      const { inductanceH, selfResonanceHz = Number.MAX_VALUE } = coilFigures(pdk, cell, frequencyHz);
      return { change: inductanceH / cell.achieved - 1, ratio: selfResonanceHz / frequencyHz };
    }),
  ),
);
table('Im Z / ω against the achieved value', 'self-resonance / frequency', 'coils', 'least', 'most');
for (const [from, to] of BANDS) {
  const changes = coils.filter(({ ratio }) => ratio >= from && ratio < to).map(({ change }) => change);
  row(`${from} to ${to}`, changes.length, percent(Math.min(...changes)), percent(Math.max(...changes)));
}
