import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { reportFindings } from '../../src/apps/web/gds/marks.js';
import { boundsOfPoints } from '../../src/geometry/shapes.js';
import { markerDatabase } from '../../src/verify/lyrdb.js';
import { readMarkerDatabase } from '../../src/verify/read-lyrdb.js';
import { hasKlayout } from '../support/klayout.js';
import { scratchFile } from '../support/outside.js';

const read = (text) => readMarkerDatabase(Buffer.from(text), 'a.lyrdb');
const boxUm = ({ rings, lines }) => Object.values(boundsOfPoints([...rings, ...lines].flat())).map((nm) => nm / 1e3);
const report = (items, cells = '') =>
  `<report-database><top-cell>T</top-cell><cells>${cells}</cells>\n<items>${items}</items></report-database>`;
const item = (value, cell = 'T') =>
  `<item><category>a</category><cell>${cell}</cell><values><value>${value}</value></values></item>`;
const placed = (name, parent, copies = 1) =>
  `<cell><name>${name}</name><references>${`<ref><parent>${parent}</parent><trans>r0 *1 1,0</trans></ref>`.repeat(copies)}</references></cell>`;

/** Writes a marker of each shape in a variant of a nested cell, and prints where each copy is in the top cell. */
const WRITER = `
include RBA
db = ReportDatabase.new("x"); db.top_cell_name = "TOP"
top, a, b = db.create_cell("TOP"), db.create_cell("A"), db.create_cell("B", "v1")
outer = [DCplxTrans.new(1, 90, false, 100, 0), DCplxTrans.new(2, 60, true, 0, -50.5)]
inner = DCplxTrans.new(1, 180, true, 10, 3)
outer.each { |t| a.add_reference(RdbReference.new(t, top.rdb_id)) }
b.add_reference(RdbReference.new(inner, a.rdb_id))
rule = db.create_category(db.create_category("M1"), "a.1 it's \\u00b5"); rule.description = "w < 2 & more"
ring = DPolygon.new(DBox.new(0, 0, 10, 12)); ring.insert_hole(DBox.new(1, 1, 2, 2))
path = DPath.new([DPoint.new(0, 0), DPoint.new(5, 0)], 2, 1, 0.5)
pair = [DEdge.new(0, 0, 0, 5), DEdge.new(0.1, 5, 0.1, 0)]
box = DBox.new(0, 0, 1e-5, 2)
[[ring, ring], [box, DPolygon.new(box)], [pair[0]] * 2, [DEdgePair.new(*pair)] * 2, [DEdgePair.new(*pair, true)] * 2,
 [path, path.polygon]].each do |shape, outline|
  item = db.create_item(b.rdb_id, rule.rdb_id); item.add_value(RdbItemValue.new(shape))
  value = RdbItemValue.new(2.5); value.tag_id = db.user_tag_id("ratio"); item.add_value(value)
  item.add_value("it's \\u00b5"); item.add_tag(db.tag_id("waived"))
  outer.each { |t| at = outline.transformed(t * inner).bbox; puts [at.left, at.bottom, at.right, at.top].join(" ") }
end
db.save($out)
`;

describe('the reader of marker databases', () => {
  it.skipIf(!hasKlayout)('puts every shape where KLayout does', () => {
    const path = scratchFile('k.lyrdb', '');
    const printed = execFileSync('klayout', ['-b', '-rd', `out=${path}`, '-r', scratchFile('write.rb', WRITER)], {
      encoding: 'utf8',
    });
    const [, rule] = read(readFileSync(path)).categories;
    expect(rule).toMatchObject({ name: "M1 › a.1 it's µ", description: 'w < 2 & more', count: 12 });
    const expected = printed
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map((um) => expect.closeTo(Number(um), 2)));
    expect(rule.markers.map(boxUm)).toEqual(expected);
    expect(rule.markers[0].rings).toHaveLength(2);
    expect(rule.markers[0].notes).toEqual(['waived', 'ratio: 2.5', "it's µ", 'in cell B:v1']);
  });

  it('reads what ipd check writes, however it is stored', () => {
    const violation = { rule: 'M1.a', layer: "it's", message: '1 µm <b>', boxUm: [-1, 2, 3.5, 4] };
    const text = markerDatabase({ violations: [violation] }, 'top');
    const [{ name, markers }] = read(text).categories;
    expect([name, markers[0].notes, boxUm(markers[0])]).toEqual(["it's M1.a", ['1 µm <b>'], violation.boxUm]);
    for (const stored of [gzipSync(text), Buffer.from(`\ufeff${text}`, 'utf16le'), text.replaceAll('\n', '\r\n')])
      expect(read(stored)).toEqual(read(text));
  });

  it('counts every copy of a marker but keeps only the first, and gives no place that the report does not', () => {
    const cells = placed('A', 'T', 300) + placed('B', 'A', 300);
    const [{ count, markers }] = read(
      report(item('box: (0,0;1,1)', 'lost') + item('box: (0,0;1,1)', 'B'), cells),
    ).categories;
    expect([count, markers.length, boxUm(markers[1])]).toEqual([90_001, 10_001, [2, 0, 3, 1]]);
    expect(markers[0]).toEqual({ notes: ['in cell lost, which the report does not place'], rings: [], lines: [] });
  });

  it('does not call an empty report a pass, and doubts one of another cell', () => {
    const { outcomes, warnings } = reportFindings(read(report('')), 'a.lyrdb', ['other']);
    expect(outcomes).toEqual([{ label: 'Report', entry: 'empty', detail: expect.stringContaining('no pass') }]);
    expect(warnings).toEqual([expect.stringContaining('is of cell T')]);
  });

  it.each([
    ['', /the file is empty/],
    ['PASS', /not XML/],
    ['<layer-properties/>', /no KLayout marker database/],
    [report('') + report(''), /a second document/],
    [report(item('polygon: (0,0;1,x)')), /^a.lyrdb:2: .* is no polygon/],
    [report(item('edge-pair: (0,0;1,1)')), /is no edge-pair/],
    [report(item('box: (0,0;1,1)', 'A'), placed('A', 'A')), /placed within itself/],
  ])('refuses bad input (%#)', (text, message) => expect(() => read(text)).toThrow(message));

  it('refuses every truncation', () => {
    const text = report(item('box: (0,0;1,1)'));
    for (let length = 1; length < text.length; length++) expect(() => read(text.slice(0, length))).toThrow(/cut short/);
  });
});
