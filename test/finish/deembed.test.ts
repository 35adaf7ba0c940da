import { beforeAll, describe, expect, it } from 'vitest';
import { extract } from '../../src/em/extract.js';
import { standardsFor } from '../../src/finish/deembed.js';
import { build } from '../../src/flow/build.js';
import { layoutToLibrary } from '../../src/gds/from-layout.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { dieConductors } from '../../src/layout/layout.js';
import { checkGds } from '../../src/verify/check.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { extractNetlist } from '../../src/verify/lvs/extract.js';
import { Masks } from '../../src/verify/masks.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const designWith = (extra) =>
  designFrom(`
name: pad
frequencies: [2GHz]
ports: { P1: { net: a, side: west }, P2: { net: b, side: east }, P3: { net: b, side: north }, P4: { net: a, side: south } }
components: { R1: { type: resistor, value: 50ohm, nets: [a, b] } }
${extra}`);

const CASES = {
  'pads in the ring': { pdk: ipd3(), design: designWith('die: auto') },
  'bond pads in the ring': { pdk: ipd3(), design: designWith('die: auto\npads: bond') },
  'feeds of two lengths': { pdk: ipd3(), design: designWith('die: { width: 2mm, height: 1.5mm }') },
  'bond pads, other rules and 75 Ω': {
    pdk: ipd3With('layers: { M3: { minWidth: 6um, minSpace: 14um, maxWidth: 150um } }'),
    design: designWith('die: { width: 2.4mm, height: 1mm }\npads: bond\nimpedance: 75ohm'),
  },
};

const OMEGA = 2 * Math.PI * 2e9;
const made = {};
beforeAll(() => {
  for (const [name, { design, pdk }] of Object.entries(CASES)) {
    const { gds, layout } = build(design, pdk, { stage: 'draft' });
    const die = readGds(gds, 'pad.gds');
    made[name] = { die, layout, sets: standardsFor(die, design, pdk) };
  }
}, 120_000);

it('letters each set of standards apart from the others', () => {
  const labels = made['feeds of two lengths'].sets.map(({ layouts }) =>
    layouts.open.lettering.map(({ rect }) => rect.x1 - rect.x0),
  );
  expect(new Set(labels.map(String)).size).toBe(labels.length);
  expect(labels.length).toBeGreaterThan(1);
});

/** The pads' names, grouped by the metal that joins them. */
function joinedPads(library, pdk) {
  const masks = new Masks(library, library.cells.at(-1), pdk);
  const { labels } = extractNetlist(masks, cutAtCoils(masks));
  const nets = [...new Set(labels.map(({ net }) => net))];
  return nets
    .map((net) => [...new Set(labels.filter((it) => it.net === net).map(({ text }) => text))].sort().join('+'))
    .sort();
}

function reactancesOhm(layout, pdk) {
  const ports = layout.ports.map(({ signal, grounds }) => ({ plus: signal, minus: grounds }));
  return extract(pdk, dieConductors(layout), ports).impedanceAt(2e9).im;
}

describe.each(Object.entries(CASES))('standards for %s', (name, { design, pdk }) => {
  it('serve every port once', () => {
    expect(made[name].sets.flatMap(({ ports }) => ports).sort()).toEqual(design.ports.map((port) => port.name));
  });

  it('are clean, lettered, and joined as their names say', () => {
    const wanted = { open: ['A', 'B', 'GND'], short: ['A+B+GND'], thru: ['A+B', 'GND'] };
    for (const [standard, layout] of made[name].sets.flatMap(({ layouts }) => Object.entries(layouts))) {
      const library = layoutToLibrary(layout, pdk);
      expect(checkGds(library, pdk)).toEqual({ violations: [] });
      expect(layout.lettering).not.toEqual([]);
      expect(joinedPads(library, pdk)).toEqual(wanted[standard]);
    }
  });
});

describe('standards', () => {
  it.skipIf(!hasKlayout)('are clean in KLayout', () => {
    const jobs = Object.entries(CASES).flatMap(([name, { pdk }]) =>
      Object.values(made[name].sets[0].layouts).map((layout) => ({ pdk, gds: writeGds(layoutToLibrary(layout, pdk)) })),
    );
    expect(klayoutVerdicts(jobs)).toEqual(jobs.map(() => ({ rules: [] })));
  });

  it('act as a pad capacitance, a small inductance and a short wire', () => {
    const [{ layouts }] = made['pads in the ring'].sets;
    const [open, short, thru] = [layouts.open, layouts.short, layouts.thru].map((it) => reactancesOhm(it, ipd3()));
    // 80 × 48 µm of pad lie 5.85 µm over the bridge, which makes 15 fF before any fringe.
    expect(-1 / (OMEGA * open[0])).toBeGreaterThan(15e-15);
    expect(-1 / (OMEGA * open[0])).toBeLessThan(45e-15);
    expect(Math.abs(open[1] / open[0])).toBeLessThan(0.05);
    expect(short[0] / OMEGA).toBeGreaterThan(0);
    expect(short[0] / OMEGA).toBeLessThan(50e-12);
    const seriesH = (thru[0] + thru[3] - 2 * thru[1]) / OMEGA;
    expect(seriesH).toBeGreaterThan(70e-12);
    expect(seriesH).toBeLessThan(170e-12);
  });

  it('give the impedance of the feed, as the root of open times short', () => {
    const { sets } = made['feeds of two lengths'];
    expect(sets.length).toBeGreaterThan(1);
    const [open, short] = [sets[0].layouts.open, sets[0].layouts.short].map((it) => reactancesOhm(it, ipd3()));
    expect(Math.abs(Math.sqrt(-open[0] * short[0]) / 50 - 1)).toBeLessThan(0.1);
  });

  it('are refused when the design is not the one that the die was built from', () => {
    const { die } = made['feeds of two lengths'];
    for (const change of ['impedance: 60ohm', 'pads: bond']) {
      expect(() => standardsFor(die, designWith(`die: auto\n${change}`), ipd3())).toThrow(/not as this design/);
    }
  });
});
