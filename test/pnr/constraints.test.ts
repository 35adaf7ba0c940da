import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.js';
import { coplanarLine } from '../../src/em/coplanar.js';
import { containsPoint } from '../../src/geometry/shapes.js';
import { wireRects } from '../../src/layout/rects.js';
import { draft, faultsOf, partNamed, wiringOf } from '../support/dies.js';
import { ipd3 } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';

const pi = ({ die = 'auto', first = '', coil = '', port = '', rest = '' } = {}) => `
die: ${die}
ports:
  P1: { net: in, side: west, ${port} }
  P2: { net: out, side: east }
components:
  C1: { type: capacitor, value: 1pF, nets: [in, gnd], ${first} }
  L1: { type: inductor, value: 2nH, nets: [in, out], ${coil} }
  C2: { type: capacitor, value: 1pF, nets: [out, gnd] }
${rest}`;
const FIXED = '{ width: 2mm, height: 1.5mm }';

const splitter = (die, pin = '', twinPin = '') => `
die: ${die}
ports: { P1: { net: in, side: west }, P2: { net: a, side: east }, P3: { net: b, side: east } }
components:
  La: { type: inductor, value: 3nH, nets: [in, a], ${pin} }
  Lb: { type: inductor, value: 3nH, nets: [b, in], ${twinPin} }
  Ca: { type: capacitor, value: 1pF, nets: [a, gnd] }
  Cb: { type: capacitor, value: 1pF, nets: [gnd, b] }
  R: { type: resistor, value: 100ohm, nets: [a, b] }
symmetry: [[P2, P3], [La, Lb], [Ca, Cb]]`;

describe('pins', () => {
  it.each([FIXED, 'auto'])('hold parts anywhere on the manufacturing grid, in a die of %s', (die) => {
    const random = seededRandom(3);
    for (let trial = 0; trial < caseCount(2); trial++) {
      const [coilAt, plateAt] = [
        [900, 600],
        [350, 500],
      ].map((corner) => corner.map((um) => um + Math.round(2000 * random()) / 20));
      const rotate = 90 * ((2 * trial + Number(die === FIXED)) % 4);
      const result = draft(
        pi({
          die,
          coil: `at: [${coilAt.map((um) => `${um}um`)}], rotate: ${rotate}`,
          first: `at: [${plateAt.map((um) => `${um}um`)}]`,
        }),
      );
      expect(faultsOf(result)).toEqual([]);
      expect(partNamed(result, 'L1').placement).toEqual({
        origin: { x: Math.round(1000 * coilAt[0]), y: Math.round(1000 * coilAt[1]) },
        quarterTurns: rotate / 90,
        mirrored: false,
      });
      expect(partNamed(result, 'C1').placement.origin).toEqual({
        x: Math.round(1000 * plateAt[0]),
        y: Math.round(1000 * plateAt[1]),
      });
    }
  });

  it.each(['{ width: 2.5mm, height: 2mm }', 'auto'])(
    "put a pinned part's partner at its image, in a die of %s",
    (die) => {
      const result = draft(splitter(die, 'at: [803um, 1411um]'));
      expect(faultsOf(result)).toEqual([]);
      expect(partNamed(result, 'La').placement.origin).toEqual({ x: 803_000, y: 1_411_000 });
      expect(partNamed(result, 'Lb').placement.origin).toEqual({ x: 803_000, y: result.layout.die.y1 - 1_411_000 });
    },
  );

  it('are refused when they contradict the symmetry', () => {
    expect(() => draft(splitter('{ width: 2.5mm, height: 2mm }', 'at: [800um, 1400um]', 'at: [800um, 500um]'))).toThrow(
      /design.yaml:\d+: L. is pinned at .* as the image of/,
    );
  });

  it('are refused when two parts would overlap', () => {
    expect(() => draft(pi({ die: FIXED, coil: 'at: [1mm, 700um]', first: 'at: [1.02mm, 700um]' }))).toThrow(
      /design.yaml:\d+: L1 is pinned .* overlaps C1/,
    );
  });

  it('are refused outside the die, naming the part', () => {
    expect(() => draft(pi({ die: FIXED, coil: 'at: [1.95mm, 700um]' }))).toThrow(/design.yaml:\d+: L1 is pinned/);
  });
});

