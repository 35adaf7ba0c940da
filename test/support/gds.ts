import { randomBelow, seededRandom } from '../../src/base/random.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { rectCorners } from '../../src/geometry/shapes.js';

export function recordsOf(bytes) {
  const records = [];
  for (let at = 0; at < bytes.length; at += records.at(-1).length) {
    records.push(bytes.subarray(at, at + bytes[at] * 256 + bytes[at + 1]));
  }
  return records;
}

/** Two top cells over two levels of placements and arrays, with paths of every type, each shape on a layer of its own. */
export function variedLibrary(seed, { rectilinear = false } = {}) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[randomBelow(random, choices.length)];
  const coordinate = (reach) => randomBelow(random, 2 * reach) - reach;
  const somewhere = (reach) => ({ x: coordinate(reach), y: coordinate(reach) });
  const walk = (steps) => {
    const points = [somewhere(9000)];
    while (points.length <= steps) {
      const step = somewhere(pick([500, 9000]));
      if (rectilinear) step[pick(['x', 'y'])] = 0;
      points.push({ x: points.at(-1).x + step.x, y: points.at(-1).y + step.y });
    }
    return points;
  };
  const placement = (cell, isArray) => {
    const origin = somewhere(20_000);
    const [columns, rows] = [1 + randomBelow(random, 3), 1 + randomBelow(random, 3)];
    const end = (count, { x, y }) => ({ x: origin.x + count * x, y: origin.y + count * y });
    return {
      cell,
      origin,
      mirrored: pick([false, true]),
      angleDeg: pick(rectilinear ? [0, 90, 180, 270, -90] : [0, 90, 30, -17.3, 225]),
      magnification: pick(rectilinear ? [1, 1, 2, 3] : [1, 0.37, 2.5]),
      ...(isArray && {
        array: { columns, rows, columnsEnd: end(columns, somewhere(9000)), rowsEnd: end(rows, somewhere(9000)) },
      }),
    };
  };
  const leaf = emptyCell('leaf');
  leaf.polygons.push({ layer: 40_000, datatype: 7, points: rectCorners({ x0: -300, y0: 100, x1: 5001, y1: 2000 }) });
  if (!rectilinear) leaf.polygons.push({ layer: 9, datatype: 0, points: walk(6) });
  leaf.paths = (rectilinear ? [0, 2, 4] : [0, 1, 2, 4]).map((pathType) => ({
    layer: pathType,
    datatype: 0,
    points: walk(1 + randomBelow(random, 5)),
    width: 800 + randomBelow(random, 900),
    pathType,
    extensions: pathType === 4 ? [coordinate(200), randomBelow(random, 900)] : [0, 0],
  }));
  leaf.texts.push({ layer: 60, datatype: 25, text: pick(['odd', 'even', 'Ω µ']), at: somewhere(100) });
  const parent = (name, child) => ({
    ...emptyCell(name),
    references: [placement(child, false), placement(child, true)],
  });
  return libraryOf('varied', [leaf, parent('middle', 'leaf'), parent('top', 'middle'), parent('spare', 'leaf')]);
}
