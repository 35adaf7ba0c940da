import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDesign } from '../../../src/apps/node/load.js';
import { withoutFlags } from '../../../src/apps/web/without-flags.js';
import { editedDie, gripOf, joinedEdits, padGroups, pieceOf } from '../../../src/apps/web/workbench/die-edits.js';
import { estimate, portImpedances } from '../../../src/apps/web/workbench/estimate.js';
import { meaningOf } from '../../../src/apps/web/workbench/meaning.js';
import { wirePieces } from '../../../src/apps/web/workbench/wire-pieces.js';
import { readDesignOrLayout } from '../../../src/document/file/read-layout.js';
import { layoutText } from '../../../src/document/file/write-layout.js';
import { build } from '../../../src/flow/build.js';
import { projectRoot } from '../../support/outside.js';

const PATH = join(projectRoot, 'test/release/saved/small.layout.yaml');
const { design, pdk } = loadDesign(PATH);
const drawn = (saved, stage = 'draft') => ({ ...build(saved, pdk, { stage }), pdk });
const small = drawn(design);

function edited(edit, die = small) {
  const { design: asked, finish } = editedDie(die, edit);
  const built = drawn(asked);
  return { ...built, saved: finish(built.saved) };
}

/** The lines of the layout file that are new, without its records. */
function newLines({ saved }) {
  const before = new Set(layoutText(small.saved).split('\n'));
  return layoutText(saved)
    .split('\n')
    .filter((line) => !before.has(line) && line.startsWith(' '));
}

const wireAt = (xUm, yUm, layer, along) => ({
  kind: 'wire',
  net: 'out',
  layer,
  along,
  at: { x: 1e3 * xUm, y: 1e3 * yUm },
});

describe('edits of a saved die', () => {
  it('moves, turns and stretches one part, with only the wires of its nets, into a file that gives the same mask', () => {
    for (const [edit, written] of [
      [{ kind: 'nudge', by: { x: 0, y: 20_000 } }, 'at: [950um, 460um]'],
      [{ kind: 'turn' }, 'rotate: 180'],
      [{ kind: 'stretch', by: { x: -10_000, y: 0 } }, 'height: 110um'],
    ]) {
      const die = edited({ ...edit, part: 'R4' });
      expect(newLines(die).join('\n')).toContain(written);
      expect(die.saved.layout.parts.slice(0, 3)).toEqual(small.saved.layout.parts.slice(0, 3));
      expect(newLines(die).filter((line) => /net: in|frame/.test(line))).toEqual([]);
      expect(drawn(readDesignOrLayout(layoutText(die.saved), 'a.yaml').design).gds).toEqual(die.gds);
    }
  });

  it('pushes a wire between its joints, and back again with no jog left', () => {
    const grip = wireAt(800, 240, 'M3', 'x');
    const pushed = edited({ kind: 'push', grip, by: { x: 0, y: -30_000 } });
    const piece = pieceOf(wirePieces(pushed), wireAt(800, 210, 'M3', 'x'));
    expect(piece.wire.role).toBe('routed');
    expect(pushed.saved.layout.parts).toEqual(small.saved.layout.parts);
    const back = edited({ kind: 'push', grip: gripOf(piece), by: { x: 0, y: 30_000 } }, pushed);
    expect(Buffer.from(back.gds).equals(small.gds)).toBe(true);
  });

  it('stretches a capacitor that a slider has trimmed, within its room and past it', () => {
    const trimmed = edited({ kind: 'value', figures: [{ part: 'C1', index: 0 }], value: 0.81e-12 });
    for (const x of [-1000, 10_000]) {
      const { saved } = edited({ kind: 'stretch', part: 'C1', by: { x, y: 0 } }, trimmed);
      const [before, now] = [trimmed.saved, saved].map(({ layout }) => layout.parts[0].dimensions.widthUm);
      expect(now - before).toBeCloseTo(x / 1000);
    }
  });

  it("takes a probe's ground pads along", () => {
    const { at, net, rects } = padGroups(small.saved)[0];
    expect(rects).toHaveLength(3);
    const [port] = edited({ kind: 'push', grip: { kind: 'pad', net, at }, by: { x: 0, y: -40_000 } }).saved.layout
      .ports;
    expect([port.at, ...port.grounds].map(({ y }) => y / 1e3).sort()).toEqual([250, 400, 550]);
  });

  it('refuses by names and places, with no line of a text that is gone', () => {
    expect(() => edited({ kind: 'place', part: 'C1', origin: { x: 670_000 } })).toThrow(/C1 overlaps L2 at [^;]*µm$/);
  });

  it('joins only edits that carry on', () => {
    const nudge = (part) => ({ kind: 'nudge', part, by: { x: 1, y: 2 } });
    expect(joinedEdits(nudge('A'), nudge('A')).by).toEqual({ x: 2, y: 4 });
    expect(joinedEdits(nudge('A'), nudge('B'))).toBeUndefined();
    expect(joinedEdits(nudge('A'), { ...nudge('A'), kind: 'stretch' })).toBeUndefined();
  });

  it('estimates a changed value close to its extraction', () => {
    const figures = ['C1', 'C3'].map((part) => ({ part, index: 0 }));
    const edit = { kind: 'value', figures, value: 0.88e-12 };
    const model = { die: small, impedances: portImpedances(small) };
    expect(estimate(model, small, small.saved)).toBeUndefined();
    const wanted = editedDie(small, edit).design;
    const { report, saved } = drawn(wanted, 'extracted');
    expect(saved.components.map(({ value }) => value?.nominal)).toEqual([0.8e-12, 2.4e-9, 0.8e-12, undefined]);
    const reflection = ({ goals }) => 10 ** (goals[0].valueDb / 20);
    const barely = editedDie(small, { ...edit, value: 0.8001e-12 }).design;
    expect(Math.abs(reflection(estimate(model, small, barely)) - reflection(report))).toBeGreaterThan(0.01);
    expect(Math.abs(reflection(estimate(model, small, wanted)) - reflection(report))).toBeLessThan(0.003);
  });
});

