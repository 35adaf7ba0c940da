import { boundsOfPoints, grow, type Rect } from '../geometry/shapes.js';
import { GROUND, instanceAreaTracks, isPinned, type PlacementProblem, type Positions, UNLIMITED } from './problem.js';

/** Parts in the order that the signal meets them, snaking through the frame, so that a long chain starts untangled. */
export function firstArrangement(problem: PlacementProblem, aspect: number): Positions {
  const { instances, gap } = problem;
  const frame = aroundPads(problem, firstFrame(problem, aspect));
  const room = grow(frame, -problem.ringTracks);
  const [x, y, variant] = [0, 1, 2].map(() => instances.map(() => 0));
  const order = signalOrder(problem).filter(
    (index) => instances[index].kind === 'part' && instances[index].leader === undefined,
  );
  const areas = order.map((index) => instanceAreaTracks(instances[index], gap));
  const total = areas.reduce((sum, area) => sum + area, 0);
  const bottom = problem.symmetric ? 0 : room.y0;
  const laneWidth = Math.sqrt(areas.reduce((sum, area) => sum + area * area, 0) / total / problem.config.startFill);
  // An odd number of lanes ends the chain at the corner opposite its start.
  const lanes = 1 + 2 * Math.floor((room.x1 - room.x0) / laneWidth / 2);
  let done = 0;
  order.forEach((index, place) => {
    const along = ((done + areas[place] / 2) / total) * lanes;
    done += areas[place];
    const lane = Math.floor(along);
    x[index] = Math.round(room.x0 + ((lane + 0.5) / lanes) * (room.x1 - room.x0));
    y[index] = Math.round(bottom + (lane % 2 === 0 ? along - lane : 1 - along + lane) * (room.y1 - bottom));
  });
  instances.forEach((port, index) => {
    const near = order.find((other) => instances[other].nets.includes(port.nets[0]));
    if (port.kind === 'port' && near !== undefined) [x[index], y[index]] = [x[near], y[near]];
  });
  return { x, y, variant, frame };
}

function firstFrame(
  { instances, gap, ringTracks, limits, maxSpanX, maxSpanY, symmetric, padMap, config }: PlacementProblem,
  aspect: number,
): Rect {
  const areaOf = (kind: string, gapTracks: number): number =>
    instances.reduce(
      (sum, instance) => sum + (instance.kind === kind ? instanceAreaTracks(instance, gapTracks) : 0),
      0,
    );
  // The rows of a pad map lie inside the frame, which the annealer widens by only a track at a time.
  const rowsArea = padMap && Math.max(maxSpanX, maxSpanY) === UNLIMITED ? areaOf('port', padMap.gap) : 0;
  const area = Math.max(areaOf('part', gap) / config.startFill, areaOf('part', gap) + rowsArea);
  const rim = 2 * ringTracks + 4;
  const widest = Math.min(maxSpanX, Math.max(Math.sqrt(area * aspect), area / Math.max(maxSpanY - rim, 1)) + rim);
  const spanX = Math.floor(widest);
  const spanY = Math.floor(Math.min(maxSpanY, area / Math.max(spanX - rim, 1) + rim));
  const pinned = instances.filter(isPinned).map((instance) => ({ x: instance.fixedX ?? 0, y: instance.fixedY ?? 0 }));
  const around = pinned.length > 0 ? grow(boundsOfPoints(pinned), 4 * ringTracks) : { x0: 0, y0: 0, x1: 0, y1: 0 };
  const span = (low: number, high: number, least: number, lowest: number, highest: number): [number, number] => {
    const length = Math.min(Math.max(least, pinned.length > 0 ? high - low : 0), highest - lowest);
    // A side that is free grows from the die's origin, so room is cheapest there.
    const wanted = lowest > -UNLIMITED && highest === UNLIMITED ? high - length : Math.floor((low + high - length) / 2);
    const from = Math.max(lowest, Math.min(highest - length, wanted));
    return [from, from + length];
  };
  const [x0, x1] = span(around.x0, around.x1, spanX, limits.x0, limits.x1);
  const [y0, y1] = span(around.y0, around.y1, spanY, limits.y0, limits.y1);
  const half = Math.min(Math.max(-y0, y1), Math.floor(maxSpanY / 2), limits.y1);
  return symmetric ? { x0, x1, y0: -half, y1: half } : { x0, x1, y0, y1 };
}

/** A side of the die that is fixed has only one frame. */
function aroundPads({ padMap, maxSpanX, maxSpanY }: PlacementProblem, frame: Rect): Rect {
  if (!padMap || (padMap.leastFrame.x0 > padMap.leastFrame.x1 && padMap.leastFrame.y0 > padMap.leastFrame.y1))
    return frame;
  const { x0, y0, x1, y1 } = padMap.leastFrame;
  return {
    ...(maxSpanX < UNLIMITED ? { x0, x1 } : { x0: Math.min(x0, frame.x0), x1: Math.max(x1, frame.x1) }),
    ...(maxSpanY < UNLIMITED ? { y0, y1 } : { y0: Math.min(y0, frame.y0), y1: Math.max(y1, frame.y1) }),
  };
}

/** Breadth first over the signal nets, from the first port. */
function signalOrder({ instances }: PlacementProblem): number[] {
  const order = new Set<number>();
  const roots = [...instances.keys()].sort(
    (a, b) => Number(instances[b].kind === 'port') - Number(instances[a].kind === 'port'),
  );
  for (const root of roots) {
    const reached = new Set(order.has(root) ? [] : [root]);
    for (const index of reached) {
      order.add(index);
      const nets = instances[index].nets.filter((net) => net !== GROUND);
      instances.forEach((other, candidate) => {
        if (other.nets.some((net) => nets.includes(net))) reached.add(candidate);
      });
    }
  }
  return [...order];
}
