import { formatLength, formatPlace } from '../../base/format.js';
import { type Design, GROUND_NET } from '../../design/design.js';
import { type PadRow, padRows } from '../../design/pad-rows.js';
import { GROUND_LABEL } from '../../gds/annotations.js';
import { OUTWARD, type Point, rectHeight, rectWidth, SIDES, type Side } from '../../geometry/shapes.js';
import { placePoint, unplacePoint, unplaceRect } from '../../geometry/transform.js';
import { type Mismatch, mismatchAt } from '../verdict.js';
import { isNear, snapSlackNm, wantedLabels, wantedPads } from './expectation.js';
import { drawnPads, type Pad, strayLabels, wiringBounds } from './pads.js';
import type { ExtractedDie } from './recognition.js';
import type { DieFrame } from './stated.js';

/** A pad counts as on a side while its centre is within this many openings of the outermost metal there. */
const SIDE_REACH = 1.5;

/** The faults in the pads of a die without a ground ring, for one way that the die may lie in its file. */
export function padMapFaults(die: ExtractedDie, design: Design, frame: DieFrame): Mismatch[] {
  const { pdk } = die.masks;
  const wanted = wantedPads(design, pdk);
  const pads = drawnPads(die);
  const spare = new Set(pads);
  const find = (label: string, at?: Point): Pad | undefined =>
    [...spare].find((pad) => pad.names.includes(label) && (!at || isNear(pad.at, at, frame.slackNm)));
  const faults = strayLabels(die, design);
  const fault = (kind: string, text: string, net: string, at: Point): number =>
    faults.push(mismatchAt(kind, text, [net], at));

  const rows = padRows(design);
  const isFreeGround = ({ pad, pads: [{ name }] }: PadRow): boolean => !pad && name === undefined;
  for (const row of rows.filter((it) => !isFreeGround(it))) {
    const [{ name, net, offset }, ...others] = row.pads;
    const stated = row.pad && placePoint(frame.placement, row.pad);
    const first = find(name ?? GROUND_LABEL, stated) ?? (name === undefined ? undefined : find(name));
    if (!first) {
      // A missing name is found with the nets.
      if (name === undefined)
        fault('pad', `The ground pad at ${formatPlace(row.pad as Point)} is missing`, net, stated as Point);
      continue;
    }
    spare.delete(first);
    const at = unplacePoint(frame.placement, first.at);
    const trials = rowDirections(row).map(({ side, along }) => {
      const placeOf = (pitches: number): Point => ({
        x: at.x + along.x * (pitches - offset) * wanted.pitchNm,
        y: at.y + along.y * (pitches - offset) * wanted.pitchNm,
      });
      const found = others.map((pad) =>
        find(pad.name ?? GROUND_LABEL, placePoint(frame.placement, placeOf(pad.offset))),
      );
      return { found, misplaced: placeFault(row, side, placeOf(0), die, frame, wanted.openingNm) };
    });
    const misses = ({ found, misplaced }: (typeof trials)[number]): number =>
      2 * found.filter((pad) => !pad).length + (misplaced ? 1 : 0);
    const [{ found, misplaced }] = trials.sort((a, b) => misses(a) - misses(b));
    for (const pad of found) if (pad) spare.delete(pad);
    if (misplaced) fault('port-place', `Pad ${name} ${misplaced}`, net, first.at);
    if (found.includes(undefined)) {
      const pitch = formatLength(wanted.pitchNm);
      fault('pad', `Pad ${name} is not in a ${patternText(row)} row of pitch ${pitch}`, net, first.at);
    }
  }

  // Where the design leaves their number open, more ground pads than a build draws do no harm.
  const least = rows.filter(isFreeGround).length;
  const most = least > 0 && !design.groundPads ? Infinity : least;
  const grounds = [...spare].filter(({ names }) => names.includes(GROUND_LABEL)).slice(0, most);
  for (const pad of grounds) spare.delete(pad);
  if (grounds.length < least)
    faults.push({
      kind: 'pad',
      message: `The die has ${grounds.length} of the design's ${least} ground pads`,
      nets: [GROUND_NET],
    });

  const labels = wantedLabels(design);
  for (const pad of pads) {
    const [name] = pad.names;
    const sidesNm = [rectWidth(pad.opening.bounds), rectHeight(pad.opening.bounds)];
    if (spare.has(pad)) {
      const what = name === undefined ? 'A pad opening with no label' : `A further pad ${name}`;
      if (pad.names.every((it) => labels.has(it)))
        faults.push(mismatchAt('extra-pad', `${what} is not in the design`, [], pad.at));
    } else if (sidesNm.some((sideNm) => Math.abs(sideNm - wanted.openingNm) > snapSlackNm(pdk))) {
      const style = `the design's ${design.pads.style} pads have ${formatLength(wanted.openingNm)}`;
      const text = `Pad ${name} has an opening of ${sidesNm.map(formatLength).join(' × ')}; ${style}`;
      faults.push(mismatchAt('pad', text, [], pad.at));
    }
  }
  return faults;
}

/** Each side that a row may be on, and the way in which its offsets then count. A pair may lie either way round. */
function rowDirections({ pads, side: stated }: PadRow): { side: Side; along: Point }[] {
  const signs = pads.filter(({ name }) => name !== undefined).length > 1 ? [1, -1] : [1];
  return (stated ? [stated] : SIDES).flatMap((side) =>
    signs.map((sign) => ({ side, along: { x: -sign * OUTWARD[side].y, y: sign * OUTWARD[side].x } })),
  );
}

/** `anchor` is in the design's coordinates. */
function placeFault(
  row: PadRow,
  side: Side,
  anchor: Point,
  die: ExtractedDie,
  { placement, slackNm }: DieFrame,
  openingNm: number,
): string | undefined {
  if (row.pad) {
    const text = `lies at ${formatPlace(anchor)} in its die; the design has it at ${formatPlace(row.pad)}`;
    return isNear(anchor, row.pad, slackNm) ? undefined : text;
  }
  if (!row.side && row.pads.length === 1) return undefined;
  const { x0, y0, x1, y1 } = unplaceRect(placement, wiringBounds(die));
  const gapsNm = { west: anchor.x - x0, east: x1 - anchor.x, south: anchor.y - y0, north: y1 - anchor.y };
  const [nearest] = SIDES.toSorted((a, b) => gapsNm[a] - gapsNm[b]);
  if (gapsNm[side] > Math.max(gapsNm[nearest], SIDE_REACH * openingNm))
    return row.side
      ? `is on the ${nearest} side; the design has it on the ${side}`
      : 'is in a row that faces into the die';
  const axis = OUTWARD[side].x === 0 ? 'x' : 'y';
  if (row.atNm === undefined || Math.abs(anchor[axis] - row.atNm) <= slackNm) return undefined;
  return `has ${axis} = ${formatLength(anchor[axis])}; the design has ${formatLength(row.atNm)}`;
}

function patternText({ pads }: PadRow): string {
  return pads
    .toSorted((a, b) => a.offset - b.offset)
    .map(({ name }) => (name === undefined ? 'G' : 'S'))
    .join('');
}
