import { BoxIndex } from './box-index.js';
import { clipRings } from './clip.js';
import { edgesTouch } from './edges.js';
import { Groups } from './groups.js';
import { edgesOfRings, isRectangle, signedArea, turn } from './polygons.js';
import { boundsOfPoints, type Polygon, type Rect, rectCentre, rectGap, rectHeight, rectWidth } from './shapes.js';

/** Rings that do not overlap one another, with the inside on their left. */
interface Clump {
  rings: Polygon[];
  bounds: Rect;
}

const LEAF_SIZE = 48;
const SMALL_CORNERS = 16;

/**
 * The union of polygons, each filled by the non-zero rule, as clumps that do not touch. Halves are merged first and
 * only what touches goes to Clipper, so neither a wide field of shapes nor a deep pile takes quadratic time.
 */
export function unionClumps(polygons: readonly Polygon[]): Clump[] {
  const clumps: Clump[] = [];
  for (const polygon of polygons) {
    const rings = filledRings(polygon);
    if (rings.length > 0) clumps.push({ rings, bounds: boundsOfPoints(polygon) });
  }
  return cascade(clumps);
}

function filledRings(polygon: Polygon): Polygon[] {
  if (!isRectangle(polygon) && !isSmallAndSimple(polygon)) return clipRings('union', [polygon]);
  const area = signedArea(polygon);
  if (area === 0) return [];
  return [area > 0 ? polygon : polygon.toReversed()];
}

/** Whether it has few corners, turns at each, and never touches itself. Such a polygon needs no clipping. */
function isSmallAndSimple(polygon: Polygon): boolean {
  if (polygon.length > SMALL_CORNERS) return false;
  const edges = edgesOfRings([polygon]);
  return edges.every((edge, index) => {
    if (turn(edge.from, edge.to, edges[(index + 1) % edges.length].to) === 0) return false;
    for (let other = index + 2; other < edges.length - (index === 0 ? 1 : 0); other++) {
      if (edgesTouch(edge, edges[other])) return false;
    }
    return true;
  });
}

function cascade(clumps: Clump[]): Clump[] {
  if (clumps.length <= LEAF_SIZE) return fuseLeaf(clumps);
  const [low, high] = halve(clumps);
  return fuseHalves(cascade(low), cascade(high));
}

/** Splits at the mean of the centres, along the axis on which a sample of them spreads more. */
function halve(clumps: Clump[]): [Clump[], Clump[]] {
  const stride = Math.ceil(clumps.length / LEAF_SIZE);
  const spread = boundsOfPoints(
    clumps.filter((_, index) => index % stride === 0).map(({ bounds }) => rectCentre(bounds)),
  );
  const wide = rectWidth(spread) >= rectHeight(spread);
  const position = ({ bounds }: Clump): number => (wide ? bounds.x0 + bounds.x1 : bounds.y0 + bounds.y1);
  const mean = clumps.reduce((sum, clump) => sum + position(clump), 0) / clumps.length;
  const halves: [Clump[], Clump[]] = [[], []];
  for (const clump of clumps) halves[position(clump) < mean ? 0 : 1].push(clump);
  if (halves.every((half) => half.length > 0)) return halves;
  return [clumps.slice(0, clumps.length >> 1), clumps.slice(clumps.length >> 1)];
}

function fuseLeaf(clumps: Clump[]): Clump[] {
  const groups = new Groups<Clump>();
  let touching = false;
  for (let first = 0; first < clumps.length; first++) {
    for (let second = 0; second < first; second++) {
      if (rectGap(clumps[first].bounds, clumps[second].bounds) > 0) continue;
      groups.join(clumps[first], clumps[second]);
      touching = true;
    }
  }
  return touching ? groups.partition(clumps).map(fuse) : clumps;
}

function fuseHalves(low: Clump[], high: Clump[]): Clump[] {
  const result: Clump[] = [];
  const borderOf = (clumps: Clump[], other: Rect): Clump[] => {
    const border: Clump[] = [];
    for (const clump of clumps) (rectGap(clump.bounds, other) <= 0 ? border : result).push(clump);
    return border;
  };
  const lowBorder = borderOf(low, boundsOfClumps(high));
  const highBorder = borderOf(high, boundsOfClumps(low));
  const index = new BoxIndex(highBorder, (clump) => clump.bounds);
  const groups = new Groups<Clump>();
  for (const clump of lowBorder) for (const other of index.near(clump.bounds)) groups.join(clump, other);
  return result.concat(groups.partition([...lowBorder, ...highBorder]).map(fuse));
}

function fuse(clumps: Clump[]): Clump {
  if (clumps.length === 1) return clumps[0];
  const rings = clumps.flatMap((clump) => clump.rings);
  return { rings: clipRings('union', rings), bounds: boundsOfClumps(clumps) };
}

function boundsOfClumps(clumps: Clump[]): Rect {
  const all = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const { bounds } of clumps) {
    all.x0 = Math.min(all.x0, bounds.x0);
    all.y0 = Math.min(all.y0, bounds.y0);
    all.x1 = Math.max(all.x1, bounds.x1);
    all.y1 = Math.max(all.y1, bounds.y1);
  }
  return all;
}
