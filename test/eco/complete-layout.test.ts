import { describe, expect, it } from 'vitest';
import { completeLayout } from '../../src/eco/complete-layout.js';
import { EditError } from '../../src/eco/edit-error.js';
import { redrawSaved } from '../../src/flow/saved/saved-document.js';
import { designFrom, example, ipd3, ipd3With } from '../support/fixtures.js';
import { caseCount } from '../support/fuzz.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';
import { randomDesign } from '../support/netlists.js';
import { savedFrom, savedText } from '../support/saved.js';
import { boundsOf, changedNets, draftDocument, EDITS, faultsIn, gdsOf, movedBy, tryEdit, withPart } from './edits.js';

const pdk = ipd3();
const PARTS = `
  C1: { type: capacitor, value: 1pF, nets: [in, gnd] }
  La: { type: inductor, value: 2nH, nets: [in, a] }
  Lb: { type: inductor, value: 2nH, nets: [in, b] }
  Ca: { type: capacitor, value: 1pF, nets: [a, gnd] }
  Cb: { type: capacitor, value: 1pF, nets: [b, gnd] }
  R: { type: resistor, value: 100ohm, nets: [a, b] }`;
const splitter = (parts = PARTS, rest = '') =>
  designFrom(`name: splitter
frequencies: [2.4GHz]
die: { width: 2mm, height: 1.8mm }
ports: { P1: { net: in, side: west }, P2: { net: a, side: east }, P3: { net: b, side: east } }
symmetry: [[P2, P3], [La, Lb], [Ca, Cb]]
${rest}
components:${parts}`);
const design = splitter();
const drawn = draftDocument(design, pdk);
const part = (name, document = drawn) => document.parts.find((it) => it.name === name);
const indexOf = (name) => drawn.parts.indexOf(part(name));

function completed(document, against = design) {
  const result = completeLayout(document, against, pdk);
  expect(faultsIn(result.document, against, pdk)).toEqual([]);
  return { ...result, changed: changedNets(drawn, result.document, pdk).sort() };
}

function refusal(document, against = design) {
  try {
    completeLayout(document, against, pdk);
  } catch (error) {
    expect(error).toBeInstanceOf(EditError);
    return error;
  }
  throw new Error('The edit was accepted');
}

function withPad(name, change) {
  return { ...drawn, ports: drawn.ports.map((port) => (port.name === name ? { ...port, at: change(port.at) } : port)) };
}

function withHandWire(document, net, points, layer = 'M3') {
  const wire = { net, role: 'hand', layer, widthNm: 20_000, points };
  return { wire, document: { ...document, wires: [...document.wires, wire] } };
}

describe('a die that needs nothing', () => {
  it('comes back as the same object', () => {
    const result = completeLayout(drawn, design, pdk);
    expect(result.document).toBe(drawn);
    expect(result.notes).toEqual([]);
  });

  it('is left to DRC on a slightly changed process', () => {
    const changed = ipd3With('dieEdge: 35um\nlayers: { M1: { minSpace: 6um } }\ncapacitor: { perArea: 0.31 fF/um2 }');
    expect(completeLayout(drawn, design, changed).document).toBe(drawn);
  });
});

