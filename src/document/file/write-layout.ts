import type { Component, Design, Value } from '../../design/design.js';
import {
  designEntries,
  type Entries,
  type FileEntries,
  joinEntries,
  microns,
  partEntries,
  place,
} from '../../design/design-entries.js';
import { deviceOf } from '../../design/devices-of.js';
import { type Point, rectHeight, rectWidth } from '../../geometry/shapes.js';
import { processLines } from '../process-record.js';
import {
  DRAWN_DIGITS,
  isDimension,
  type SavedDesign,
  type SavedMark,
  type SavedPart,
  type SavedPort,
  type SavedVia,
  type SavedWire,
} from '../saved.js';
import { pairsText, scalarText, sectionLines, statedEntries } from './flow-yaml.js';
import { LAYOUT_VERSION } from './layout-schema.js';
import { partValueEntry, quantityText, statedValues } from './part-values.js';

const HEADER = [
  '# A saved die. `ipd build` on this file draws it again exactly, or with your edits.',
  '# In the ipd-layout package, see docs/reference/layout-file.md and schemas/layout.schema.json.',
  '# Lengths are from the lower left corner. Edit a part\'s "size", "drawn" or "value" to resize it; they win in that order.',
];

/** The text of NAME.layout.yaml. With an empty `pdk`, the recorded process is the only one. */
export function layoutText(design: SavedDesign): string {
  const { layout } = design;
  const { name, pdk, die, ports, groundPads, biasPads, goals, ...settings } = designEntries(design);
  const shared = sharedValues(design);
  const grounds = sharedGrounds(design);
  const sections = statedEntries({
    layoutVersion: LAYOUT_VERSION,
    name,
    pdk: pdk || undefined,
    die: {
      ...(die as object),
      width: microns(rectWidth(layout.die)),
      height: microns(rectHeight(layout.die)),
      fixed: statedEntries(die as object).flatMap(([key]) => (key === 'width' || key === 'height' ? [key] : [])),
    },
    ...settings,
    // Goals at the working frequencies follow them when they are edited.
    goals: (goals as FileEntries[]).map(({ at, ...goal }) =>
      String(at) === String(settings.frequencies) ? goal : { ...goal, at },
    ),
    values: new Map([...shared].map(([key, { entry }]) => [key, entry])),
    ports: new Map(
      [...(ports as Map<string, object>)].map(([key, port]) => {
        const saved = layout.ports.find((it) => it.name === key);
        return [key, { ...port, ...(saved && portEntries(saved, grounds)) }];
      }),
    ),
    groundPads: grounds?.map(place) ?? groundPads,
    biasPads: new Map(
      [...((biasPads ?? []) as Map<string, object>)].map(([key, entry]) => {
        const saved = layout.biasPads.find((it) => it.name === key);
        return [key, { ...entry, ...(saved && { pad: place(saved.at), size: microns(saved.padNm) }) }];
      }),
    ),
  }).map(([key, value]) => sectionLines(key, value));
  const geometry = statedEntries({
    wires: layout.wires.map(wireEntries),
    vias: layout.vias.map(viaEntries),
    marks: layout.marks.map(markEntries),
    cells: new Map(layout.parts.map((part) => [part.name, part.generated && JSON.stringify(part.generated)])),
  });
  const fillKeepsFrom = new Map(
    Object.entries(layout.fillKeepsFrom ?? {}).map(([part, { x0, y0, x1, y1 }]) => [
      part,
      [place({ x: x0, y: y0 }), place({ x: x1, y: y1 })],
    ]),
  );
  const isLong = (lines: string[]): number => Number(lines.length > 1);
  return [
    ...HEADER,
    ...sections.sort((a, b) => isLong(a) - isLong(b)).flat(),
    '',
    'components:',
    ...design.components.flatMap((component) => componentLines(component, design, shared)),
    ...geometry.flatMap(([key, value]) => sectionLines(key, value)),
    '',
    '# The rest is a record for the next build.',
    ...statedEntries({ stamp: layout.stamp, coilQ: layout.coilQ, fillKeepsFrom }).flatMap(([key, value]) =>
      sectionLines(key, value),
    ),
    ...(layout.process ? ['process: |', ...processLines(layout.process).map((line) => `  ${line}`)] : []),
    '',
  ].join('\n');
}

type SharedValues = Map<string, { entry: unknown; text: string }>;

/** The first part to use a name gives it its value. A script may have changed the others'. */
function sharedValues(design: Design): SharedValues {
  const shared: SharedValues = new Map();
  for (const { value, unit } of design.components.flatMap((part) => statedValues(part, deviceOf(design, part)))) {
    const entry = valueEntry(value, unit);
    if (value.sharedAs !== undefined && !shared.has(value.sharedAs))
      shared.set(value.sharedAs, { entry, text: JSON.stringify(entry) });
  }
  return shared;
}

