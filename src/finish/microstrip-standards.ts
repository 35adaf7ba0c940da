// The standards of a die whose ground is the back metal. The reference plane is the inner end of the feed, or of the pad.
import { GROUND_NET } from '../design/design.js';
import { backViaLandingNm, backViaPitchNm } from '../devices/back-via.js';
import type { DocumentWire } from '../document/document.js';
import type { FloorplanContext } from '../floorplan/context.js';
import type { DieRow } from '../floorplan/placed-die.js';
import { snapUp } from '../geometry/shapes.js';
import type { PadFrame } from '../padframe/pad-frame.js';
import { backViaAt } from '../padframe/pad-leads.js';
import { drawPadMap } from '../padframe/pad-map.js';

/** From the feed's inner end, which is the pad's centre if there is no feed. */
export function planeNm({ pads }: FloorplanContext, feedNm: number): number {
  return Math.max(0, pads.sizeNm / 2 - feedNm);
}

/** From there to the via of a short, which keeps its distance from those of the ground pads. */
function shortNm(context: FloorplanContext, feedNm: number): number {
  const { pdk, rules, pads } = context;
  const pitchNm = backViaPitchNm(pdk);
  const besideNm = planeNm(context, feedNm) + rules.spaceNm + backViaLandingNm(pdk, rules.topLayer) / 2;
  return Math.max(besideNm, pads.pitchNm < pitchNm ? pitchNm - feedNm : 0);
}

/** Between the inner ends of the two feeds. */
export function microstripSpanNm(context: FloorplanContext, feedNm: number): number {
  return snapUp(2 * shortNm(context, feedNm) + backViaPitchNm(context.pdk), context.rules.stepNm);
}

/** The context's two ports, facing each other. Those on ground are shorted by a via, and those on one net joined. */
export function drawMicrostripStandard(context: FloorplanContext, feedNm: number): PadFrame {
  const { design, pdk, pads, rules, padInsetNm } = context;
  const spanNm = microstripSpanNm(context, feedNm);
  const xs = [0, spanNm];
  const rows = design.ports.map(({ name }, index): DieRow => {
    const [at, ...grounds] = [0, -pads.pitchNm, pads.pitchNm].map((y) => ({ x: xs[index], y }));
    const signal = { name, net: name, at };
    return {
      side: index === 0 ? 'west' : 'east',
      pads: [signal, ...grounds.map((it) => ({ net: GROUND_NET, at: it }))],
    };
  });
  const die = { x0: -feedNm - padInsetNm, y0: 0, x1: spanNm + feedNm + padInsetNm, y1: 0 };
  const placed = { die, frameNm: die, originNm: { x: 0, y: 0 }, parts: [], ports: [], rows };
  const frame = drawPadMap({ ...context, hasMicrostripFeeds: true }, placed);

  const [{ net }, other] = design.ports;
  const line = (from: number, to: number, widthNm: number): DocumentWire => {
    const points = [from, to].map((x) => ({ x, y: 0 }));
    return { net, role: 'frame', layer: rules.topLayer, widthNm, points };
  };
  const ends = [shortNm(context, feedNm), spanNm - shortNm(context, feedNm)];
  const shorts = net === GROUND_NET ? ends.map((x) => backViaAt(pdk, { x, y: 0 }, 'frame')) : [];
  const stubs = shorts.map(({ at, widthNm }, index) => line(xs[index], at.x, Math.min(widthNm, rules.widestNm)));
  const thru = net === other.net && net !== GROUND_NET ? [line(0, spanNm, rules.wireNm)] : [];
  const onNet = <Item extends { net: string }>(item: Item): Item => ({
    ...item,
    net: design.ports.find(({ name }) => name === item.net)?.net ?? item.net,
  });
  return {
    ...frame,
    ports: frame.ports.map(onNet),
    wires: [...frame.wires.map(onNet), ...stubs, ...thru],
    vias: [...frame.vias.map(onNet), ...shorts],
  };
}