describe('a part', () => {
  it('that grows a little has its leads fitted, and no wire is added', () => {
    const { document, notes, changed } = completed(
      withPart(drawn, 'R', ({ dimensions }) => ({
        dimensions: { ...dimensions, heightUm: dimensions.heightUm + 0.6 },
      })),
    );
    expect(changed).toEqual(['a', 'b']);
    expect(document.wires).toHaveLength(drawn.wires.length);
    expect(notes.join()).toMatch(/Fitted the leads of net a to R/);
  });

  it('that is moved is rewired, and its pair is said to be broken', () => {
    const { notes, changed } = completed(movedBy(drawn, 'La', 7_350, 11_000));
    expect(changed).toEqual(['a', 'in']);
    expect(notes).toContain('La and Lb are no longer mirror images of each other.');
  });

  it('that is moved with its partner gets mirrored wires', () => {
    const outward = Math.sign(part('La').placement.origin.y - drawn.die.y1 / 2) * 11_000;
    const { notes } = completed(movedBy(movedBy(drawn, 'La', 7_350, outward), 'Lb', 7_350, -outward));
    expect(notes.join()).not.toMatch(/mirror/);
  });

  it('keeps both of its ground straps when it is moved', () => {
    const saved = savedFrom(savedText('dual_band_wilkinson'));
    const before = redrawSaved(saved, pdk).document;
    const strapsOf = (document, name = twice) => {
      const { x, y } = part(name, document).placement.origin;
      return document.wires.filter(({ net, points }) => net === 'gnd' && points.some((at) => at.x === x && at.y === y));
    };
    const twice = before.parts.find(({ name }) => strapsOf(before, name).length === 2).name;
    const { document } = completeLayout(movedBy(before, twice, 3_000, 0), saved, pdk);
    expect(faultsIn(document, saved, pdk)).toEqual([]);
    expect([strapsOf(before).length, strapsOf(document).length]).toEqual([2, 2]);
  });

  it('that the design adds is placed and joined, and taking it out again restores the die', () => {
    const more = splitter(`${PARTS}\n  Cx: { type: capacitor, value: 0.4pF, nets: [in, gnd] }`);
    const { document, notes } = completed(drawn, more);
    expect(notes[0]).toMatch(/^Placed Cx at \(/);
    expect(document.parts.slice(0, -1)).toEqual(drawn.parts);
    expect(completed(document).changed).toEqual([]);
  });

  it('that is missing takes the place of its partner’s image', () => {
    const { document } = completed({ ...drawn, parts: drawn.parts.filter(({ name }) => name !== 'Lb') });
    expect(boundsOf(part('Lb', document), document, pdk)).toEqual(boundsOf(part('Lb'), drawn, pdk));
  });

  it('on other nets is rewired where it stands', () => {
    const { document, notes } = completed(
      drawn,
      splitter(PARTS.replace('100ohm, nets: [a, b]', '100ohm, nets: [a, in]')),
    );
    expect(part('R', document).placement).toEqual(part('R').placement);
    expect(notes[0]).toMatch(/^R is now on/);
  });

  it('on another part is refused, naming both and the place', () => {
    const { placement } = part('La');
    const { message, items } = refusal(withPart(drawn, 'Ca', () => ({ placement })));
    expect(message).toMatch(/^Ca overlaps La at \([\d.]+, [\d.]+\) µm/);
    expect(items).toEqual(['Ca', 'La'].map((name) => ({ kind: 'part', index: indexOf(name) })));
  });

  it('outside the die or off the grid is refused', () => {
    expect(refusal(movedBy(drawn, 'R', 5_000_000, 0)).message).toMatch(/^R at .* does not lie within the die/);
    expect(refusal(movedBy(drawn, 'R', 7, 7)).message).toMatch(/^R at .* is off the grid/);
  });
});

describe('a net that the design renames', () => {
  it('keeps its wires', () => {
    const renamed = (net) => (net === 'in' ? 'rf' : net);
    const other = {
      ...design,
      ports: design.ports.map((port) => ({ ...port, net: renamed(port.net) })),
      components: design.components.map((it) => ({ ...it, nets: it.nets.map(renamed) })),
    };
    expect(completed(drawn, other).document.wires).toEqual(drawn.wires.map((it) => ({ ...it, net: renamed(it.net) })));
  });
});

describe('a pad', () => {
  it('takes its ground pads, bridge and feed along, and the ring stays whole', () => {
    const { document, changed } = completed(withPad('P1', ({ x, y }) => ({ x, y: y + 63_000 })));
    const ys = (die) => die.ports[0].grounds.map(({ y }) => y);
    expect(ys(document)).toEqual(ys(drawn).map((y) => y + 63_000));
    expect(changed).toEqual(['gnd', 'in']);
    const frameOf = ({ wires }) => wires.filter(({ role }) => role === 'frame');
    expect(frameOf(document)).toHaveLength(frameOf(drawn).length);
  });

  it('that leaves the ring is refused, with the places where it may lie', () => {
    const { message, items } = refusal(withPad('P1', ({ x }) => ({ x, y: 60_000 })));
    expect(message).toMatch(/^the pad of P1 at .* it may lie at [xy] = /);
    expect(items).toEqual([{ kind: 'port', index: 0 }]);
  });

  it('of a die without a ring takes the ground pad of its row along', () => {
    const ringless = splitter(PARTS, 'pads: { style: probe, pattern: GS }');
    const before = draftDocument(ringless, pdk);
    expect(completeLayout(before, ringless, pdk).document).toBe(before);
    const ports = before.ports.with(0, {
      ...before.ports[0],
      at: { x: before.ports[0].at.x, y: before.ports[0].at.y + 90_000 },
    });
    expect(completed({ ...before, ports }, ringless).document.ports[0].grounds[0].y).toBe(
      before.ports[0].grounds[0].y + 90_000,
    );
  });
});

describe('a wire', () => {
  it('that is deleted is routed again, and no other net changes', () => {
    for (const wire of drawn.wires.filter(({ role, net }) => role === 'routed' && net === 'a')) {
      const { changed } = completed({ ...drawn, wires: drawn.wires.filter((it) => it !== wire) });
      expect(changed.filter((net) => net !== 'a')).toEqual([]);
    }
  });

  it('by hand is kept as drawn, and the routed wire that it makes needless goes', () => {
    const lengthOf = ({ points: [a, b] }) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
    const [longest] = drawn.wires
      .filter(({ role, net }) => role === 'routed' && net !== 'gnd')
      .sort((a, b) => lengthOf(b) - lengthOf(a));
    const { wire, document: edited } = withHandWire(drawn, longest.net, longest.points, longest.layer);
    const { document, notes } = completed(edited);
    expect(document.wires).toContainEqual(wire);
    expect(document.wires).not.toContainEqual(longest);
    expect(notes[0]).toMatch(/^Removed .* of wire/);
  });

  it('by hand is refused across a part, onto another net, or at a slant', () => {
    const { origin } = part('La').placement;
    const item = { kind: 'wire', index: drawn.wires.length };
    const across = refusal(withHandWire(drawn, 'in', [origin, { ...origin, x: origin.x + 20_000 }]).document);
    expect(across.message).toMatch(/^the hand wire on net in crosses La at \(/);
    expect(across.items).toEqual([item, { kind: 'part', index: indexOf('La') }]);
    const { at } = drawn.ports[1];
    const short = refusal(withHandWire(drawn, 'in', [at, { ...at, y: at.y + 20_000 }]).document);
    expect(short.message).toMatch(/^the hand wire on net in shorts to .* at \(/);
    expect(refusal(withHandWire(drawn, 'in', [at, { x: at.x - 9000, y: at.y + 9000 }]).document).message).toMatch(
      /is not along x or y/,
    );
  });
});

describe('random edits', () => {
  const dies = [example('matching-network').design, randomDesign(4, 8)].map((it) => ({
    design: it,
    document: draftDocument(it, pdk),
  }));

  it.each(Object.keys(EDITS))('of the kind %s give a clean die with all else as it was, or name the place', (kind) => {
    for (const [index, die] of dies.entries()) {
      for (let seed = 0; seed < caseCount(1); seed++) {
        const outcome = tryEdit(die, kind, 2 * seed + index, pdk);
        expect(outcome.faults, `${die.design.name}, seed ${seed}`).toEqual([]);
      }
    }
  });

  it.skipIf(!hasKlayout)('pass in KLayout too', () => {
    const some = ['nudge', 'turn', 'movePad', 'addPart'].map((kind) => tryEdit(dies[0], kind, 0, pdk));
    const jobs = some
      .filter((it) => it.document)
      .map((it) => ({ gds: gdsOf(it.document, pdk), pdk, design: it.design }));
    expect(jobs.length).toBeGreaterThan(1);
    expect(klayoutVerdicts(jobs)).toEqual(jobs.map(() => ({ rules: [], match: true, faults: [] })));
  });
});
