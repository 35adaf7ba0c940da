// LVS on the shapes of stack that version 2 of the PDK adds.
import { describe, expect, it } from 'vitest';
import { loadPdk } from '../../src/apps/node/load.js';
import { build } from '../../src/flow/build.js';
import { readGds } from '../../src/gds/read.js';
import { grow, rectAround, rectCentre } from '../../src/geometry/shapes.js';
import { placePoint, placeRect } from '../../src/geometry/transform.js';
import { checkGds } from '../../src/verify/check.js';
import { Victim } from '../support/damage.js';
import { designFrom } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutMatches } from '../support/klayout.js';

const designWith = (parts) =>
  designFrom(`
name: trial
frequencies: [2.4GHz]
die: { width: 1.1mm, height: 0.9mm }
ports: { P1: { net: a, side: west }, P2: { net: b, side: east } }
components:
  C1: { type: capacitor, value: 0.6pF, nets: [a, b] }
  C2: { type: capacitor, value: 1pF, nets: [a, gnd] }
  L1: { type: inductor, turns: 1.5, width: 200um, trace: 20um, nets: [a, b] }
${parts}`);
const resistor = (keys = '') => `  R1: { type: resistor, value: 50ohm, nets: [b, gnd]${keys} }`;

/** Flattened for an edit, fill would be a hundred thousand polygons. Only LVS is judged here. */
const unfilled = (pdk) => ({
  ...pdk,
  finishing: pdk.finishing && { ...pdk.finishing, fill: [] },
});

const around = (part) => placeRect(part.placement, grow(part.cell.bounds, 1000));
const centreOf = (part) => placePoint(part.placement, { x: 0, y: 0 });
const erase = (layer, name) => (victim, parts) => victim.erase(layer, around(parts[name]));
const spot = (layer, name, sideNm) => (victim, parts) => victim.draw(layer, rectAround(centreOf(parts[name]), sideNm));
const narrow = (layer, name) => (victim, parts) => {
  const { x, y } = centreOf(parts[name]);
  victim.erase(layer, { ...around(parts[name]), x0: x + 8000, y0: y + 4000 });
};
const bodyOf = (victim) => victim.region('PolyRes')[0].bounds;

/** For each process, the rest of its design, and each edit with the kind of mismatch that it must give, if any. */
const TRIALS = {
  sg13g2: {
    parts: resistor(),
    edits: [
      ['no vias on the plate', erase('Vmim', 'C1'), 'open'],
      ['no vias to the bottom plate', erase('TopVia1', 'C1'), 'open'],
      ['a via through the plate', spot('TopVia1', 'C1', 420), 'short'],
      ['no plate layer', erase('MIM', 'C1'), 'missing-part'],
      ['a smaller plate', narrow('MIM', 'C2'), 'value'],
      ['no contacts', erase('Cont', 'R1'), 'open'],
      ['a gap in the via stack', erase('Via3', 'R1'), 'open'],
      ['no salicide block', erase('SalBlock', 'R1'), 'value'],
      ['no implant', erase('pSD', 'R1'), 'value'],
      ["another kind's marker", (victim) => victim.draw('RES', bodyOf(victim)), 'value'],
      [
        'another kind',
        (victim, parts) => {
          for (const layer of ['SalBlock', 'pSD']) erase(layer, 'R1')(victim, parts);
          victim.draw('RES', bodyOf(victim));
        },
        'value',
      ],
      ['a wider implant', (victim) => victim.draw('pSD', grow(bodyOf(victim), 1000))],
    ],
  },
  glass3: {
    parts: '',
    edits: [
      ['no plate layer', erase('TOP', 'C1'), 'short'],
      ['no vias', erase('VIA1', 'C1'), 'open'],
      [
        'a via that overhangs the plate',
        (victim, parts) => {
          const [{ bounds }] = victim.region('VIA1').filter((cut) => {
            const [at, centre] = [rectCentre(cut.bounds), centreOf(parts.C1)];
            return Math.hypot(at.x - centre.x, at.y - centre.y) < 20_000;
          });
          victim.erase('TOP', { ...bounds, x1: bounds.x0 + 1000 });
        },
        'short',
      ],
      ['no crossing', erase('M3', 'L1'), 'open'],
      ['no marker', erase('CAP', 'C1')],
    ],
  },
  gaas2: {
    parts: resistor(),
    edits: [
      ['no opening', erase('MIM', 'C1'), 'missing-part'],
      ['a smaller opening', narrow('MIM', 'C2'), 'value'],
      ['a via in the opening', spot('VIA', 'C1', 6000), 'short'],
      ['a hole under a signal', spot('BVIA', 'C1', 40_000), 'short'],
      ['no holes', (victim) => victim.erase('BVIA', rectAround({ x: 0, y: 0 }, 1e7)), 'open'],
      [
        'a hole under a coil',
        (victim, { L1 }) =>
          victim.draw('BVIA', rectAround(placePoint(L1.placement, L1.cell.conductors.vias[0].at), 10_000)),
        'short',
      ],
    ],
  },
};

describe.each(Object.entries(TRIALS))('a die on %s', (name, { parts, edits }) => {
  const [pdk, design] = [unfilled(loadPdk(name)), designWith(parts)];
  const drafts = [];
  const sound = () => drafts[0] ?? drafts[drafts.push(build(design, pdk, { stage: 'draft' })) - 1];
  const damaged = (edit) => {
    const victim = new Victim(readGds(sound().gds, 'sound.gds'), pdk, 0);
    edit(victim, Object.fromEntries(sound().layout.parts.map((part) => [part.name, part])));
    return victim.bytes();
  };

  it('matches, with no stray metal', () => {
    const { lvs, warnings = [] } = sound().report.checks;
    expect([...lvs.mismatches, ...warnings.filter((it) => it.includes('Floating'))]).toEqual([]);
  });

  it.each(edits)('is judged rightly with %s', (_, edit, kind) => {
    const kinds = checkGds(readGds(damaged(edit), 'damaged.gds'), pdk, design).lvs.mismatches.map((it) => it.kind);
    expect(kinds).toEqual(kind ? expect.arrayContaining([kind]) : []);
  });

  it.skipIf(!hasKlayout)('gets the same verdicts from the KLayout deck', () => {
    const some = edits.filter((_, at) => at % 4 < caseCount(1));
    const jobs = [sound().gds, ...some.map(([, edit]) => damaged(edit))].map((gds) => ({ gds, pdk, design }));
    expect(klayoutMatches(jobs).map(({ match }) => match)).toEqual([true, ...some.map(([, , kind]) => !kind)]);
  });

  if (name !== 'sg13g2') return;
  it('is held to the kind of resistor that its design names', () => {
    const designs = ['Rppd', 'Rsil'].map((kind) => designWith(resistor(`, kind: ${kind}`)));
    const verdicts = designs.map((it) => checkGds(readGds(sound().gds, 'sound.gds'), pdk, it).lvs.mismatches);
    expect(verdicts).toMatchObject([[], [{ message: expect.stringContaining('as Rppd, but the design states Rsil') }]]);
    if (!hasKlayout) return;
    const peers = klayoutMatches(designs.map((it) => ({ gds: sound().gds, pdk, design: it })));
    expect(peers.map(({ faults }) => faults)).toEqual([[], ['R1 is not drawn as Rsil']]);
  });
});
