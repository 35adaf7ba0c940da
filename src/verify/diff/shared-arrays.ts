import { type FlatLayer, type FlatLayout, flatten, memoryGuard } from '../../gds/flatten.js';
import { withoutLargeArrays } from '../../gds/large-arrays.js';
import { type GdsLibrary, layerKey, unitNm } from '../../gds/library.js';
import { BoxIndex } from '../../geometry/box-index.js';
import { groupBy } from '../../geometry/groups.js';
import { arrayBounds, cellCount, cellsOf } from '../../geometry/rect-array.js';
import { boundsOfPoints, type Rect, rectCorners } from '../../geometry/shapes.js';
import { type Sides, splitShared } from './xor.js';

/** Flattens both files, but for the arrays that both have and that no other shape of their layer comes near. */
export function flattenUnshared(libraries: Sides<GdsLibrary>): Sides<FlatLayout> {
  if (unitNm(libraries.a) !== unitNm(libraries.b)) return { a: flatten(libraries.a), b: flatten(libraries.b) };
  const [a, b] = [libraries.a, libraries.b].map((library) => {
    const { rest, roots, arrays } = withoutLargeArrays(library);
    return { flat: flatten(rest, { roots }), arrays };
  });
  const own = splitShared({ a: a.arrays, b: b.arrays }, (array) => JSON.stringify(array));
  const others = groupBy(
    [
      ...[...own.a, ...own.b].map((array) => ({ key: layerKey(array), box: arrayBounds(array) })),
      ...[...a.flat.layers, ...b.flat.layers]
        .filter((layer) => own.shared.some((array) => layerKey(array) === layerKey(layer)))
        .flatMap((layer) => layer.polygons.map((polygon) => ({ key: layerKey(layer), box: boundsOfPoints(polygon) }))),
    ],
    ({ key }) => key,
  );
  const indexes = new Map([...others].map(([key, items]) => [key, new BoxIndex(items, ({ box }): Rect => box)]));
  const needed = own.shared.filter((array) => indexes.get(layerKey(array))?.indicesNear(arrayBounds(array)).length);
  const whole = (side: 'a' | 'b', { layers, texts }: FlatLayout): FlatLayout => {
    const hold = memoryGuard(libraries[side]);
    const byKey = new Map<number, FlatLayer>(layers.map((layer) => [layerKey(layer), layer]));
    for (const array of [...own[side], ...needed]) {
      hold(4 * cellCount(array));
      const layer = byKey.get(layerKey(array)) ?? { layer: array.layer, datatype: array.datatype, polygons: [] };
      byKey.set(layerKey(array), layer);
      for (const cell of cellsOf(array)) layer.polygons.push(rectCorners(cell));
    }
    return { layers: [...byKey.values()], texts };
  };
  return { a: whole('a', a.flat), b: whole('b', b.flat) };
}
