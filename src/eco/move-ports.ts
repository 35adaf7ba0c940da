import { formatLength, formatPlace } from '../base/format.js';
import { GROUND_NET } from '../design/design.js';
import type { WiringRules } from '../devices/wiring-rules.js';
import { EDGE_OF } from '../floorplan/placed-die.js';
import {
  boundsOfPoints,
  manhattan,
  OUTWARD,
  type Point,
  type Rect,
  rectBetween,
  rectCentre,
  SIDES,
  type Side,
  samePoint,
} from '../geometry/shapes.js';
import { type Placement, placePoint, unplacePoint } from '../geometry/transform.js';
import type { Draft, DraftPort, DraftVia, DraftWire } from './draft.js';
import { EditError } from './edit-error.js';

/** Where a ground-signal-ground port crosses the ring: its bridge with two vias, and its feed if it has one. */
interface Launch {
  side: Side;
  /** On the ring's centre-line. */
  at: Point;
  wires: DraftWire[];
  vias: DraftVia[];
  /** From the ring out to the pad's centre. */
  feedNm: number;
}

/** In a launch's own coordinates the ring runs along y through the origin, and the pads lie toward +x. */
function placementOf({ side, at }: Pick<Launch, 'side' | 'at'>): Placement {
  return { origin: at, mirrored: false, quarterTurns: SIDES.indexOf(side) as Placement['quarterTurns'] };
}

/** Takes the ground pads, bridge and feed of each port whose signal pad has left them along, and closes the ring. */
export function movePorts(draft: Draft, rules: WiringRules, notes: string[]): Draft {
  const launches = findLaunches(draft, rules);
  const isSeated = (port: DraftPort, launch: Launch): boolean =>
    samePoint(port.at, placePoint(placementOf(launch), { x: launch.feedNm, y: 0 }));
  const vacant = launches.filter((launch) => !draft.ports.some((port) => isSeated(port, launch)));
  const strays = draft.ports.filter(
    (port) => port.grounds.length === 2 && !launches.some((launch) => isSeated(port, launch)),
  );
  if (vacant.length === 0 || strays.length === 0) return draft;

  const ofLaunch = new Set(launches.flatMap(({ wires }) => wires));
  const rails = draft.wires.filter(
    (wire) => isGroundFrame(wire) && wire.layer === rules.topLayer && !ofLaunch.has(wire),
  );
  const railRect = boundsOfPoints(rails.flatMap(({ points }) => points));
  const railEnd = railEndOf(rails, launches);
  const replaced = new Map<object, DraftWire | DraftVia | DraftPort>();
  const moved = new Map<Launch, Launch>();
  for (const port of strays) {
    const wasAt = rectCentre(rectBetween(port.grounds[0], port.grounds[1]));
    const [launch] = vacant
      .filter((other) => !moved.has(other))
      .sort((a, b) => manhattan(a.at, wasAt) - manhattan(b.at, wasAt));
    if (!launch) continue;
    const pitchNm = manhattan(port.grounds[0], port.grounds[1]) / 2;
    const seat = seatFor(port, launch, railRect, railEnd.x, pitchNm);
    const [from, to] = [placementOf(launch), placementOf(seat)];
    const carry = (point: Point): Point => {
      const { x, y } = unplacePoint(from, point);
      return placePoint(to, { x: launch.feedNm > 0 && x === launch.feedNm ? seat.feedNm : x, y });
    };
    const turned = (from.quarterTurns - to.quarterTurns) % 2 !== 0;
    const carried = { item: port.item, isNew: true };
    for (const wire of launch.wires) replaced.set(wire, { ...wire, ...carried, points: wire.points.map(carry) });
    for (const via of launch.vias) {
      const size = turned ? { widthNm: via.heightNm, heightNm: via.widthNm } : {};
      replaced.set(via, { ...via, ...carried, ...size, at: carry(via.at) });
    }
    const grounds = [-pitchNm, pitchNm].map((y) => placePoint(to, { x: seat.feedNm, y }));
    replaced.set(port, { ...port, side: seat.side, grounds, isNew: true });
    moved.set(launch, { ...launch, ...seat });
    notes.push(
      `Moved the ground pads and the bridge${launch.feedNm > 0 ? ' and feed' : ''} of ${port.name} with its pad, to ${formatPlace(port.at)}.`,
    );
  }
  const current = <Entry extends object>(entries: Entry[]): Entry[] =>
    entries.map((entry) => (replaced.get(entry) as Entry) ?? entry);
  const seats = launches.map((launch) => moved.get(launch) ?? launch);
  const ring = railRuns(seats, railRect, railEnd).map(
    (points): DraftWire =>
      rails.find(
        (rail) =>
          rail.points.length === points.length && rail.points.every((point, index) => samePoint(point, points[index])),
      ) ?? {
        ...rails[0],
        item: undefined,
        points,
      },
  );
  return {
    ...draft,
    ports: current(draft.ports),
    wires: [...ring, ...current(draft.wires.filter((wire) => !rails.includes(wire)))],
    vias: current(draft.vias),
  };
}

function isGroundFrame({ role, net }: DraftWire | DraftVia): boolean {
  return role === 'frame' && net === GROUND_NET;
}

