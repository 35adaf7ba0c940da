import { GROUND_NET } from '../design/design.js';
import type { DocumentWire } from '../document/document.js';
import { microstripLine } from '../em/coplanar.js';
import type { FloorplanContext } from '../floorplan/context.js';
import { type DieRow, EDGE_OF } from '../floorplan/placed-die.js';
import { OUTWARD, type Rect, stepToward } from '../geometry/shapes.js';
import { type Feed, feedWarnings, sizeFeed } from './feed.js';

/** A row moved out to the die's edge, with a microstrip from where each of its signal pads was. */
export function withFeeds(
  context: FloorplanContext,
  die: Rect,
  row: DieRow,
): { row: DieRow; wires: DocumentWire[]; warnings: string[] } {
  const { design, pads, rules, padInsetNm } = context;
  const { side } = row;
  if (!side || !context.hasMicrostripFeeds) return { row, wires: [], warnings: [] };
  const lengthNm = Math.abs(die[EDGE_OF[side]] - row.pads[0].at[OUTWARD[side].x === 0 ? 'y' : 'x']) - padInsetNm;
  const feed = microstripFeed(context, row.pads.length > 2);
  const signals = lengthNm > 0 ? row.pads.filter(({ net }) => net !== GROUND_NET) : [];
  return {
    row: { ...row, pads: row.pads.map((pad) => ({ ...pad, at: stepToward(pad.at, side, lengthNm) })) },
    wires: signals.map(({ net, at }) => ({
      net,
      role: 'frame',
      layer: rules.topLayer,
      widthNm: feed.signalNm,
      points: [at, stepToward(at, side, lengthNm)],
      extensionsNm: [0, pads.sizeNm / 2],
    })),
    warnings: design.ports
      .filter(({ name }) => lengthNm > pads.sizeNm && signals.some((pad) => pad.name === name))
      .flatMap(({ name }) => feedWarnings(design, name, feed)),
  };
}

export function microstripFeed(context: FloorplanContext, isBetweenGrounds: boolean): Feed {
  const { pdk, pads, rules } = context;
  // Without a ground pad to either side, no more room is kept than the pad's own.
  const mostNm = isBetweenGrounds ? pads.pitchNm - rules.spaceNm : pads.sizeNm;
  return sizeFeed(context, {
    key: [mostNm],
    mostNm,
    firstNm: [0.5 * mostNm, 0.7 * mostNm],
    impedanceOhm: (signalNm, frequencyHz) => microstripLine(pdk, rules.topLayer, signalNm, frequencyHz).impedanceOhm,
  });
}