function valueEntry({ nominal, locked, min, max }: Value, unit: string): unknown {
  const bound = (figure?: number): string | undefined =>
    figure && figure < Infinity ? quantityText(figure, unit) : undefined;
  const limits = { lock: locked || undefined, min: bound(min), max: bound(max) };
  const value = quantityText(nominal, unit);
  return statedEntries(limits).length > 0 ? { value, ...limits } : value;
}

/** The circuit and the values on one line, and the geometry on the next. */
function componentLines(component: Component, design: SavedDesign, shared: SharedValues): string[] {
  const device = deviceOf(design, component);
  const part = design.layout.parts.find(({ name }) => name === component.name);
  const values = statedValues(component, device).map(({ slot, value, unit }) => {
    const entry = valueEntry(value, unit);
    return [slot, shared.get(value.sharedAs ?? '')?.text === JSON.stringify(entry) ? value.sharedAs : entry];
  });
  const dimensions = (!part?.generated && part?.dimensions) || {};
  const stated = statedEntries(partEntries(component));
  const isInSize = ([key, value]: [string, unknown]): boolean => isDimension(dimensions, key, value);
  const circuit = {
    type: component.type,
    nets: component.nets,
    ...Object.fromEntries(values),
    drawn: part?.drawn && partValueEntry(part.drawn, device, DRAWN_DIGITS),
    ...Object.fromEntries(stated.filter((entry) => !isInSize(entry))),
  };
  const head = `  ${scalarText(component.name)}: { ${pairsText(circuit)}`;
  if (!part) return [`${head} }`];
  const fixed = stated.filter(isInSize).map(([key]) => key);
  return [`${head},`, `      ${pairsText(geometryEntries(part, { size: sizeEntries(dimensions), fixed }))} }`];
}

function geometryEntries({ placement, netOrder, stamp }: SavedPart, dimensions: object): FileEntries {
  const { origin, quarterTurns, mirrored } = placement;
  const entries: Entries<SavedPart, 'name' | 'drawn' | 'generated' | 'source'> = {
    placement: { at: place(origin), rotate: 90 * quarterTurns || undefined, mirror: mirrored || undefined },
    netOrder: { order: netOrder?.map((index) => index + 1) },
    dimensions,
    stamp: { stamp },
  };
  return joinEntries(entries);
}

function sizeEntries(dimensions: Record<string, number>): FileEntries {
  return Object.fromEntries(
    Object.entries(dimensions).map(([key, figure]) =>
      key.endsWith('Um') ? [key.slice(0, -2), `${figure}um`] : [key, figure],
    ),
  );
}

/** The ground pads of a pad map, to which the ports without any of their own are referred. */
function sharedGrounds({ groundPads, layout }: SavedDesign): Point[] | undefined {
  const [most] = layout.ports.map(({ grounds }) => grounds).sort((a, b) => b.length - a.length);
  return groundPads && groundPads.length === most?.length ? most : undefined;
}

function portEntries({ side, at, padNm, grounds }: SavedPort, shared: Point[] = []): FileEntries {
  const entries: Entries<SavedPort, 'name' | 'source'> = {
    side: { side },
    at: { pad: place(at) },
    padNm: { size: microns(padNm) },
    grounds: { grounds: String(grounds.map(place)) === String(shared.map(place)) ? undefined : grounds.map(place) },
  };
  return joinEntries(entries);
}

function wireEntries({ net, role, layer, widthNm, points, extensionsNm }: SavedWire): FileEntries {
  const entries: Entries<SavedWire, 'source'> = {
    net: { net },
    role: { role: role === 'hand' ? undefined : role },
    layer: { layer },
    widthNm: { width: microns(widthNm) },
    points: { points: points.map(place) },
    extensionsNm: { extend: extensionsNm?.map(microns) },
  };
  return joinEntries(entries);
}

function viaEntries({ net, role, bottom, top, at, widthNm, heightNm }: SavedVia): FileEntries {
  const entries: Entries<SavedVia, 'source' | 'top' | 'heightNm'> = {
    net: { net },
    role: { role: role === 'hand' ? undefined : role },
    bottom: { layers: bottom && top && [bottom, top] },
    at: { at: place(at) },
    widthNm: { size: widthNm && heightNm && [widthNm, heightNm].map(microns) },
  };
  return joinEntries(entries);
}

function markEntries({ lines, layer, strokeNm, at, quarterTurns = 0 }: SavedMark): FileEntries {
  const entries: Entries<SavedMark, 'source'> = {
    lines: { text: lines.length === 1 ? lines[0] : lines },
    layer: { layer },
    strokeNm: { stroke: microns(strokeNm) },
    at: { at: at && place(at) },
    quarterTurns: { rotate: 90 * quarterTurns || undefined },
  };
  return joinEntries(entries);
}
