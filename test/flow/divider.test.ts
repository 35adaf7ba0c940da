import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../src/apps/node/load.js';
import { build } from '../../src/flow/build.js';
import { Previews } from '../../src/flow/preview.js';
import { rectGap } from '../../src/geometry/shapes.js';
import { placeRect } from '../../src/geometry/transform.js';
import { conductorRects } from '../../src/layout/rects.js';
import { faultsOf, partNamed, wiringOf } from '../support/dies.js';
import { example } from '../support/fixtures.js';

describe('the drafted divider', () => {
  const { design, pdk } = example('dual-band-wilkinson');
  const result = build(design, pdk, { stage: 'draft' });
  const { layout, report } = result;
  const image = ({ x0, y0, x1, y1 }) => ({ x0, y0: layout.die.y1 - y1, x1, y1: layout.die.y1 - y0 });

  it('is clean, in the die that was asked for', () => {
    expect(faultsOf(result)).toEqual([]);
    expect(report.warnings).toEqual([]);
    expect(report.die.areaMm2).toBe(9.9);
    expect(report.die.areaLambda2).toBeCloseTo(6.345e-4, 6);
    expect(Object.values(report.area.breakdownMm2).reduce((sum, share) => sum + share)).toBeCloseTo(9.9, 9);
  });

  it('has its pads on the asked sides, near the edges', () => {
    const [west, north, south] = layout.ports.map((port) => port.signal.at);
    expect([west.x, layout.die.y1 - north.y, south.y].every((toEdgeNm) => toEdgeNm < 110_000)).toBe(true);
  });

  it('mirrors its pairs and their wires', () => {
    for (const names of design.symmetry.slice(1)) {
      const [first, second] = names.map((name) => partNamed(result, name));
      const shapes = (part) =>
        conductorRects(pdk, part.cell.conductors).map(({ rect }) => placeRect(part.placement, rect));
      expect(shapes(first).map(image)).toEqual(shapes(second));
    }
    const metal = (net) => conductorRects(pdk, { ...wiringOf(result, net), vias: [] }).map(({ rect }) => rect);
    const sorted = (rects) => rects.map((rect) => JSON.stringify([rect.x0, rect.y0, rect.x1, rect.y1])).sort();
    for (const [net, twin] of [
      ['mid_a', 'mid_b'],
      ['tap_a', 'tap_b'],
      ['in', 'in'],
      ['gnd', 'gnd'],
    ]) {
      expect(sorted(metal(net).map(image))).toEqual(sorted(metal(twin)));
    }
  });

  it('keeps coils apart', () => {
    const coils = layout.parts
      .filter((part) => part.cell.seriesQ)
      .map(({ cell, placement }) => placeRect(placement, cell.bounds));
    const gapsNm = coils.flatMap((coil, index) => coils.slice(index + 1).map((other) => rectGap(coil, other)));
    expect(Math.min(...gapsNm)).toBeGreaterThan(40_000);
  });

  it('previews an edited value at once, and then builds what it would have built anyway', () => {
    const edited = loadDesign('examples/dual-band-wilkinson.yaml', { values: { Cm1: '1.5pF' } }).design;
    const shown = [];
    const previews = new Previews();
    build(design, pdk, { stage: 'draft' }, previews);
    const { gds } = build(
      edited,
      pdk,
      {
        stage: 'draft',
        onLayout: (drawn) => shown.push(partNamed({ layout: drawn }, 'Cm1').target),
      },
      previews,
    );
    expect(shown).toEqual([1.5e-12, 1.5e-12]);
    expect(gds).toEqual(build(edited, pdk, { stage: 'draft' }).gds);
  });

  it('is the same whatever was built before', () => {
    const other = example('low-pass');
    build(other.design, other.pdk, { stage: 'draft' });
    const again = example('dual-band-wilkinson');
    expect(build(again.design, again.pdk, { stage: 'draft' }).gds).toEqual(result.gds);
  });
});
