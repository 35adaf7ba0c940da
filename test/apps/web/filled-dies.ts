import { emptyCell, libraryOf } from '../../../src/gds/library.js';

export const square = (layer, sideNm, datatype = 0) => ({
  layer,
  datatype,
  points: [
    { x: 0, y: 0 },
    { x: sideNm, y: 0 },
    { x: sideNm, y: sideNm },
    { x: 0, y: sideNm },
  ],
});

/** `count` by `count` copies of a cell, turned as a whole about the first. */
export function arrayOf(cell, count, pitchNm, angleDeg = 0) {
  const [cos, sin] = [Math.cos, Math.sin].map((part) => count * Math.round(pitchNm * part((angleDeg * Math.PI) / 180)));
  const array = { columns: count, rows: count, columnsEnd: { x: cos, y: sin }, rowsEnd: { x: -sin, y: cos } };
  return { cell, origin: { x: 0, y: 0 }, mirrored: false, angleDeg, magnification: 1, array };
}

const FILLER = { ...emptyCell('filler'), polygons: [square(3, 2000)] };
const die = (references, ...cells) => libraryOf('die', [FILLER, ...cells, { ...emptyCell('die'), references }]);
const tile = { ...emptyCell('tile'), references: [arrayOf('filler', 10, 4000)] };

/** Dies of 4.2 mm, each with 1,102,500 squares of 2 µm at a pitch of 4 µm. */
export const FILLED_DIES = {
  'one array': die([arrayOf('filler', 1050, 4000)]),
  'nested arrays': die([arrayOf('tile', 105, 40_000)], tile),
  'nested arrays turned by 30°': die([arrayOf('tile', 105, 40_000, 30)], tile),
};
