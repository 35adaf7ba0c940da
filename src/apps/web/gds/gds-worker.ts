import { parseValueRecord } from '../../../gds/annotations.js';
import { flatten } from '../../../gds/flatten.js';
import { withoutLargeArrays } from '../../../gds/large-arrays.js';
import { type GdsLibrary, type GdsText, layerKey, unitNm } from '../../../gds/library.js';
import { readGds } from '../../../gds/read.js';
import { groupBy } from '../../../geometry/groups.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { type AreaMeasurement, measureArea } from '../../../verify/area.js';
import { type Failure, failureOf } from '../failure.js';
import { type PackedLayer, packLayer } from './packed-layer.js';
import { type RasterRequest, rasterise } from './raster.js';

export type GdsRequest =
  | { kind: 'read'; bytes: Uint8Array; file: string }
  /** Without a cell, every top cell. */
  | { kind: 'flatten'; cell?: string }
  | { kind: 'raster'; request: RasterRequest }
  | { kind: 'measure'; pdk: Pdk };

export type GdsReply =
  | { kind: 'flattened'; layers: PackedLayer[] }
  | { kind: 'rastered'; bitmap: ImageBitmap; request: RasterRequest }
  | { kind: 'measured'; area: AreaMeasurement }
  | { kind: 'failed'; failure: Failure };

let library: GdsLibrary | undefined;
let shown: { layers: PackedLayer[]; texts: GdsText[] } = { layers: [], texts: [] };

function answer(request: GdsRequest): GdsReply | undefined {
  if (request.kind === 'read') library = readGds(request.bytes, request.file);
  // Requests that were already on their way when the file was refused have no answer.
  if (request.kind === 'read' || !library) return undefined;
  if (request.kind === 'measure') return { kind: 'measured', area: measureArea(library, request.pdk) };
  if (request.kind === 'raster') {
    return {
      kind: 'rastered',
      bitmap: rasterise(shown.layers, shown.texts, request.request),
      request: request.request,
    };
  }
  const roots = request.cell === undefined ? undefined : library.cells.filter(({ name }) => name === request.cell);
  const kept = withoutLargeArrays(library, roots);
  const { layers, texts } = flatten(kept.rest, { roots: kept.roots });
  const arrays = groupBy(kept.arrays, layerKey);
  for (const [key, [{ layer, datatype }]] of arrays)
    if (!layers.some((it) => layerKey(it) === key)) layers.push({ layer, datatype, polygons: [] });
  layers.sort((a, b) => layerKey(a) - layerKey(b));
  const scale = unitNm(library);
  shown = {
    layers: layers.map((layer) => packLayer(layer, scale, arrays.get(layerKey(layer)))),
    texts: texts
      .filter(({ text }) => !parseValueRecord(text))
      .map((text) => ({ ...text, at: { x: text.at.x * scale, y: text.at.y * scale } })),
  };
  return { kind: 'flattened', layers: shown.layers };
}

addEventListener('message', ({ data }: MessageEvent<GdsRequest>) => {
  try {
    const reply = answer(data);
    if (reply) postMessage(reply, { transfer: reply.kind === 'rastered' ? [reply.bitmap] : [] });
  } catch (error) {
    postMessage({ kind: 'failed', failure: failureOf(error) } satisfies GdsReply);
  }
});