describe('the meaning of a text', () => {
  const layout = readFileSync(PATH, 'utf8');

  it('is the same after any comment or empty line, and after nothing else', () => {
    const same = (a, b, file = 'a.yaml') => meaningOf(a, file) === meaningOf(b, file);
    expect(same(layout, `# a\n\n${layout.replace('name: small', 'name: small # b\n  # c')}# d`)).toBe(true);
    expect(same(layout, layout.replace('name: small', 'name: small#b'))).toBe(false);
    expect(same(layout, layout.replace('name: small', '# name: small'))).toBe(false);
    expect(same('a: "b # c"', 'a: "b # d"')).toBe(false);
    expect(same('a: [1]', 'a: [1]#c')).toBe(false);
    const netlist = '* t\n* note\n* ipd pdk: ipd3\n.subckt t a\nR1 a 0 5\n.ends\n';
    expect(same(netlist, netlist.replace('note', 'notes'), 'a.cir')).toBe(true);
    expect(same(netlist, netlist.replace('ipd3', 'gaas2'), 'a.cir')).toBe(false);
  });
});

describe('a message in the page', () => {
  it('loses its advice on flags, and keeps its cause', () => {
    for (const [told, shown] of [
      ['it needs 1.2 × 0.8 mm (--die 1.2x0.8mm). Try that.', 'it needs 1.2 × 0.8 mm. Try that.'],
      ['The limit is 9. Build with --draft to draw it.', 'The limit is 9.'],
      ['it is a zip archive; give a file of values with --values', 'it is a zip archive'],
      ['no part is named "--x1" or a--bc; see line 2', 'no part is named "--x1" or a--bc; see line 2'],
    ])
      expect(withoutFlags(told)).toBe(shown);
  });
});
