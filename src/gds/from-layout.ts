import { fracture } from '../geometry/booleans.js';
import { groupBy } from '../geometry/groups.js';
import { cellCount } from '../geometry/rect-array.js';
import {
  type Point,
  type Rect,
  rectAround,
  rectCentre,
  rectCorners,
  rectHeight,
  rectWidth,
} from '../geometry/shapes.js';
import { type Placement, placePoint, placeRect, translation } from '../geometry/transform.js';
import type { Tap } from '../layout/conductors.js';
import type { LayerFill } from '../layout/finish.js';
import { type Drawing, type Layout, type MaskShape, type PlacedPart, padsOf } from '../layout/layout.js';
import { cellRects, conductorRects, mergeShapes, placeShape } from '../layout/rects.js';
import { companionName, finishingLayers } from '../pdk/finishing.js';
import { layerNamed, type Pdk } from '../pdk/pdk.js';
import { formatValueRecord, GROUND_LABEL, LETTERING_CELL } from './annotations.js';
import { CellNamer, legalCellName } from './cell-names.js';
import { dieRecordTexts, type Fingerprint, hashRegion, hashText } from './fingerprint.js';
import {
  emptyCell,
  type GdsCell,
  type GdsLibrary,
  type GdsPolygon,
  type GdsReference,
  type GdsText,
  libraryOf,
} from './library.js';

/**
 * One top cell with the outline, wiring, pads and all texts, over a cell for each distinct part.
 * Their names end in a hash of the die, so that they differ from another die's when a foundry merges the two.
 */
export function layoutToLibrary(layout: Layout, pdk: Pdk): GdsLibrary {
  const { sealRing = [], shapes: markers = [], coilLabels = [], fill = [] } = layout.finish ?? {};
  const wiring = [...wiringRects(layout, pdk), ...markers];
  const pieces = [
    ...[
      { stem: LETTERING_CELL, rects: layout.lettering },
      { stem: cellStem(layout.name, 'seal_ring'), rects: sealRing },
    ]
      .filter(({ rects }) => rects.length > 0)
      .map((piece) => ({ ...piece, placement: translation({ x: 0, y: 0 }) })),
    ...layout.parts.map(({ name, cell, placement }) => ({
      stem: cellStem(layout.name, name),
      rects: cellRects(pdk, cell),
      placement,
    })),
  ];
  const fingerprint = fingerprintOf(layout.die, pdk, [
    ...wiring,
    ...pieces.flatMap(({ rects, placement }) => rects.map((shape) => placeShape(placement, shape))),
  ]);
  const dieTexts = dieRecordTexts(layout.name, fingerprint, { x: layout.die.x0, y: layout.die.y0 });

  const top = emptyCell(legalCellName(layout.name));
  const namer = new CellNamer(`_${hashText(JSON.stringify([dieTexts, layout.parts.map(({ name }) => name)]))}`);
  const cells = new Map<string, GdsCell>();
  for (const { stem, rects, placement } of pieces) {
    const content = JSON.stringify(rects);
    const cell = cells.get(content) ?? { ...emptyCell(namer.take(stem)), polygons: maskPolygons(rects, pdk) };
    cells.set(content, cell);
    top.references.push(referenceTo(cell, placement));
  }
  const fillers = fill.map((onLayer) => fillerOf(onLayer, pdk, namer));
  const wholeFill = {
    ...emptyCell(namer.take(cellStem(layout.name, 'fill'))),
    references: fillers.flatMap(({ references }) => references),
  };
  if (fill.length > 0) top.references.push(referenceTo(wholeFill, translation({ x: 0, y: 0 })));
  const labelGds = pdk.finishing?.coilPins?.labelGds;
  top.polygons = [
    { ...layerNamed(pdk, pdk.roles.outline).gds, points: rectCorners(layout.die) },
    ...maskPolygons(wiring, pdk),
  ];
  top.texts = [
    ...layout.parts.flatMap((part) => partTexts(part, pdk)),
    ...padsOf(layout).flatMap(({ name, signal, conductors }) => [
      pinText(name, signal, pdk),
      ...conductors.plates
        .filter(({ layer }) => layer === signal.layer)
        .slice(1)
        .map(({ layer, rect }) => pinText(GROUND_LABEL, { layer, at: rectCentre(rect) }, pdk)),
    ]),
    ...(labelGds
      ? coilLabels.map(({ text, at, isOnNameLayer }) =>
          isOnNameLayer ? textOn(pdk.roles.name, text, at, pdk) : { ...labelGds, text, at },
        )
      : []),
    ...dieTexts.map(({ text, at }) => textOn(pdk.roles.outline, text, at, pdk)),
  ];
  return libraryOf(top.name, [
    ...cells.values(),
    ...fillers.map(({ cell }) => cell),
    ...(fill.length > 0 ? [wholeFill] : []),
    top,
  ]);
}

