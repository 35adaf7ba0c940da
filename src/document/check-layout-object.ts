import * as z from 'zod';
import { deviceOf } from '../design/devices-of.js';
import { SIDES } from '../geometry/shapes.js';
import { checkArgument, fields, finite, list, positive, text } from '../input/arguments.js';
import type { SavedDesign } from './saved.js';

const coordinate = z
  .int()
  .gt(-(2 ** 31))
  .lt(2 ** 31);
const length = coordinate.positive();
const point = fields({ x: coordinate, y: coordinate });
const quarterTurns = z.int().min(0).max(3);
const wiring = { net: text, role: z.enum(['frame', 'routed', 'hand']).optional() };
const pad = fields({ name: text, at: point, padNm: length });

const layoutShape = fields({
  die: fields({ x0: z.literal(0), y0: z.literal(0), x1: length, y1: length }),
  parts: list(
    fields({
      name: text,
      placement: fields({ origin: point, quarterTurns, mirrored: z.boolean() }),
      dimensions: z.record(text, finite).optional(),
    }),
  ),
  ports: list(pad.extend({ side: z.enum(SIDES), grounds: list(point) })),
  biasPads: list(pad),
  wires: list(fields({ ...wiring, layer: text.optional(), widthNm: length.optional(), points: list(point).min(2) })),
  vias: list(fields({ ...wiring, at: point, widthNm: length.optional(), heightNm: length.optional() })),
  fillKeepsFrom: z.record(text, fields({ x0: coordinate, y0: coordinate, x1: coordinate, y1: coordinate })).optional(),
  marks: list(
    fields({
      lines: list(text),
      strokeNm: length.optional(),
      at: point.optional(),
      quarterTurns: quarterTurns.optional(),
    }),
  ),
});

/** Holds a saved die that a script may have changed to what reading its file makes sure of. */
export function checkLayoutObject(design: SavedDesign): void {
  checkArgument('design.layout', design.layout, layoutShape);
  for (const [index, { name, drawn }] of design.layout.parts.entries()) {
    const component = design.components.find((other) => other.name === name);
    const figures = component ? deviceOf(design, component).figures : [];
    const shape = figures.length > 1 ? fields(Object.fromEntries(figures.map((it) => [it.name, positive]))) : positive;
    if (component) checkArgument(`design.layout.parts[${index}].drawn`, drawn, shape.optional());
  }
}
