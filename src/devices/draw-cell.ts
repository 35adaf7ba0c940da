import { InputError } from '../base/errors.js';
import { contentKey, memo } from '../base/memo.js';
import { withQ } from '../em/coil-figures.js';
import { type Cell, isCoil, type PartType, type PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { capacitor, drawCapacitor } from './capacitor.js';
import { coil } from './coil/coil.js';
import { findCandidates } from './coil/coil-search.js';
import { measureCoil, onGrid } from './coil/coil-sizing.js';
import { coilCost, problemOf, rankCandidates, targetsOf } from './coil/estimate.js';
import { drawWinding, shapeOfCell } from './coil/winding.js';
import type { CellGenerator, CellRequest } from './request.js';
import { drawResistor, resistor } from './resistor.js';

const BUILT_IN: Readonly<Record<PartType, CellGenerator>> = {
  inductor: coil,
  'common-inductor': coil,
  capacitor,
  resistor,
};

const registered = new Map<string, { generator: CellGenerator; serial: number }>();
const rememberCell = memo<Cell>(2000);
const rememberSketches = memo<Sketch[]>(1000);
let registrations = 0;

/** Makes a generator available to parts that name it with `cell:`. */
export function registerCell(name: string, generator: CellGenerator): void {
  registered.set(name, { generator, serial: registrations++ });
}

/** For searches: a coil's Q is left to `withQ`. Equal requests give one and the same cell, which must not be changed. */
export function drawCell(pdk: Pdk, request: CellRequest, cellName?: string): Cell {
  const custom = cellName === undefined ? undefined : registered.get(cellName);
  if (cellName !== undefined && !custom) {
    throw new InputError(`no cell named ${JSON.stringify(cellName)} is registered: call registerCell before building`);
  }
  return rememberCell(keyOf(pdk, request, cellName), () => (custom?.generator ?? BUILT_IN[request.type])(pdk, request));
}

/** `drawCell` for a reader, with a coil's Q at the request's frequency. */
export function drawCellWithQ(pdk: Pdk, request: CellRequest, cellName?: string): Cell {
  const cell = drawCell(pdk, request, cellName);
  return rememberCell(`Q ${keyOf(pdk, request, cellName)}`, () => withQ(pdk, cell, request.frequencyHz));
}

function keyOf(pdk: Pdk, request: CellRequest, cellName?: string): string {
  const serial = cellName === undefined ? undefined : registered.get(cellName)?.serial;
  return JSON.stringify([contentKey(pdk), serial, { ...request, like: request.like?.dimensions }]);
}

/** The built-in cell that has these `dimensions`. Nothing is sized. */
export function redrawCell(pdk: Pdk, type: PartType, dimensions: Cell['dimensions'], frequencyHz: number): Cell {
  return rememberCell(JSON.stringify([contentKey(pdk), type, dimensions, frequencyHz]), () => {
    const nm = (key: string): number => Math.round(1000 * (dimensions[`${key}Um`] ?? 0));
    if (type === 'capacitor') return drawCapacitor(pdk, nm('width'), nm('height'), nm('bottomPlate'));
    if (type === 'resistor')
      return drawResistor(pdk, {
        legs: dimensions.legs,
        traceNm: nm('trace'),
        spaceNm: nm('space'),
        legNm: nm('height'),
      });
    const problem = problemOf(pdk, { type, frequencyHz, dimensions: {} });
    return measureCoil(pdk, problem, shapeOfCell({ dimensions }), frequencyHz).cell;
  });
}

/** One way to draw a part, good enough to place it. */
export interface Sketch {
  cell: Cell;
  exit?: number;
  /** Its loss and area against the best way's, as a fraction. */
  extraCost: number;
}

/** A spiral's inner end may leave by any side, at some cost; the placer weighs that against the wiring saved. */
export function sketchCell(pdk: Pdk, request: CellRequest, cellName?: string): Sketch[] {
  const { type, value, dimensions } = request;
  const free = isCoil(type) && cellName === undefined && Object.keys(dimensions).every((key) => key === 'aspect');
  const sketches = free && value !== undefined ? sketchCoils(pdk, request, value) : [];
  return sketches.length > 0 ? sketches : [{ cell: drawCell(pdk, request, cellName), extraCost: 0 }];
}

function sketchCoils(pdk: Pdk, request: CellRequest, value: PartValue): Sketch[] {
  return rememberSketches(JSON.stringify([contentKey(pdk), request]), () => {
    const problem = problemOf(pdk, request);
    const ranked = rankCandidates(findCandidates(problem, targetsOf(value)), request);
    return (request.type === 'inductor' ? [0, 1, 2, 3] : [undefined]).flatMap((exit) => {
      const best = ranked.find(({ shape }) => exit === undefined || shape.quarterTurns % 4 === exit);
      if (!best) return [];
      const cell = drawWinding(pdk, problem.rules, problem.kind, onGrid(problem, best.shape), value);
      return [{ cell, exit, extraCost: coilCost(best, request) / coilCost(ranked[0], request) - 1 }];
    });
  });
}