/** A cell of one filler, and its arrays. */
function fillerOf(
  { layer, arrays }: LayerFill,
  pdk: Pdk,
  namer: CellNamer,
): { cell: GdsCell; references: GdsReference[] } {
  const rect = rectAround({ x: 0, y: 0 }, rectWidth(arrays[0].first), rectHeight(arrays[0].first));
  const polygons = maskPolygons([{ layer: companionName(layer, 'fill'), rect }], pdk);
  const cell = { ...emptyCell(namer.take(`filler_${layer}`)), polygons };
  const references = arrays.map((array): GdsReference => {
    const { columns, rows, pitchX, pitchY } = array;
    const origin = rectCentre(array.first);
    const columnsEnd = { x: origin.x + columns * pitchX, y: origin.y };
    const rowsEnd = { x: origin.x, y: origin.y + rows * pitchY };
    return {
      ...referenceTo(cell, translation(origin)),
      ...(cellCount(array) > 1 && { array: { columns, rows, columnsEnd, rowsEnd } }),
    };
  });
  return { cell, references };
}

/** Short enough to be read whole before the die's tag. */
function cellStem(die: string, part: string): string {
  return `${legalCellName(die).slice(0, 12)}_${part}`;
}

function fingerprintOf(die: Rect, pdk: Pdk, rects: MaskShape[]): Fingerprint {
  const byLayer = groupBy([...rects, { layer: pdk.roles.outline, rect: die }], ({ layer }) => layer);
  return new Map(
    pdk.layers.flatMap(({ name }): [string, string][] => {
      const region = mergeShapes(byLayer.get(name) ?? []);
      const hash = hashRegion(region, translation({ x: die.x0, y: die.y0 }));
      return hash ? [[name, hash]] : [];
    }),
  );
}

/** One part alone, with its terminals labelled. */
export function cellToLibrary(name: string, cell: Drawing, pdk: Pdk): GdsLibrary {
  const top = emptyCell(legalCellName(name));
  top.polygons = maskPolygons(cellRects(pdk, cell), pdk);
  top.texts = [
    textOn(pdk.roles.name, name, cell.nameAt, pdk),
    ...cell.terminals.map((terminal) => pinText(terminal.name, terminal, pdk)),
  ];
  return libraryOf(top.name, [top]);
}

/** Merged polygons in the PDK's order of layers. One with holes is cut into abutting pieces. */
function maskPolygons(rects: readonly MaskShape[], pdk: Pdk): GdsPolygon[] {
  const layers = [...pdk.layers, ...finishingLayers(pdk)];
  return [...groupBy(rects, ({ layer }) => layers.find(({ name }) => name === layer) ?? layerNamed(pdk, layer))]
    .sort(([a], [b]) => layers.indexOf(a) - layers.indexOf(b))
    .flatMap(([{ gds }, onLayer]) =>
      mergeShapes(onLayer)
        .flatMap((shape) => fracture(shape))
        .map((points) => ({ layer: gds.layer, datatype: gds.datatype, points })),
    );
}

function wiringRects(layout: Layout, pdk: Pdk): MaskShape[] {
  const pads = padsOf(layout);
  return [
    ...[...pads, ...layout.wiring].flatMap(({ conductors }) => conductorRects(pdk, conductors)),
    ...pads.flatMap((pad) => pad.openings),
  ];
}

function referenceTo({ name }: GdsCell, { origin, mirrored, quarterTurns }: Placement): GdsReference {
  return { cell: name, origin, mirrored, angleDeg: 90 * quarterTurns, magnification: 1 };
}

function partTexts({ name, cell, placement, nominal, target }: PlacedPart, pdk: Pdk): GdsText[] {
  const { x0, y0 } = placeRect(placement, cell.bounds);
  const record = formatValueRecord({ part: name, nominal, target: target ?? nominal ?? cell.achieved });
  return [
    textOn(pdk.roles.name, name, placePoint(placement, cell.nameAt), pdk),
    textOn(pdk.roles.outline, record, { x: x0, y: y0 }, pdk),
  ];
}

function textOn(layer: string, text: string, at: Point, pdk: Pdk): GdsText {
  return { ...layerNamed(pdk, layer).gds, text, at };
}

/** The name of a port or a terminal. */
export function pinText(text: string, { layer, at }: Tap, pdk: Pdk): GdsText {
  return { ...textOn(layer, text, at, pdk), datatype: pdk.pinDatatype };
}
