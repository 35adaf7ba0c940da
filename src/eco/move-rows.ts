import { formatPlace } from '../base/format.js';
import { type Design, GROUND_NET } from '../design/design.js';
import { hasGroundRing, padRows } from '../design/pad-rows.js';
import { padStyle } from '../devices/pads.js';
import { manhattan, OUTWARD, type Point, samePoint } from '../geometry/shapes.js';
import { hasBackGround, type Pdk } from '../pdk/pdk.js';
import type { Draft } from './draft.js';

/** On a die without a ring, takes the ground pads of a probe's row along with its one signal pad. */
export function moveRows(draft: Draft, design: Design, pdk: Pdk, notes: string[]): Draft {
  if ((hasGroundRing(design) && !hasBackGround(pdk)) || design.pads.style === 'bump') return draft;
  const { pitchNm } = padStyle(pdk, design.pads);
  const rows = padRows(design);
  const moves: { from: Point; to: Point }[] = [];
  const ports = draft.ports.map((port) => {
    const { name, at, side, grounds } = port;
    const pads = rows.find((row) => row.name === name)?.pads ?? [];
    const offsets = pads.filter(({ net }) => net === GROUND_NET).map(({ offset }) => offset);
    const isSeated = grounds.every(
      (ground) => manhattan(ground, at) === pitchNm && (ground.x === at.x || ground.y === at.y),
    );
    // Two ground pads that have come apart were moved themselves.
    const isIntact = grounds.length < 2 || manhattan(grounds[0], grounds[1]) === 2 * pitchNm;
    if (pads.length !== offsets.length + 1 || offsets.length !== grounds.length || isSeated || !isIntact) return port;
    const { x, y } = OUTWARD[side];
    moves.push(
      ...offsets.map((offset, index) => ({
        from: grounds[index],
        to: { x: at.x - y * offset * pitchNm, y: at.y + x * offset * pitchNm },
      })),
    );
    notes.push(`Moved the ground pad${grounds.length > 1 ? 's' : ''} of ${name} with its pad, to ${formatPlace(at)}.`);
    return { ...port, isNew: true };
  });
  const follow = (ground: Point): Point => moves.find(({ from }) => samePoint(from, ground))?.to ?? ground;
  return { ...draft, ports: ports.map((port) => ({ ...port, grounds: port.grounds.map(follow) })) };
}
