import { describe, expect, it } from 'vitest';
import { drawCell } from '../../src/devices/draw-cell.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { valueNumbers } from '../../src/gds/annotations.js';
import { cellToLibrary } from '../../src/gds/from-layout.js';
import { emptyCell } from '../../src/gds/library.js';
import { chamfered } from '../../src/geometry/diagonals.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { checkGds } from '../../src/verify/check.js';
import { cutAtCoils } from '../../src/verify/coils.js';
import { Masks } from '../../src/verify/masks.js';
import { idealVia, tap } from '../em/references.js';
import { point, SAMPLE_YAML, sampleDesign, sampleDie } from '../support/drawing.js';
import { drawnInductance } from '../support/drawn-inductance.js';
import { designFrom, ipd3, ipd3With } from '../support/fixtures.js';

const pdk = ipd3();
const coarseVias = ipd3With('layers: { VIA2: { size: 12um, enclosure: 5um } }');

describe("a coil's inductance from its polygons", () => {
  it.each([
    ...[0.25, 0.5, 1, 1.25, 2, 3.75].map((turns) => ['inductor', turns, pdk]),
    ['inductor', 2.5, coarseVias],
    ['common-inductor', 0.75, pdk],
    ['common-inductor', 1.5, coarseVias],
  ])('is that of the %s of %s turns that was drawn, mirrored and turned', (type, turns, process) => {
    const dimensions = { widthNm: 330_000, heightNm: 290_000, traceNm: 12_000, turns };
    const cell = drawCell(process, { type, dimensions, frequencyHz: 2e9 });
    const library = cellToLibrary('part', cell, process);
    const references = [{ cell: 'part', origin: point(70, -9), mirrored: true, angleDeg: 90, magnification: 1 }];
    const top = { ...emptyCell('top'), references };
    const [coil] = cutAtCoils(new Masks({ ...library, cells: [...library.cells, top] }, top, process)).coils;
    const measured = valueNumbers(drawnInductance(coil, process, 2e9));
    expect(measured.map((value, mode) => value / valueNumbers(cell.achieved)[mode])).toEqual(
      valueNumbers(cell.achieved).map(() => expect.closeTo(1, 3)),
    );
  });

  it('fails LVS when a sound winding has lost a turn, with or without its name', () => {
    const die = sampleDie(pdk);
    const winding = die.cell.paths.find(({ points }) => points.length > 8);
    winding.points = [...winding.points.slice(0, 5), point(410, 450), point(410, 360)];
    const mismatches = [
      { kind: 'value', message: expect.stringMatching(/^L1 .* measures \d+\.?\d* pH, more than 5 %/) },
    ];
    expect(checkGds(die.library, pdk, sampleDesign())).toMatchObject({ violations: [], lvs: { mismatches } });
    die.cell.texts = die.cell.texts.filter(({ text }) => text !== 'L1');
    expect(checkGds(die.library, pdk, sampleDesign()).lvs.mismatches).toMatchObject(mismatches);
  });

  it('fails LVS against a design that gives the coil other dimensions', () => {
    const design = designFrom(SAMPLE_YAML.replace(/value: [\d.]+nH/, 'width: 400um, trace: 20um, turns: 3.5'));
    expect(checkGds(sampleDie(pdk).library, pdk, design).lvs.mismatches).toMatchObject([{ kind: 'value' }]);
  });

  it.each([
    ['a slanted edge', (die) => die.polygon('M3', [330, 280], [350, 280], [330, 300])],
    ['a wider stretch', (die) => die.box('M3', 350, 252, 480, 262)],
  ])('matches where the trace has %s', (_, edit) => {
    const { lvs, warnings = [] } = checkGds(edit(sampleDie(pdk)).library, pdk, sampleDesign());
    expect([lvs.match, warnings]).toEqual([true, []]);
  });

  it('holds a chamfered coil to its value', () => {
    const die = sampleDie(pdk);
    const winding = die.cell.paths.find(({ points }) => points.length > 8);
    winding.points = chamfered(winding.points, (corner) => [0, 0, 40_000, 40_000, 40_000, 30_000, 15_000][corner] ?? 0);
    const wires = [
      { layer: 'M3', widthNm: 20_000, points: [point(295, 350), ...winding.points.slice(1)] },
      { layer: 'M1', widthNm: 20_000, points: [point(410, 360), point(525, 360)] },
    ];
    const port = { plus: tap('M3', 295, 350), minus: tap('M1', 525, 360) };
    const conductors = conductorsOf({ wires, vias: [idealVia('M1', 'M3', 410, 360)] });
    const [[henries]] = seriesImpedance(pdk, conductors, [port], 2e9).inductanceH;
    const against = (value) =>
      checkGds(die.library, pdk, designFrom(SAMPLE_YAML.replace('0.64nH', `${value * 1e9}nH`))).lvs;
    expect(against(henries)).toEqual({ match: true, mismatches: [] });
    expect(against(henries / 0.6).mismatches).toMatchObject([
      { kind: 'value', message: expect.stringMatching(/^L1 .* measures/) },
    ]);
  });

  it('does not match, as it measured nothing, where the metal is no trace', () => {
    const die = sampleDie(pdk);
    const winding = die.cell.paths.find(({ points }) => points.length > 8);
    winding.points = [point(300, 350), point(310, 350)];
    const teeth = Array.from({ length: 11 }, (_, tooth) => [405 - 10 * tooth, tooth % 2 === 0 ? 360 : 370]);
    die.polygon('M3', [305, 345], [405, 345], ...teeth);
    const { lvs, warnings } = checkGds(die.library, pdk, sampleDesign());
    expect([lvs.match, warnings]).toEqual([false, [expect.stringMatching(/^The inductance of L1 was not measured/)]]);
  });
});
