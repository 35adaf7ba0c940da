// The shapes of what a script passes to the cells, and of what its own generator gives back.

import * as z from 'zod';
import { InputError } from '../base/errors.js';
import { dimensionsShape } from '../design/check-design-object.js';
import type { Device } from '../devices/device.js';
import { DEVICES } from '../devices/registry.js';
import type { CellRequest } from '../devices/request.js';
import { isOctilinearPath, isRectilinearPath } from '../geometry/diagonals.js';
import { SIDES } from '../geometry/shapes.js';
import { checkArgument, fields, finite, list, notNegative, point, positive, text } from '../input/arguments.js';
import type { Cell, PartKind } from '../layout/layout.js';
import { cellRects } from '../layout/rects.js';
import { requireLayer } from '../pdk/check-pdk-object.js';
import { findVias, type Pdk } from '../pdk/pdk.js';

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

function valueShape({ figures }: Device): z.ZodType {
  return figures.length === 1 ? positive : fields(Object.fromEntries(figures.map(({ name }) => [name, positive])));
}

export function checkCellRequest(request: CellRequest): void {
  checkArgument('request', request, fields({ type: z.enum(DEVICES.types) }));
  const device = DEVICES.of(request);
  const shape = fields({
    value: valueShape(device).optional(),
    // Only a coil depends on it.
    frequencyHz: device.windings ? positive : positive.optional(),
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

export function checkCell(subject: string, pdk: Pdk, kind: PartKind, cell: Cell): void {
  const device = DEVICES.of(kind);
  checkDrawing(subject, pdk, cell);
  const terminal = tap.extend({ name: text, sides: list(z.enum(SIDES)).min(1) });
  const shape = fields({
    type: z.literal(kind.type),
    terminals: list(terminal).length(device.terminalCount),
    bounds: rect,
    nameAt: point,
    dimensions: fields({}),
    achieved: valueShape(device),
  });
  checkArgument(subject, cell, shape);
  for (const { layer } of cell.terminals) requireLayer(subject, pdk, layer, 'metal');
}

export function requireVias(subject: string, pdk: Pdk, bottom: string, top: string): void {
  for (const metal of [bottom, top]) requireLayer(subject, pdk, metal, 'metal');
  if (!findVias(pdk, bottom, top)) throw new InputError(`${subject}: no vias lead from ${bottom} up to ${top}`);
}
