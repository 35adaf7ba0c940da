import { intersect, mergePolygons, subtract } from '../geometry/booleans.js';
import { edgesTouch } from '../geometry/edges.js';
import { Groups } from '../geometry/groups.js';
import {
  type Edge,
  type Region,
  regionArea,
  regionPerimeter,
  type Shape,
  shapeContains,
} from '../geometry/polygons.js';
import { RegionIndex } from '../geometry/region-index.js';
import { boundsOfRects, rectHeight, rectWidth } from '../geometry/shapes.js';
import type { Pdk, ViaLayer } from '../pdk/pdk.js';
import type { Masks } from './masks.js';

export interface Piece {
  layer: string;
  shape: Shape;
}

/** Where a coil's metal crosses the edge of its marker. */
export interface Lead {
  inner: Piece;
  outer: Shape;
  edges: Edge[];
  /** The outer ends of the straps that leave with it, on other metals. */
  straps?: Shape[];
}

/** A conductor that belongs in its marker. */
export interface DrawnWinding {
  pieces: Piece[];
  leads: Lead[];
}

/** All the cuts in one overlap of two metals. */
export interface ViaLink {
  via: ViaLayer;
  below: Shape;
  above: Shape;
  overlap: Shape;
  cuts: Shape[];
}

export interface DrawnCoil {
  marker: Shape;
  /** The metal in the marker, grouped by what vias join. The largest group comes first. */
  conductors: Piece[][];
  /** The largest conductor, and any other that is wound and has two leads or more, as in a transformer. */
  windings: DrawnWinding[];
  leads: Lead[];
  links: ViaLink[];
  /** Via cuts that join two pieces which are joined already. */
  loopCuts: Shape[];
}

/** Two ends and a tap. No winding has more. */
export const MOST_LEADS = 3;

/** The outline of a wire that never turns back is no longer than that of its bounds. One turn's is nearly twice so. */
export const LEAST_WOUND_PERIMETER = 1.2;

/** Metal is cut at the coil markers: what is inside is a part, and what is outside is wiring. */
export interface CoilCut {
  coils: DrawnCoil[];
  /** By name of metal or via layer. */
  outside: Map<string, RegionIndex>;
}

export function cutAtCoils(masks: Masks): CoilCut {
  const markers = masks.region(masks.pdk.roles.coilMarker);
  const names = masks.layersOfKind('metal', 'via').map((layer) => layer.name);
  const inside = new Map(names.map((name) => [name, new RegionIndex(intersect(masks.region(name), markers))]));
  const outside = new Map(names.map((name) => [name, new RegionIndex(subtract(masks.region(name), markers))]));
  const coils = markers.map((marker) => {
    const within = (layer: string): Region =>
      inside
        .get(layer)
        ?.near(marker.bounds)
        .filter((shape) => belongsTo(marker, shape)) ?? [];
    const pieces = masks
      .layersOfKind('metal')
      .flatMap(({ name }) => within(name).map((shape) => ({ layer: name, shape })));
    const links = masks.layersOfKind('via').flatMap((via) => viaLinks(via, within));
    const { conductors, loopCuts } = joinPieces(pieces, links);
    const leads = withoutStraps(
      pieces.flatMap((piece) => leadsOf(piece, outside)),
      conductors,
      masks.pdk,
    );
    const windings = conductors
      .map((some) => ({ pieces: some, leads: leads.filter(({ inner }) => some.includes(inner)) }))
      .filter((each, index) => index === 0 || (each.leads.length > 1 && isWound(each.pieces)));
    return { marker, conductors, windings, leads, links, loopCuts };
  });
  return { coils, outside };
}

function belongsTo(marker: Shape, piece: Shape): boolean {
  return shapeContains(marker, piece.outline[0]) || new RegionIndex([piece]).touching(marker).length > 0;
}

/** Whether metal, seen from above, comes round as a turn of a coil does. A wire that only passes through does not. */
export function isWound(pieces: Piece[]): boolean {
  const region = mergePolygons(pieces.map(({ shape }) => shape.outline));
  const bounds = boundsOfRects(region.map((shape) => shape.bounds));
  return regionPerimeter(region) > LEAST_WOUND_PERIMETER * 2 * (rectWidth(bounds) + rectHeight(bounds));
}

function viaLinks(via: ViaLayer, within: (layer: string) => Region): ViaLink[] {
  const [cuts, lower, upper] = [via.name, via.below, via.above].map(within);
  if (cuts.length === 0) return [];
  const [cutIndex, lowerIndex, upperIndex] = [cuts, lower, upper].map((region) => new RegionIndex(region));
  return intersect(lower, upper)
    .map((overlap) => ({ overlap, cuts: cutIndex.touching(overlap) }))
    .filter((link) => link.cuts.length > 0)
    .map(({ overlap, cuts }) => ({
      via,
      overlap,
      below: lowerIndex.touching(overlap)[0],
      above: upperIndex.touching(overlap)[0],
      cuts,
    }));
}

function joinPieces(pieces: Piece[], links: ViaLink[]): Pick<DrawnCoil, 'conductors' | 'loopCuts'> {
  const groups = new Groups<Shape>();
  // The link with the fewest cuts is taken last, as it is the likeliest to be the stray one.
  const loopCuts = links
    .toSorted((a, b) => b.cuts.length - a.cuts.length)
    .filter(({ below, above }) => !groups.join(below, above))
    .map((link) => link.cuts[0]);
  const byShape = new Map(pieces.map((piece) => [piece.shape, piece]));
  const conductors = groups
    .partition(byShape.keys())
    .sort((a, b) => regionArea(b) - regionArea(a))
    .map((shapes) => shapes.map((shape) => byShape.get(shape) as Piece));
  return { conductors, loopCuts };
}

/** A lead that leaves at a corner of the marker crosses two of its edges, and is one lead. */
function leadsOf(inner: Piece, outside: Map<string, RegionIndex>): Lead[] {
  const stretches = outside.get(inner.layer)?.abutments(inner.shape) ?? [];
  const groups = new Groups<(typeof stretches)[number]>();
  for (const a of stretches) for (const b of stretches) if (edgesTouch(a, b)) groups.join(a, b);
  return groups.partition(stretches).map((edges) => ({ inner, outer: edges[0].shape, edges }));
}

/** A lead that is doubled on a strap's metal is still one lead. */
function withoutStraps(leads: Lead[], conductors: Piece[][], { straps = {} }: Pdk): Lead[] {
  const strapMetals = [...(straps.coil ?? []), ...(straps.underpass ?? [])];
  const doubles = (strap: Lead, lead: Lead): boolean =>
    strapMetals.includes(strap.inner.layer) &&
    !strapMetals.includes(lead.inner.layer) &&
    conductors.some((pieces) => pieces.includes(strap.inner) && pieces.includes(lead.inner)) &&
    strap.edges.some((edge) => lead.edges.some((other) => edgesTouch(edge, other)));
  return leads
    .filter((strap) => !leads.some((lead) => doubles(strap, lead)))
    .map((lead) => ({ ...lead, straps: leads.filter((strap) => doubles(strap, lead)).map(({ outer }) => outer) }));
}
