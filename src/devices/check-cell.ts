// The shapes of what a script passes to the cells, and of what its own generator gives back.
import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { dimensionsShape, partType } from '../design/check-design-object.js';
import { isOctilinearPath, isRectilinearPath } from '../geometry/diagonals.js';
import { SIDES } from '../geometry/shapes.js';
import { checkArgument, fields, finite, list, notNegative, point, positive, text } from '../input/arguments.js';
import { type Cell, isCoil, type PartType } from '../layout/layout.js';
import { cellRects } from '../layout/rects.js';
import { requireLayer } from '../pdk/check-pdk-object.js';
import { findVias, type Pdk } from '../pdk/pdk.js';
import type { CellRequest } from './request.js';

const rect = fields({ x0: finite, y0: finite, x1: finite, y1: finite });
const plate = fields({ layer: text, rect });
const tap = fields({ layer: text, at: point });
const path = fields({ layer: text, widthNm: notNegative, points: list(point) });
const wire = path.refine(({ points }) => isOctilinearPath(points), 'a wire that runs along x and y, or at 45°');
const film = path.refine(({ points }) => isRectilinearPath(points), 'a film that runs along x and y');

export const conductorsShape = fields({
  wires: list(wire),
  plates: list(plate),
  vias: list(fields({ bottom: text, top: text, at: point, landing: rect, cuts: list(plate) })),
  capacitances: list(fields({ top: tap, bottom: tap, capacitanceF: notNegative })),
  resistances: list(fields({ from: tap, to: tap, body: film, resistanceOhm: notNegative })),
});

const drawingShape = fields({ conductors: conductorsShape, shapes: list(plate) });

function valueShape(type: PartType): z.ZodType {
  return type === 'common-inductor' ? fields({ even: positive, odd: positive }) : positive;
}

export function checkCellRequest(request: CellRequest): void {
  checkArgument('request', request, fields({ type: partType }));
  const shape = fields({
    value: valueShape(request.type).optional(),
    // Only a coil depends on it.
    frequencyHz: isCoil(request.type) ? positive : positive.optional(),
    dimensions: dimensionsShape,
    areaPricePerMm2: notNegative.optional(),
    exit: z.int().min(0).max(3).optional(),
    bottomPlateNm: notNegative.optional(),
    skewH: finite.optional(),
    like: fields({ dimensions: fields({}) }).optional(),
  });
  checkArgument('request', request, shape);
}

export function checkDrawing(subject: string, pdk: Pdk, drawing: Pick<Cell, 'conductors' | 'shapes'>): void {
  checkArgument(subject, drawing, drawingShape);
  for (const { bottom, top } of drawing.conductors.vias) requireVias(subject, pdk, bottom, top);
  const layers = new Set(cellRects(pdk, drawing).map(({ layer }) => layer));
  if (layers.size === 0) throw new InputError(`${subject} has no conductor and no shape`);
  for (const layer of layers) requireLayer(subject, pdk, layer);
}

export function checkCell(subject: string, pdk: Pdk, type: PartType, cell: Cell): void {
  checkDrawing(subject, pdk, cell);
  const terminal = tap.extend({ name: text, sides: list(z.enum(SIDES)).min(1) });
  const shape = fields({
    type: z.literal(type),
    terminals: list(terminal).length(type === 'common-inductor' ? 3 : 2),
    bounds: rect,
    nameAt: point,
    dimensions: fields({}),
    achieved: valueShape(type),
  });
  checkArgument(subject, cell, shape);
  for (const { layer } of cell.terminals) requireLayer(subject, pdk, layer, 'metal');
}

export function requireVias(subject: string, pdk: Pdk, bottom: string, top: string): void {
  for (const metal of [bottom, top]) requireLayer(subject, pdk, metal, 'metal');
  if (!findVias(pdk, bottom, top)) throw new InputError(`${subject}: no vias lead from ${bottom} up to ${top}`);
}
