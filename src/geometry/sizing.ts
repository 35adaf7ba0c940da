// Moves the edges of a region, keeping its holes and the points of its corners, as a rule deck's sizing does.
import { mergePolygons, subtract } from './booleans.js';
import { ShapeIndex } from './box-index.js';
import { clipRings } from './clip.js';
import { edgeLength, isPlainRect, type Region, ringsOf, type Shape, shapeOfRect, turn } from './polygons.js';
import { grow, type Point, type Polygon, rectHeight, rectWidth } from './shapes.js';
import { traceShapes } from './trace.js';

export function unite(first: Region, second: Region): Region {
  const index = new ShapeIndex(second);
  const near = new Set<Shape>();
  for (const shape of first) {
    const others = index.near(shape.bounds);
    if (others.length > 0) near.add(shape);
    for (const other of others) near.add(other);
  }
  const far = first.concat(second).filter((shape) => !near.has(shape));
  return near.size === 0 ? far : far.concat(traceShapes(clipRings('union', ringsOf([...near]))));
}

export function grown(region: Region, distance: number): Region {
  const odd = region.filter((shape) => !isPlainRect(shape));
  const boxes = region.filter(isPlainRect).map(({ bounds }) => shapeOfRect(grow(bounds, distance)).outline);
  return unite(odd, mergePolygons(boxes.concat(ringsOf(odd).flatMap((ring) => bandsAlong(ring, distance)))));
}

export function shrunk(region: Region, distance: number): Region {
  return region.flatMap((shape) => {
    const { bounds } = shape;
    if (Math.min(rectWidth(bounds), rectHeight(bounds)) <= 2 * distance) return [];
    if (isPlainRect(shape)) return [shapeOfRect(grow(bounds, -distance))];
    return subtract([shape], mergePolygons(ringsOf([shape]).flatMap((ring) => bandsAlong(ring, distance))));
  });
}

/** The parts that are wider than this both ways. */
export function widerThan(region: Region, width: number): Region {
  const half = Math.floor(width / 2);
  return region.flatMap((shape) => {
    const core = shrunk([shape], half);
    return core.length > 0 && isPlainRect(shape) ? [shape] : grown(core, half);
  });
}

/** A band on both sides of each edge. Its square ends fill a sharp corner; a blunt one has a mitre. */
function bandsAlong(ring: Polygon, distance: number): Polygon[] {
  const at = (index: number): Point => ring[(index + ring.length) % ring.length];
  const directions = ring.map((from, index) => {
    const to = at(index + 1);
    const length = edgeLength({ from, to });
    return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
  });
  const cosineAt = (index: number): number => {
    const [a, b] = [directions.at(index - 1) as Point, directions[index % ring.length]];
    return a.x * b.x + a.y * b.y;
  };
  const moved = ({ x, y }: Point, along: Point, forward: number, left: number): Point => ({
    x: x + Math.round(along.x * distance) * forward - Math.round(along.y * distance) * left,
    y: y + Math.round(along.y * distance) * forward + Math.round(along.x * distance) * left,
  });
  return ring.flatMap((from, index) => {
    const [to, along, before] = [at(index + 1), directions[index], directions.at(index - 1) as Point];
    const [back, ahead] = [index, index + 1].map((corner) => (cosineAt(corner) > 1e-9 ? 0 : 1));
    const band = [
      moved(from, along, -back, -1),
      moved(to, along, ahead, -1),
      moved(to, along, ahead, 1),
      moved(from, along, -back, 1),
    ];
    const outside = -Math.sign(turn(at(index - 1), from, to));
    if (back === 1 || outside === 0) return [band];
    const [start, end] = [before, along].map((direction) => moved(from, direction, 0, outside));
    const reach = (outside * distance) / (1 + cosineAt(index));
    const tip = {
      x: from.x - Math.round((before.y + along.y) * reach),
      y: from.y + Math.round((before.x + along.x) * reach),
    };
    return [band, [from, start, tip, end]];
  });
}
