import { InputError } from '../../base/errors.js';
import type { FlatLayout } from '../../gds/flatten.js';
import { topCells } from '../../gds/hierarchy.js';
import { type GdsLibrary, type GdsText, layerKey } from '../../gds/library.js';
import { isAxial } from '../../geometry/edges.js';
import { edgesOf, type Region, regionArea, regionPerimeter, type Shape } from '../../geometry/polygons.js';
import type { Polygon, Rect } from '../../geometry/shapes.js';
import { finishingLayers } from '../../pdk/finishing.js';
import type { GdsLayer, Pdk } from '../../pdk/pdk.js';
import { flattenToCommonGrid } from './common-grid.js';
import { type Sides, splitShared, xorPolygons } from './xor.js';

/** Of each layer's regions, and of the texts. Counts and areas take in all. */
const MOST_LISTED = 100;

/** What `ipd diff --json` prints. */
export interface GdsDiff {
  /** Whether every layer covers the same area in both files. Texts do not count. */
  same: boolean;
  /** Those that differ, in the order of their numbers. */
  layers: {
    layer: number;
    datatype: number;
    /** Absent when the PDK does not know the layer. */
    name?: string;
    changedUm2: number;
    onlyInAUm2: number;
    onlyInBUm2: number;
    regionCount: number;
    /** The largest 100, the largest first. */
    regions: { onlyIn: 'A' | 'B'; areaUm2: number; boxUm: [number, number, number, number] }[];
  }[];
  /** Texts that the other file does not have on that layer at that place. */
  textCount: number;
  /** The first 100 of them. */
  texts: { onlyIn: 'A' | 'B'; layer: number; datatype: number; text: string; atUm: [number, number] }[];
  warnings: string[];
}

/** A layer's flattened polygons and their XOR, in units of the common grid. */
export interface ComparedLayer extends GdsLayer {
  name?: string;
  drawn: Sides<Polygon[]>;
  only: Sides<Region>;
  /** The pieces of `only`, the largest first. */
  regions: { onlyIn: 'A' | 'B'; area: number; bounds: Rect }[];
}

export interface Comparison {
  gridNm: number;
  /** Every layer of either file. */
  layers: ComparedLayer[];
  texts: (GdsText & { onlyIn: 'A' | 'B' })[];
  warnings: string[];
}

/** The XOR of each layer, with all top cells of a file laid over one another. Cell names and hierarchy do not count. */
export function compareLibraries(libraries: Sides<GdsLibrary>, pdk?: Pdk): Comparison {
  const { a, b, gridNm, isExact } = flattenToCommonGrid(libraries);
  const names = new Map(
    (pdk ? [...pdk.layers, ...finishingLayers(pdk)] : []).map(({ gds, name }) => [layerKey(gds), name]),
  );
  const [inA, inB] = [a, b].map(({ layers }) => new Map(layers.map((layer) => [layerKey(layer), layer])));
  const layers = [...new Map([...inA, ...inB])]
    .sort(([first], [second]) => first - second)
    .map(([key, { layer, datatype }]) => {
      const drawn = { a: inA.get(key)?.polygons ?? [], b: inB.get(key)?.polygons ?? [] };
      return { layer, datatype, name: names.get(key), ...compareLayer({ layer, datatype }, drawn) };
    });
  const warnings = [...fileWarnings('A', libraries.a, a), ...fileWarnings('B', libraries.b, b)];
  if (!isExact) warnings.push(`The database units have no common divisor, so corners were rounded to ${gridNm} nm.`);
  const rounded = layers.filter(isOnlySlivers).map(({ layer, datatype }) => `${layer}/${datatype}`);
  if (rounded.length > 0) {
    warnings.push(`On ${rounded.join(', ')} only slivers along slanted edges differ, as when a tool rounds corners.`);
  }
  return { gridNm, layers, texts: differingTexts({ a: a.texts, b: b.texts }), warnings };
}

function compareLayer(on: GdsLayer, drawn: Sides<Polygon[]>): Pick<ComparedLayer, 'drawn' | 'only' | 'regions'> {
  try {
    const only = xorPolygons(drawn);
    const pieces = (onlyIn: 'A' | 'B', region: Region): ComparedLayer['regions'] =>
      region.map((shape) => ({ onlyIn, area: regionArea([shape]), bounds: shape.bounds }));
    const regions = [...pieces('A', only.a), ...pieces('B', only.b)].sort(
      (first, second) =>
        second.area - first.area || first.bounds.x0 - second.bounds.x0 || first.bounds.y0 - second.bounds.y0,
    );
    return { drawn, only, regions };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Layer ${on.layer}/${on.datatype}: ${error.reason}`) : error;
  }
}

/** Twice the area over the perimeter is a thin shape's mean width, here in grid units. */
function isOnlySlivers({ only, regions }: ComparedLayer): boolean {
  const isSliver = (shape: Shape): boolean =>
    !edgesOf([shape]).every(isAxial) && 2 * regionArea([shape]) <= regionPerimeter([shape]);
  return regions.length > 0 && only.a.every(isSliver) && only.b.every(isSliver);
}

function differingTexts(texts: Sides<GdsText[]>): Comparison['texts'] {
  const { a, b } = splitShared(texts, (text) => `${layerKey(text)},${text.at.x},${text.at.y},${text.text}`);
  return [
    ...a.map((text) => ({ ...text, onlyIn: 'A' as const })),
    ...b.map((text) => ({ ...text, onlyIn: 'B' as const })),
  ].sort((first, second) => layerKey(first) - layerKey(second) || first.at.x - second.at.x || first.at.y - second.at.y);
}

function fileWarnings(side: string, library: GdsLibrary, { layers }: FlatLayout): string[] {
  const tops = topCells(library).length;
  if (layers.length === 0) return [`Nothing is drawn in ${side}.`];
  return tops > 1 ? [`${side} has ${tops} top cells, which were laid over one another.`] : [];
}

export function summariseComparison({ gridNm, layers, texts, warnings }: Comparison): GdsDiff {
  const um = (length: number): number => Number(((length * gridNm) / 1000).toPrecision(12));
  const um2 = (area: number): number => Number((area * (gridNm / 1000) ** 2).toPrecision(15));
  const differing = layers.filter(({ regions }) => regions.length > 0);
  return {
    same: differing.length === 0,
    layers: differing.map(({ layer, datatype, name, only, regions }) => {
      const [areaA, areaB] = [regionArea(only.a), regionArea(only.b)];
      return {
        layer,
        datatype,
        name,
        changedUm2: um2(areaA + areaB),
        onlyInAUm2: um2(areaA),
        onlyInBUm2: um2(areaB),
        regionCount: regions.length,
        regions: regions.slice(0, MOST_LISTED).map(({ onlyIn, area, bounds: { x0, y0, x1, y1 } }) => ({
          onlyIn,
          areaUm2: um2(area),
          boxUm: [um(x0), um(y0), um(x1), um(y1)],
        })),
      };
    }),
    textCount: texts.length,
    texts: texts
      .slice(0, MOST_LISTED)
      .map(({ onlyIn, layer, datatype, text, at }) => ({ onlyIn, layer, datatype, text, atUm: [um(at.x), um(at.y)] })),
    warnings,
  };
}
