import fc from 'fast-check';
import { expect, it } from 'vitest';
import { containsRect, rectAround, rectGap } from '../../src/geometry/shapes.js';
import { placeLabels, shortened } from '../../src/report/labels.js';

const room = { x0: 0, y0: 0, x1: 600, y1: 400 };

it('places every name inside the room, and none on another', () => {
  const part = fc.record({
    text: fc.stringMatching(/^[A-Za-z0-9_]{1,7}$/),
    x: fc.integer({ min: 200, max: 400 }),
    y: fc.integer({ min: 150, max: 250 }),
    side: fc.integer({ min: 2, max: 90 }),
  });
  const property = fc.property(fc.array(part, { maxLength: 25 }), (parts) => {
    const requests = parts.map(({ text, x, y, side }) => ({ text, box: rectAround({ x, y }, side) }));
    const labels = placeLabels(requests, { fontPx: 11, reach: 14, within: room });
    expect(labels).toHaveLength(parts.length);
    for (const [index, { box }] of labels.entries()) {
      expect(containsRect(room, box)).toBe(true);
      for (const other of labels.slice(0, index)) expect(rectGap(box, other.box)).toBeGreaterThanOrEqual(0);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it('puts a name inside a roomy part, and beside a small one on the side that is free', () => {
  const coil = { text: 'L1', box: rectAround({ x: 100, y: 100 }, 80) };
  const capacitor = { text: 'C1', box: rectAround({ x: 100, y: 148 }, 10) };
  const [inside, beside] = placeLabels([coil, capacitor], { fontPx: 11, reach: 3 });
  expect(containsRect(coil.box, inside.box)).toBe(true);
  expect(beside.box.y0).toBeGreaterThan(capacitor.box.y1);
  expect(beside.leader).toBeUndefined();
});

it('keeps a name off the wire that runs through its part', () => {
  const wire = { x0: 97, y0: 0, x1: 103, y1: 200 };
  const [{ box }] = placeLabels([{ text: 'C1', box: rectAround({ x: 100, y: 100 }, 10) }], {
    fontPx: 11,
    reach: 3,
    wires: [wire],
  });
  expect(rectGap(box, wire)).toBeGreaterThan(0);
});

it('keeps both ends of a long name', () => {
  expect(shortened(`${'a'.repeat(60)}.X12.C7`)).toBe(`${'a'.repeat(39)}…a.X12.C7`);
});
