import { type Design, GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import type { Device, Structure } from '../devices/device.js';
import { DEVICES } from '../devices/registry.js';
import { wiringRules } from '../devices/wiring-rules.js';
import { GROUND_LABEL } from '../gds/annotations.js';
import { mergedArea } from '../geometry/booleans.js';
import { boundsOfRects, type Rect, rectArea, rectCentre, rectHeight, rectWidth } from '../geometry/shapes.js';
import { type Conductors, joinConductors } from '../layout/conductors.js';
import { type Layout, type PlacedPad, type PlacedPart, padsOf } from '../layout/layout.js';
import { conductorRects } from '../layout/rects.js';
import { finishingLayers } from '../pdk/finishing.js';
import type { Pdk } from '../pdk/pdk.js';
import { isClean, placeUm, type Verdict } from '../verify/verdict.js';
import type { ComponentReport, LayerArea, PadReport, Report } from './report.js';
import { partBounds } from './scene.js';
import { grossDiesPerWafer } from './wafer.js';

const LIGHT_MM_PER_S = 299_792_458e3;
const MM2_PER_NM2 = 1e-12;

/** The report of a drawn and checked die. `layers` are the areas measured in its GDSII file. */
export function draftReport(
  design: Design,
  pdk: Pdk,
  layout: Layout,
  checks: Verdict,
  layers: { layer: number; datatype: number; areaUm2: number }[],
): Report {
  const areaMm2 = rectArea(layout.die) / 1e12;
  const wavelengthMm = LIGHT_MM_PER_S / Math.max(...design.frequenciesHz);
  const { widthNm, heightNm } = design.die;
  const breakdownMm2 = breakdown(design, pdk, layout);
  return {
    name: design.name,
    stage: 'draft',
    status: isClean(checks) ? 'ok' : 'failed-checks',
    pdk: {
      name: pdk.name,
      assumedFigures: pdk.figures.filter((figure) => figure.source === 'assumed').length,
      figures: pdk.figures.length,
    },
    frequenciesHz: design.frequenciesHz,
    die: {
      widthMm: rectWidth(layout.die) / 1e6,
      heightMm: rectHeight(layout.die) / 1e6,
      areaMm2,
      areaLambda2: areaMm2 / wavelengthMm ** 2,
      budgetMm2: widthNm && heightNm && (widthNm * heightNm) / 1e12,
      grossPerWafer: pdk.wafer && grossDiesPerWafer(pdk.wafer, layout.die),
    },
    area: {
      coreMm2: rectArea(layout.core) / 1e12,
      spareMm2: widthNm && heightNm && spareNm2(pdk, layout) / 1e12,
      utilisation: (breakdownMm2.coils + breakdownMm2.capacitors + breakdownMm2.resistors) / areaMm2,
      breakdownMm2,
      layers: [
        ...pdk.layers,
        ...finishingLayers(pdk).filter(({ purpose }) => purpose === 'fill' || purpose === 'slit'),
      ].flatMap(({ name, gds }): LayerArea[] => {
        const { areaUm2 = 0 } =
          layers.find(({ layer, datatype }) => layer === gds.layer && datatype === gds.datatype) ?? {};
        return areaUm2 > 0 ? [{ name, ...gds, areaUm2, density: areaUm2 / (areaMm2 * 1e6) }] : [];
      }),
    },
    components: layout.parts.map((part, index) =>
      componentReport(part, deviceOf(design, part.cell), design.components[index].nets),
    ),
    ports: layout.ports.map((port) => padReports(port)[0]),
    pads: padsOf(layout).flatMap(padReports),
    checks,
    goals: [],
    balance: [],
    warnings: [...(checks.warnings ?? [])],
  };
}

function componentReport(part: PlacedPart, { type, figures }: Device, nets: string[]): ComponentReport {
  const { name, cell, nominal, target, placement } = part;
  const footprint = partBounds(part);
  return {
    name,
    type,
    ...(!DEVICES.types.includes(type) && { figures }),
    nets,
    nominal,
    target: target ?? cell.achieved,
    achieved: cell.achieved,
    q: cell.q,
    dimensions: cell.dimensions,
    ...(cell.kind && { kind: cell.kind }),
    atUm: placeUm(placement.origin),
    rotateDeg: 90 * placement.quarterTurns,
    mirror: placement.mirrored,
    footprint: {
      widthUm: rectWidth(footprint) / 1000,
      heightUm: rectHeight(footprint) / 1000,
      areaUm2: rectArea(footprint) / 1e6,
    },
  };
}

/** The named pad, then the ground pads that are drawn with it. */
function padReports({ name, net, conductors, openings }: PlacedPad): PadReport[] {
  const sizeUm = (rect: Rect): [number, number] => [rectWidth(rect) / 1000, rectHeight(rect) / 1000];
  return conductors.plates.slice(0, openings.length).map(({ rect }, index) => ({
    ...(index === 0 ? { name, net } : { name: GROUND_LABEL, net: GROUND_NET }),
    padUm: placeUm(rectCentre(rect)),
    sizeUm: sizeUm(rect),
    openingUm: sizeUm(openings[index].rect),
  }));
}

/** Each share counts only what the shares before it left uncovered. */
function spareNm2(pdk: Pdk, { die, core, ports }: Layout): number {
  const { laneNm, spaceNm } = wiringRules(pdk);
  const rows = ports.map(({ conductors }) => boundsOfRects(conductors.plates.map(({ rect }) => rect)));
  const padNm = rectWidth(ports[0].conductors.plates[0].rect);
  const [widthNm, heightNm] = [rectWidth, rectHeight].map((sideOf) => {
    const neededNm = Math.max(sideOf(core) + 2 * (laneNm + 2 * spaceNm + padNm), ...rows.map(sideOf));
    return Math.min(neededNm + 2 * pdk.dieEdgeNm, sideOf(die));
  });
  return rectArea(die) - widthNm * heightNm;
}

function breakdown(design: Design, pdk: Pdk, layout: Layout): Report['area']['breakdownMm2'] {
  const covered: Rect[] = [];
  let coveredNm2 = 0;
  const cover = (rects: Rect[]): number => {
    const beforeNm2 = coveredNm2;
    for (const rect of rects) covered.push(rect);
    coveredNm2 = mergedArea(covered);
    return (coveredNm2 - beforeNm2) * MM2_PER_NM2;
  };
  const parts = (structure: Structure): Rect[] =>
    layout.parts.filter((part) => deviceOf(design, part.cell).structure === structure).map(partBounds);
  const metal = (items: { conductors: Conductors }[]): Rect[] =>
    conductorRects(pdk, { ...joinConductors(items.map((item) => item.conductors)), vias: [] }).map(
      (shape) => shape.rect,
    );
  return {
    coils: cover(parts('winding')),
    capacitors: cover(parts('plates')),
    resistors: cover(parts('film')),
    pads: cover(metal(padsOf(layout))),
    wiring: cover(metal(layout.wiring)),
    free: cover([layout.die]),
  };
}
