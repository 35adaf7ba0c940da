// Registers a cell of your own, a straight and wide resistor that spreads heat, and builds an attenuator with it.
// Run: node examples/scripts/own-cell.mjs [FOLDER]
import {
  build,
  conductorsOf,
  layerOfKind,
  loadPdk,
  parseDesign,
  registerCell,
  withBounds,
  writeBuild,
} from 'ipd-layout';

// Coordinates are whole nanometres on the grid, about the cell's own origin.
registerCell('bar', (pdk, { value, dimensions }) => {
  const film = layerOfKind(pdk, 'film', pdk.roles.film);
  const metal = film.contactMetal;
  const onGrid = (lengthNm) => Math.round(lengthNm / pdk.gridNm) * pdk.gridNm;
  const halfWidth = onGrid((dimensions.traceNm ?? 40_000) / 2);
  const halfLength = onGrid((value / film.sheetOhmPerSquare) * halfWidth);
  const resistanceOhm = (film.sheetOhmPerSquare * halfLength) / halfWidth;
  const overlap = film.contactOverlapNm;

  const ends = [-1, 1].map((sign) => {
    const beyondEnd = (lengthNm, marginNm) => {
      const [x0, x1] = [sign * halfLength, sign * (halfLength + lengthNm)].sort((a, b) => a - b);
      return { x0, x1, y0: -halfWidth - marginNm, y1: halfWidth + marginNm };
    };
    const at = (pastNm) => ({ x: sign * (halfLength + pastNm), y: 0 });
    return {
      edge: { layer: metal, at: at(0) },
      contact: { layer: metal, rect: beyondEnd(3 * overlap, overlap) },
      filmUnderContact: { layer: film.name, rect: beyondEnd(overlap, 0) },
      terminal: { name: sign < 0 ? 'A' : 'B', layer: metal, at: at(2 * overlap), sides: [sign < 0 ? 'west' : 'east'] },
    };
  });
  const [from, to] = ends.map(({ edge }) => edge);
  const body = { layer: film.name, widthNm: 2 * halfWidth, points: [from.at, to.at] };

  return withBounds(pdk, {
    type: 'resistor',
    conductors: conductorsOf({
      plates: ends.map(({ contact }) => contact),
      resistances: [{ from, to, body, resistanceOhm }],
    }),
    shapes: ends.map(({ filmUnderContact }) => filmUnderContact),
    terminals: ends.map(({ terminal }) => terminal),
    nameAt: { x: 0, y: 0 },
    dimensions: { traceUm: halfWidth / 500, lengthUm: halfLength / 500 },
    achieved: resistanceOhm,
  });
});

const design = parseDesign(
  `
name: attenuator
frequencies: [2.4GHz]
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }
components:
  R1: { type: resistor, cell: bar, value: 16.6ohm, trace: 80um, nets: [in, mid] }
  R2: { type: resistor, cell: bar, value: 66.9ohm, nets: [mid, gnd] }
  R3: { type: resistor, value: 16.6ohm, nets: [mid, out] }
`,
  'attenuator.yaml',
);
const pdk = loadPdk(design.pdk);
const result = build(design, pdk);
const [gdsPath] = await writeBuild(process.argv[2] ?? 'out', design, pdk, result);
console.log(`${result.report.status}: ${gdsPath}`);
process.exitCode = result.report.status === 'ok' ? 0 : 1;
