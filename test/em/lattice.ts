// A check on the mitres that shares none of their assumptions: the whole outline of a wire as a square lattice of small
// bars, in which current may flow in any direction.

import { extract } from '../../src/em/extract.js';
import { CurrentModes } from '../../src/em/green/current-modes.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { segmentsOf } from '../../src/em/mesh/centre-lines.js';
import { mitreStations, SQUARE_ENDS } from '../../src/em/mesh/mitres.js';
import { barBlock } from '../../src/em/solve/magnetic.js';
import { portImpedance, resistorBlock } from '../../src/em/solve/network.js';
import { conductorsOf } from '../../src/layout/conductors.js';
import { tap, wire } from './references.js';
import { metal } from './stacks.js';

const FREQUENCY_HZ = 1e9;
const OMEGA = 2 * Math.PI * FREQUENCY_HZ;
/** Thin, so that the lattice needs one unknown a bar, with the sheet resistance of 10 µm of copper at that frequency. */
const SHEET_OHM = 1 / 240;
const stack = { layers: [metal('M', 0, 0.5, 2e6 / SHEET_OHM, 10)], dielectrics: [] };

/** Centre-lines in units of a fifth of the width. */
export const CORNER_CASES = {
  'one corner': [
    [0, 0],
    [30, 0],
    [30, 30],
  ],
  'one turn': [
    [-18, -5],
    [-18, -18],
    [18, -18],
    [18, 18],
    [-18, 18],
    [-18, 5],
  ],
  'two turns': [
    [-19, 0],
    [-19, -19],
    [19, -19],
    [19, 19],
    [-13, 19],
    [-13, -13],
    [13, -13],
    [13, 13],
    [0, 13],
  ],
};

function solve(bars, nodes, last) {
  const modes = new CurrentModes(stack, {
    frequenciesHz: [FREQUENCY_HZ],
    tolerance: Infinity,
    refinement: 1,
    nearWidths: 0,
  });
  const blocks = [0, 1].map((alongX) =>
    barBlock(
      bars.filter((bar) => bar.alongX === alongX),
      modes,
    ),
  );
  const ports = [
    [
      { node: last, weight: 1 },
      { node: 0, weight: -1 },
    ],
  ];
  const { re, im } = portImpedance(
    { nodes, blocks: [...blocks, resistorBlock([{ node: 0, weight: 1 }], 1)], ports },
    FREQUENCY_HZ,
  );
  return { henries: im[0] / OMEGA, ohms: re[0] };
}

function smallBar([x, y], alongX, length, cellUm, ends) {
  const [from, to] = ends.map((node) => [{ node, weight: 1 }]);
  const footprint = {
    x: x * cellUm,
    y: y * cellUm,
    alongX,
    alongY: 1 - alongX,
    length: length * cellUm,
    width: cellUm,
  };
  return { ...footprint, layer: 'M', from, to, inPlate: true, dcResistanceOhm: length * SHEET_OHM };
}

function sides(points) {
  return points.slice(1).map(([x1, y1], index) => {
    const [x0, y0] = points[index];
    const length = Math.abs(x1 - x0 + y1 - y0);
    const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
    return { length, dx, dy, at: (along, across) => [x0 + dx * along + dy * across, y0 + dy * along + dx * across] };
  });
}

const offsets = (cells) => Array.from({ length: cells }, (_, index) => index - (cells - 1) / 2);

function asLattice(points, cells, cellUm) {
  const half = (cells - 1) / 2;
  const nodeAt = new Map();
  let nodes = 2;
  for (const [index, { length, at }] of sides(points).entries()) {
    const [isFirst, isLast] = [index === 0, index === points.length - 2];
    for (let along = isFirst ? 0 : -half; along <= length + (isLast ? 0 : half); along++) {
      for (const key of offsets(cells).map((across) => String(at(along, across)))) {
        if (!nodeAt.has(key)) nodeAt.set(key, isFirst && along === 0 ? 0 : isLast && along === length ? 1 : nodes++);
      }
    }
  }
  const bars = [...nodeAt].flatMap(([key, node]) => {
    const [x, y] = key.split(',').map(Number);
    return [0, 1].flatMap((alongX) => {
      const next = nodeAt.get(String([x + alongX, y + 1 - alongX])) ?? node;
      return next === node ? [] : [smallBar([x + alongX / 2, y + (1 - alongX) / 2], alongX, 1, cellUm, [node, next])];
    });
  });
  return solve(bars, nodes, 1);
}

/** Each side as strips between equipotential cuts: square from corner to corner, or where the mesher mitres it. */
function asStrips(points, cells, cellUm, mitred) {
  const segments = segmentsOf(
    wire('M', cells * cellUm, ...points.map((point) => point.map((value) => value * cellUm))),
  );
  const cuts = mitred ? mitreStations(segments, 0) : segments.map(() => SQUARE_ENDS);
  let nodes = points.length;
  const bars = sides(points).flatMap(({ length, dx, dy, at }, side) => {
    const forward = dx + dy > 0;
    const ends = forward ? [side, side + 1] : [side + 1, side];
    const cutNodes = [ends[0], ...cuts[side].slice(2).map(() => nodes++), ends[1]];
    return offsets(cells).flatMap((left) => {
      const places = cuts[side].map(({ fraction, slant }) => fraction * length + slant * left);
      return places.slice(1).map((end, index) => {
        const middle = (places[index] + end) / 2;
        const centre = at(forward ? middle : length - middle, left * (dx - dy));
        return smallBar(centre, Math.abs(dx), end - places[index], cellUm, cutNodes.slice(index, index + 2));
      });
    });
  });
  return solve(bars, nodes, points.length - 1);
}

const change = (real, square) => ({
  inductance: real.henries / square.henries - 1,
  resistance: real.ohms / square.ohms - 1,
});

/** What the lattice, or else mitred strips, change in a 60 µm wire against square strips. `cells` across is 5, 15, 25… */
export function cornerEffect(model, points, cells) {
  const wireOnCells = [points.map((point) => point.map((value) => (value * cells) / 5)), cells, 60 / cells];
  return change(
    model === 'lattice' ? asLattice(...wireOnCells) : asStrips(...wireOnCells, true),
    asStrips(...wireOnCells, false),
  );
}

export function extractedCornerEffect(points) {
  const pointsUm = points.map((point) => point.map((value) => 12 * value));
  const conductors = conductorsOf({ wires: [wire('M', 60, ...pointsUm)] });
  const [plus, minus] = [pointsUm[0], pointsUm.at(-1)].map((point) => tap('M', ...point));
  const { re, im } = extract(stack, conductors, [{ plus, minus: [minus] }]).impedanceAt(FREQUENCY_HZ);
  const { inductanceH, resistanceOhm } = seriesImpedance(stack, conductors, [{ plus, minus }], FREQUENCY_HZ);
  return change({ henries: im[0] / OMEGA, ohms: re[0] }, { henries: inductanceH[0][0], ohms: resistanceOhm[0][0] });
}
