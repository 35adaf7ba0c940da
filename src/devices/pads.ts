import { UnmetError } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { boundsOfRects, grow, type Point, rectAround, snap, snapUp } from '../geometry/shapes.js';
import { conductorsOf } from '../layout/conductors.js';
import type { Drawing, PlacedPort } from '../layout/layout.js';
import {
  backViaOf,
  hasBackGround,
  layerOfKind,
  metalNamed,
  metalsBetween,
  type PadRequest,
  type PadStyle,
  type Pdk,
  padSize,
  viasBetween,
  wireMetal,
} from '../pdk/pdk.js';
import { backViaLandingNm } from './back-via.js';
import { requireAtLeast, toMicrons } from './request.js';
import { viaStack } from './via-stack.js';
import { wiringRules } from './wiring-rules.js';

export function padStyle(pdk: Pdk, request: PadRequest): PadStyle {
  const { sizeNm, pitchNm } = padSize(request, pdk);
  const opening = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const size = snap(sizeNm, 2 * pdk.gridNm);
  const pitch = snap(pitchNm, 2 * pdk.gridNm);
  requireAtLeast('pad', size, opening.minWidthNm + 2 * opening.enclosureNm);
  if (pitch < size + padGapNm(pdk)) {
    throw new UnmetError(
      `pads of ${formatLength(size)} need a pitch of at least ${formatLength(size + padGapNm(pdk))}`,
    );
  }
  return { sizeNm: size, pitchNm: pitch };
}

/** The least gap between two pads, by the rules of their metal, of their openings and of a lead that joins them. */
export function padGapNm(pdk: Pdk): number {
  const opening = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const metals = metalsBetween(pdk, opening.metal, wireMetal(pdk));
  return Math.max(
    ...metals.map((name) => metalNamed(pdk, name).minSpaceNm),
    opening.minSpaceNm - 2 * opening.enclosureNm,
    pdk.finishing?.padLeadNm ?? 0,
  );
}

/** The layer, if any, that a pad needs on its way to the wires or the back metal but may not have under its opening. */
export function barredUnderPads(pdk: Pdk): string | undefined {
  const { metal, keepOut = [] } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const backVia = hasBackGround(pdk) ? backViaOf(pdk) : undefined;
  const vias = [metal, backVia?.above ?? metal].flatMap((from) => viasBetween(pdk, from, wireMetal(pdk)));
  const layers = [backVia?.name, ...vias.flatMap(({ name, below, above }) => [name, below, above])];
  return keepOut.find((layer) => layers.includes(layer));
}

/** The side of the square that a pad's vias take. */
export function padSeatNm(pdk: Pdk, sizeNm: number): number {
  return Math.max(sizeNm, hasBackGround(pdk) ? backViaLandingNm(pdk, wireMetal(pdk)) : 0);
}

/** From those vias to the pad's centre. */
export function padLeadNm(pdk: Pdk, sizeNm: number): number {
  if (barredUnderPads(pdk) === undefined) return 0;
  return snapUp((sizeNm + padSeatNm(pdk, sizeNm)) / 2 + wiringRules(pdk).spaceNm, pdk.gridNm);
}

/**
 * A signal pad and its ground pads, by their centres. On another metal than the wires', each stands on a via stack,
 * whose plates follow those of the pads, unless the process bars that.
 */
export function drawPads(
  pdk: Pdk,
  sizeNm: number,
  signalAt: Point,
  groundsAt: Point[],
): Pick<PlacedPort, 'signal' | 'grounds' | 'conductors' | 'openings'> {
  const opening = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const [layer, wire] = [opening.metal, wireMetal(pdk)];
  const [signal, ...grounds] = [signalAt, ...groundsAt].map((at) => ({ layer, at }));
  const plates = [signal, ...grounds].map(({ at }) => ({ layer, rect: rectAround(at, sizeNm) }));
  const stacked = layer === wire || barredUnderPads(pdk) ? [] : [signalAt, ...groundsAt];
  const feet = stacked.map((at) => ({ layer: wire, rect: rectAround(at, sizeNm) }));
  const vias = stacked.map((at) => viaStack(pdk, wire, layer, at, sizeNm, sizeNm));
  return {
    signal,
    grounds,
    conductors: conductorsOf({ plates: [...plates, ...feet], vias }),
    openings: plates.map(({ rect }) => ({ layer: opening.name, rect: grow(rect, -opening.enclosureNm) })),
  };
}

export function padsAlone(pdk: Pdk, style: PadStyle): Drawing {
  const origin = { x: 0, y: 0 };
  const groundsAt = [-style.pitchNm, style.pitchNm].map((y) => ({ x: 0, y }));
  const { signal, grounds, conductors, openings } = drawPads(pdk, style.sizeNm, origin, groundsAt);
  return {
    conductors,
    shapes: openings,
    terminals: [signal, ...grounds].map((tap) => ({ ...tap, name: tap === signal ? 'A' : 'G', sides: ['west'] })),
    bounds: boundsOfRects(conductors.plates.map((plate) => plate.rect)),
    nameAt: origin,
    dimensions: toMicrons({ width: style.sizeNm, pitch: style.pitchNm }),
  };
}