function findLaunches({ wires, vias, ports, die }: Draft, rules: WiringRules): Launch[] {
  const reachNm = Math.max(
    0,
    ...ports.map(({ grounds, padNm }) => (grounds.length === 2 ? (manhattan(grounds[0], grounds[1]) + padNm) / 2 : 0)),
  );
  const frame = wires.filter(({ role }) => role === 'frame');
  const ringCentre = rectCentre(frame.length > 0 ? boundsOfPoints(frame.flatMap(({ points }) => points)) : die);
  return frame
    .filter((wire) => isGroundFrame(wire) && wire.layer === rules.lowLayer)
    .flatMap((bridge): Launch[] => {
      const ends = [bridge.points[0], bridge.points[bridge.points.length - 1]];
      const own = vias.filter((via) => isGroundFrame(via) && ends.some((end) => samePoint(end, via.at)));
      if (own.length !== 2) return [];
      const at = rectCentre(rectBetween(ends[0], ends[1]));
      const across = ends[0].x === ends[1].x ? 'x' : 'y';
      const rail = boundsOfPoints(frame.filter(({ points }) => points.length > 2).flatMap(({ points }) => points));
      const middle = Number.isFinite(rail.x0) ? rectCentre(rail) : ringCentre;
      const side = SIDES.find((one) => OUTWARD[one][across] === (at[across] > middle[across] ? 1 : -1)) as Side;
      const local = ({ points }: DraftWire): Point[] =>
        points.map((point) => unplacePoint(placementOf({ side, at }), point));
      const innermostNm = Math.min(...local(bridge).map(({ x }) => x));
      const members = frame.filter((wire) =>
        local(wire).every(({ x, y }) => x >= innermostNm && Math.abs(y) <= reachNm),
      );
      const feed = members.filter(({ net }) => net !== GROUND_NET).flatMap(local);
      return [{ side, at, wires: members, vias: own, feedNm: Math.max(0, ...feed.map(({ x }) => x)) }];
    });
}

/** Where a rail starts, in a launch's own coordinates. It is the same at every launch. */
function railEndOf(rails: DraftWire[], launches: Launch[]): Point {
  const ends = launches.flatMap((launch) => rails.map(({ points }) => unplacePoint(placementOf(launch), points[0])));
  const [{ x, y }] = ends.sort((a, b) => Math.abs(a.x) + Math.abs(a.y) - Math.abs(b.x) - Math.abs(b.y));
  return { x, y: Math.abs(y) };
}

function seatFor(
  { name, at, padNm, item }: DraftPort,
  launch: Launch,
  rail: Rect,
  railOffsetNm: number,
  pitchNm: number,
): Pick<Launch, 'side' | 'at' | 'feedNm'> {
  const seats = SIDES.map((side) => {
    const [across, along] = OUTWARD[side].x === 0 ? (['y', 'x'] as const) : (['x', 'y'] as const);
    const sign = OUTWARD[side][across];
    const lineNm = rail[EDGE_OF[side]] - sign * railOffsetNm;
    const [leastNm, mostNm] = [rail[`${along}0`] + railOffsetNm + pitchNm, rail[`${along}1`] - railOffsetNm - pitchNm];
    const feedNm = sign * (at[across] - lineNm);
    const lineMissNm =
      launch.feedNm > 0 ? Math.max(0, Math.min(launch.feedNm, 1.5 * padNm) - feedNm) : Math.abs(feedNm);
    const missNm = lineMissNm + Math.max(0, leastNm - at[along], at[along] - mostNm);
    const padLine = `${across} = ${formatLength(lineNm + sign * launch.feedNm)}`;
    const range = `${along} from ${leastNm / 1000} to ${formatLength(mostNm)}`;
    return {
      side,
      at: { ...at, [across]: lineNm },
      feedNm,
      missNm,
      advice: `on the ${side} side it may lie at ${padLine}, ${range}`,
    };
  });
  const [{ missNm, advice, ...seat }] = seats.sort((a, b) => a.missNm - b.missNm);
  if (missNm > 0)
    throw new EditError(`the pad of ${name} at ${formatPlace(at)} does not fit the ground ring: ${advice}`, [item]);
  return seat;
}

/** Counter-clockwise from each launch to the next. */
function railRuns(launches: Launch[], { x0, y0, x1, y1 }: Rect, end: Point): Point[][] {
  const corners = [
    { x: x1, y: y1 },
    { x: x0, y: y1 },
    { x: x0, y: y0 },
    { x: x1, y: y0 },
  ];
  const runs: Point[][] = [[]];
  for (const [index, side] of SIDES.entries()) {
    const onSide = launches.filter((launch) => launch.side === side);
    for (const launch of onSide.sort((a, b) => manhattan(b.at, corners[index]) - manhattan(a.at, corners[index]))) {
      runs[runs.length - 1].push(placePoint(placementOf(launch), { x: end.x, y: -end.y }));
      runs.push([placePoint(placementOf(launch), end)]);
    }
    runs[runs.length - 1].push(corners[index]);
  }
  const [first, ...rest] = runs;
  rest[rest.length - 1].push(...first);
  return rest.map((points) => points.filter((point, index) => index === 0 || !samePoint(point, points[index - 1])));
}
