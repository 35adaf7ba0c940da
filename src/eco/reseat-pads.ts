// A pad's vias, lead and microstrip feed follow it when it is moved.
import { GROUND_NET } from '../design/design.js';
import { padLeadNm } from '../devices/pads.js';
import { manhattan, type Point, SIDES, type Side, samePoint, stepToward } from '../geometry/shapes.js';
import { seatPad } from '../padframe/pad-leads.js';
import { nearestSide } from '../padframe/pad-map.js';
import { BACK_METAL, hasBackGround, type Pdk, padMetal } from '../pdk/pdk.js';
import type { Draft, DraftPad, DraftVia, DraftWire } from './draft.js';

/** Runs `move` on the pads as the wiring meets them, and then gives each its vias and lead again. */
export function reseatPads(draft: Draft, pdk: Pdk, move: (bare: Draft) => Draft): Draft {
  const padNm = draft.ports[0]?.padNm ?? 0;
  const leadNm = padLeadNm(pdk, padNm);
  if (leadNm === 0 && !hasBackGround(pdk)) return move(draft);
  const leads = draft.wires.filter(
    ({ role, layer, widthNm, points: [from, to] }) =>
      role === 'frame' && layer === padMetal(pdk) && widthNm === padNm && manhattan(from, to) === leadNm,
  );
  const seats = draft.vias.filter(
    ({ role, bottom, at }) =>
      role === 'frame' && (bottom === BACK_METAL || leads.some(({ points }) => samePoint(points[0], at))),
  );
  const sideAt = (end: number, at: Point): Side | undefined => {
    const lead = leads.find(({ points }) => samePoint(points[end], at));
    return lead && headingOf(lead);
  };
  const moved = move({
    ...withPadsAt(draft, ({ at }) => stepToward(at, sideAt(1, at) ?? nearestSide(draft.die, at), -leadNm)),
    wires: draft.wires.filter((wire) => !leads.includes(wire)),
    vias: draft.vias.filter((via) => !seats.includes(via)),
  });

  const [wires, vias]: [DraftWire[], DraftVia[]] = [[], []];
  const seated = withPadsAt(moved, ({ item, side, ...pad }) => {
    const seat = seatPad(pdk, pad, sideAt(0, pad.at) ?? side ?? nearestSide(draft.die, pad.at));
    const keptOrNew = <Entry extends DraftWire | DraftVia>(
      kept: Entry[],
      old: Entry[],
      entry: Entry,
      isSame: (other: Entry) => boolean,
    ): void => {
      if (!kept.some(isSame)) kept.push(old.find(isSame) ?? { ...entry, item, isNew: true });
    };
    for (const wire of seat.wires)
      keptOrNew<DraftWire>(wires, leads, wire, ({ points }) => samePoint(points[1], seat.at));
    for (const via of seat.vias)
      keptOrNew<DraftVia>(vias, seats, via, ({ at, bottom }) => samePoint(at, via.at) && bottom === via.bottom);
    return seat.at;
  });
  return {
    ...seated,
    wires: inOrderOf(draft.wires, [...(hasBackGround(pdk) ? followFeeds(moved) : moved.wires), ...wires]),
    vias: inOrderOf(draft.vias, [...moved.vias, ...vias]),
  };
}

type PadPlace = Omit<DraftPad, 'name'> & { side?: Side };

function withPadsAt(draft: Draft, placeOf: (pad: PadPlace) => Point): Draft {
  return {
    ...draft,
    ports: draft.ports.map((port) => ({
      ...port,
      at: placeOf(port),
      grounds: port.grounds.map((at) => {
        const isInRow = manhattan(at, port.at) > 0 && (at.x === port.at.x || at.y === port.at.y);
        return placeOf({ ...port, net: GROUND_NET, at, side: isInRow ? port.side : undefined });
      }),
    })),
    biasPads: draft.biasPads.map((pad) => ({ ...pad, at: placeOf(pad) })),
  };
}

function headingOf({ points: [from, to] }: DraftWire): Side | undefined {
  return SIDES.find((side) => samePoint(stepToward(from, side, manhattan(from, to)), to));
}

/** A feed that its pad has left goes after it, and keeps its inner end as far in as it was. With no room, it is dropped. */
function followFeeds({ wires, ports, biasPads, die }: Draft): DraftWire[] {
  const pads = [...ports, ...biasPads];
  const isFed = ({ at }: DraftPad): boolean =>
    wires.some(({ role, points }) => role === 'frame' && samePoint(points[1], at));
  return wires.flatMap((wire) => {
    const [from, to] = wire.points;
    if (wire.role !== 'frame' || pads.some(({ at }) => samePoint(at, to))) return [wire];
    const side = headingOf(wire);
    const pad = pads.find((each) => each.net === wire.net && !isFed(each) && nearestSide(die, each.at) === side);
    if (!pad) return [];
    const start = from.x === to.x ? { x: pad.at.x, y: from.y } : { x: from.x, y: pad.at.y };
    const feed = { ...wire, points: [start, pad.at], item: pad.item, isNew: true };
    return headingOf(feed) === side && !samePoint(start, pad.at) ? [feed] : [];
  });
}

/** What was there keeps its order, and what is new follows. */
function inOrderOf<Entry>(old: Entry[], entries: Entry[]): Entry[] {
  return [...old.filter((entry) => entries.includes(entry)), ...entries.filter((entry) => !old.includes(entry))];
}
