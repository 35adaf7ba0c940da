import { mergePolygons } from '../../geometry/booleans.js';
import { approachOfRects } from '../../geometry/edges.js';
import { regionArea, type Shape, shapeContains } from '../../geometry/polygons.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { type Point, rectCentre } from '../../geometry/shapes.js';
import type { Tap } from '../../layout/conductors.js';
import type { Piece } from '../coils.js';
import type { Masks } from '../masks.js';
import type { DrawnNet } from './netlist.js';

/**
 * A guess at where nets meet. Among the polygons as they were drawn, before merging, it takes the shortest chain from
 * a pin of one net to a pin of another. A stray polygon has no pin on it and overlaps its neighbours on their layer,
 * which the die's own polygons seldom do; of several such, the smallest is named.
 */
export function placeOfShort(net: DrawnNet, [first, ...others]: Tap[][], masks: Masks): Point {
  const { pieces, neighboursOf } = drawnGraph(net, masks);
  const holding = (pins: Tap[]): Set<Piece> =>
    new Set(
      pieces.filter(({ layer, shape }) => pins.some((pin) => pin.layer === layer && shapeContains(shape, pin.at))),
    );
  const chain = shortestChain(holding(first), holding(others.flat()), neighboursOf);
  if (chain.length === 0) return first[0].at;
  const sameLayerLinks = (index: number): number =>
    [chain[index - 1], chain[index + 1]].filter((other) => other.layer === chain[index].layer).length;
  const [suspect] = chain
    .slice(1, -1)
    .map(({ shape }, index) => ({ shape, links: sameLayerLinks(index + 1) }))
    .sort((a, b) => b.links - a.links || regionArea([a.shape]) - regionArea([b.shape]));
  if (suspect) return rectCentre(suspect.shape.bounds);
  return rectCentre(approachOfRects(chain[0].shape.bounds, chain[chain.length - 1].shape.bounds).box);
}

function drawnGraph(net: DrawnNet, masks: Masks): { pieces: Piece[]; neighboursOf: (piece: Piece) => Piece[] } {
  const vias = masks.layersOfKind('via', 'backVia').map((via) => ({
    name: via.name,
    above: via.above,
    metals: via.kind === 'via' ? [via.below, via.above, via.stopsOn ?? []].flat() : [via.above],
  }));
  const holes = masks.layersOfKind('backVia').map(({ name }) => name);
  const metals = masks.layersOfKind('metal').map(({ name }) => name);
  const wiring = (layer: string): RegionIndex =>
    new RegionIndex(net.pieces.filter((piece) => piece.layer === layer).map(({ shape }) => shape));
  const drawnOn = (layer: string, within: RegionIndex): Shape[] =>
    masks
      .drawn(layer)
      .flatMap((polygon) => mergePolygons([polygon]))
      .filter((shape) => within.touching(shape).length > 0);
  const indexes = new Map([
    ...metals.map((name) => [name, new RegionIndex(drawnOn(name, wiring(name)))] as const),
    ...vias.map(({ name, above }) => [name, new RegionIndex(drawnOn(name, wiring(above)))] as const),
  ]);
  const byShape = new Map(
    [...indexes].flatMap(([layer, { items }]) => items.map((shape) => [shape, { layer, shape }])),
  );
  const joinedLayers = (layer: string): string[] => [
    layer,
    ...vias.flatMap((via) => (via.name === layer ? via.metals : via.metals.includes(layer) ? [via.name] : [])),
  ];
  return {
    pieces: [...byShape.values()],
    neighboursOf: ({ layer, shape }) =>
      joinedLayers(layer).flatMap((other) => {
        const index = indexes.get(other) as RegionIndex;
        // The back metal joins every through-substrate via to the others.
        const joined = other === layer && holes.includes(layer) ? index.items : index.touching(shape);
        return joined.map((it) => byShape.get(it) as Piece);
      }),
  };
}

function shortestChain(starts: Set<Piece>, ends: Set<Piece>, neighboursOf: (piece: Piece) => Piece[]): Piece[] {
  const cameFrom = new Map<Piece, Piece | undefined>([...starts].map((piece) => [piece, undefined]));
  for (const piece of cameFrom.keys()) {
    if (ends.has(piece)) {
      const chain: Piece[] = [];
      for (let step: Piece | undefined = piece; step; step = cameFrom.get(step)) chain.push(step);
      return chain;
    }
    for (const next of neighboursOf(piece)) if (!cameFrom.has(next)) cameFrom.set(next, piece);
  }
  return [];
}