describe('pads', () => {
  it('take the style, pitch and position asked for', () => {
    const result = draft(
      pi({ die: FIXED, port: 'at: 533um', rest: 'pads: { style: bond, size: 100um, pitch: 200um }' }),
    );
    expect(faultsOf(result)).toEqual([]);
    const { signal, grounds, conductors } = result.layout.ports[0];
    expect([signal, ...grounds].map(({ at }) => at.y).sort()).toEqual([333_000, 533_000, 733_000]);
    expect(conductors.plates[0].rect.x1 - conductors.plates[0].rect.x0).toBe(100_000);
  });

  it.each([50, 75])('are reached by a coplanar line of %s Ω when they are far', (impedanceOhm) => {
    const result = draft(pi({ die: '{ width: 4mm, height: 1.2mm }', rest: `impedance: ${impedanceOhm}ohm` }));
    expect(faultsOf(result)).toEqual([]);
    const { signal, grounds } = result.layout.ports[0];
    const reaching = (net, { at }) =>
      wireRects(wiringOf(result, net).wires.find((wire) => wireRects(wire).some((rect) => containsPoint(rect, at))))[0];
    const line = reaching('in', signal);
    const ground = reaching(
      'gnd',
      grounds.find(({ at }) => at.y > signal.at.y),
    );
    expect(line.x1 - line.x0).toBeGreaterThan(1e6);
    const section = { signalNm: line.y1 - line.y0, gapNm: ground.y0 - line.y1, groundNm: ground.y1 - ground.y0 };
    expect(coplanarLine(ipd3(), 'M3', section, 2.4e9).impedanceOhm / impedanceOhm).toBeCloseTo(1, 2);
  });
});

describe('a wire given by hand', () => {
  it.each([FIXED, 'auto'])('is drawn as given and used at both ends, in a die of %s', (die) => {
    const points = [
      [600, 410],
      [900, 410],
      [900, 333],
      [1200, 333],
    ];
    const result = draft(
      pi({ die, rest: `wires: [{ net: in, width: 30um, points: [${points.map(([x, y]) => `[${x}um, ${y}um]`)}] }]` }),
    );
    expect(faultsOf(result)).toEqual([]);
    const { wires } = wiringOf(result, 'in');
    const drawn = wires.find((wire) => wire.points.length === 4);
    expect(drawn.points).toEqual(points.map(([x, y]) => ({ x: 1000 * x, y: 1000 * y })));
    for (const end of [drawn.points[0], drawn.points[3]]) {
      expect(wires.filter((wire) => wire.points.some(({ x, y }) => x === end.x && y === end.y))).toHaveLength(2);
    }
  });
});

describe('the die', () => {
  it('is refused when too small, and the size that is offered does', () => {
    let message = '';
    try {
      draft(pi({ die: '{ width: 0.4mm, height: 0.4mm }' }));
    } catch (error) {
      message = error.message;
    }
    const [, width, height] = message.match(/too small.*--die ([\d.]+)x([\d.]+)mm/);
    const result = draft(pi({ die: `{ width: ${width}mm, height: ${height}mm }` }));
    expect(faultsOf(result)).toEqual([]);
    expect(result.report.die).toMatchObject({ widthMm: Number(width), heightMm: Number(height) });
  });

  it('names the net and the place when a fixed one cannot be routed', () => {
    // A hand wire of another net lies right across the pinned coil's west lead.
    const walled = pi({
      die: FIXED,
      coil: 'width: 240um, at: [1mm, 750um], rotate: 0',
      rest: 'wires: [{ net: gnd, points: [[840um, 550um], [840um, 950um]] }]',
    });
    expect(() => draft(walled)).toThrow(/net \w+ cannot be routed near \(\d[\d.]*, \d[\d.]*\) µm/);
  });

  it('may have one side fixed', () => {
    const result = draft(pi({ die: '{ width: auto, height: 0.6mm }' }));
    expect(faultsOf(result)).toEqual([]);
    expect(result.report.die.heightMm).toBe(0.6);
    expect(result.report.die.widthMm).toBeLessThan(1.2);
  });

  it('keeps within a bound on its aspect', () => {
    const { widthMm, heightMm } = draft(pi({ die: '{ maxAspect: 1.05 }' })).report.die;
    expect(Math.max(widthMm / heightMm, heightMm / widthMm)).toBeLessThanOrEqual(1.05);
  });
});
