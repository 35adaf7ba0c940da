import { expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { resizeInPlace } from '../../src/document/resize.js';
import { ipd3 } from '../support/fixtures.js';

const pdk = ipd3();
const coilOf = (widthNm) =>
  drawCell(pdk, { type: 'inductor', frequencyHz: 2e9, dimensions: { widthNm, traceNm: 20_000, turns: 2 } });

it('lets no coil grow onto a wire that turns aside near its terminal, however far it grows', () => {
  const cell = coilOf(300_000);
  const origin = { x: 500_000, y: 500_000 };
  const wires = cell.terminals.flatMap(({ layer, at }, slot) => {
    const tap = { x: origin.x + at.x, y: origin.y + at.y };
    const corner = { x: tap.x - 40_000, y: tap.y };
    const aside = { x: corner.x, y: corner.y + (slot === 0 ? 200_000 : -200_000) };
    const wire = { net: `n${slot}`, role: 'routed', layer, widthNm: 20_000 };
    return [
      { ...wire, points: [corner, tap] },
      { ...wire, points: [corner, aside] },
    ];
  });
  const placement = { origin, quarterTurns: 0, mirrored: false };
  const document = {
    name: 'coil',
    die: { x0: 0, y0: 0, x1: 1e6, y1: 1e6 },
    frequencyHz: 2e9,
    parts: [{ name: 'L1', type: 'inductor', dimensions: cell.dimensions, placement, nets: ['n0', 'n1'] }],
    ports: [],
    biasPads: [],
    wires,
    vias: [],
  };
  const fits = (widthNm) => resizeInPlace(document, pdk, [coilOf(widthNm)]).blocked.length === 0;
  expect([280, 310, 360, 370, 380, 390, 400].map((widthUm) => fits(1000 * widthUm))).toEqual([
    true,
    true,
    ...Array(5).fill(false),
  ]);
});
