// Dummy fill: the thinnest that meets a layer's density over the die and in every window.
import { GROUND_NET } from '../design/design.js';
import { keepOut, wiringRules } from '../devices/wiring-rules.js';
import { intersect, mergeRects, subtract } from '../geometry/booleans.js';
import { ShapeIndex } from '../geometry/box-index.js';
import { groupBy } from '../geometry/groups.js';
import { regionArea, shapeOfRect } from '../geometry/polygons.js';
import {
  containsRect,
  grow,
  type Rect,
  rectArea,
  rectHeight,
  rectWidth,
  snapDown,
  snapUp,
} from '../geometry/shapes.js';
import { placeRect } from '../geometry/transform.js';
import type { LayerFill } from '../layout/finish.js';
import { type Layout, type MaskShape, padsOf } from '../layout/layout.js';
import { conductorRects, mergeShapes } from '../layout/rects.js';
import { fillClearances } from '../pdk/clearances.js';
import { companionName, type FillKeepOut, type FillRule, sealDepthNm } from '../pdk/finishing.js';
import { type Density, layerNamed, type Pdk, type ShapeRules } from '../pdk/pdk.js';
import { windowsOver } from '../verify/drc/density.js';
import { FillLattice, type FillPattern, FULL, NEVER } from './fill-lattice.js';
import { coilMarkerOf } from './markers.js';

/** The tiers of fill. Only a window that cannot meet its minimum otherwise takes any but the first. */
export const NEARNESS = [
  'outside its keep-outs',
  'at half its keep-outs',
  'at a quarter of its keep-outs',
  'right beside the circuit',
  'under lines',
  'under lines and coils',
] as const;
const KEEP_OUT_SHARES = [1, 0.5, 0.25];
/** The tier of the places that overlap each kind of thing. */
const TIER_OVER: Record<keyof FillKeepOut, number> = { lineNm: 4, coilNm: 5, partNm: NEVER, padNm: NEVER };

/** Fill aims this far above a minimum, so that a trimmed part does not take the die below it. */
export const DENSITY_RESERVE = 0.005;

/** A part may grow by this much on each side, as a share of its size and at most, before it displaces a filler. */
const TRIM_ROOM = { share: 0.05, leastNm: 2000, mostNm: 5000 };

/** For each part, by name, the rectangle from which its keep-out is measured. */
export type PartSites = Record<string, Rect>;

/** What fill has to avoid, and what counts towards density already. */
export interface FillSite {
  drawn: Map<string, MaskShape[]>;
  sensitive: Record<keyof FillKeepOut, Rect[]>;
  lettering: MaskShape[];
}

/** A part keeps its earlier site while it lies within it, so that a trim moves no filler. */
export function partSites({ parts }: Layout, pdk: Pdk, earlier: PartSites = {}): PartSites {
  const rules = wiringRules(pdk);
  return Object.fromEntries(
    parts.map(({ name, cell, placement }) => {
      const bounds = placeRect(placement, keepOut(rules, cell));
      const { share, leastNm, mostNm } = TRIM_ROOM;
      const roomNm = Math.min(mostNm, Math.max(leastNm, share * Math.max(rectWidth(bounds), rectHeight(bounds))));
      const site = grow(bounds, snapUp(roomNm, pdk.gridNm));
      const kept = Object.hasOwn(earlier, name) ? earlier[name] : undefined;
      const stays = kept && containsRect(kept, bounds) && containsRect(grow(site, 4 * roomNm), kept);
      return [name, stays ? kept : site];
    }),
  );
}

export function fillSite(layout: Layout, pdk: Pdk, drawn: MaskShape[], sites: PartSites): FillSite {
  const sitesOf = (isCoil: boolean): Rect[] =>
    layout.parts.filter((part) => Boolean(coilMarkerOf(part, pdk)) === isCoil).map(({ name }) => sites[name]);
  const lines = layout.wiring
    .filter(({ net }) => net !== GROUND_NET)
    .flatMap(({ conductors }) => conductorRects(pdk, { ...conductors, vias: [] }).map(({ rect }) => rect));
  return {
    drawn: groupBy(drawn, ({ layer }) => layer),
    sensitive: {
      coilNm: sitesOf(true),
      partNm: sitesOf(false),
      lineNm: lines,
      padNm: padsOf(layout).flatMap(({ conductors }) => conductors.plates.map(({ rect }) => rect)),
    },
    lettering: layout.lettering,
  };
}

/** The largest fillers at the least pitch. Those that lie across each other share one lattice. */
function fillPattern(rule: FillRule, { finishing, gridNm }: Pdk): FillPattern {
  const rules = finishing?.fill ?? [];
  const under = rules.find(({ layer }) => layer === rule.across?.layer) ?? rule;
  const over = rules.find(({ across }) => across?.layer === under.layer);
  const size = (lengthNm: number): number => snapDown(lengthNm, 2 * gridNm);
  const overhangNm = over?.across?.overhangNm ?? 0;
  const lower = {
    x: size(Math.min(under.maxSizeNm, (over?.maxSizeNm ?? Infinity) - 2 * overhangNm)),
    y: size(under.maxSizeNm),
  };
  const pitchNm = {
    x: snapUp(lower.x + Math.max(under.minSpaceNm, over ? 2 * overhangNm + over.minSpaceNm : 0), gridNm),
    y: snapUp(lower.y + under.minSpaceNm, gridNm),
  };
  if (rule === under) return { sizeNm: lower, pitchNm };
  const heightNm = size(Math.min(rule.maxSizeNm, lower.y - 2 * overhangNm, pitchNm.y - rule.minSpaceNm));
  return { sizeNm: { x: lower.x + 2 * overhangNm, y: heightNm }, pitchNm };
}

/** Every place of a layer's fillers, each with the level from which it may be filled. */
export function fillLattice(site: FillSite, die: Rect, rule: FillRule, pdk: Pdk): FillLattice {
  const toRingNm = Math.max(rule.maxSizeNm, ...rule.clearances.map(({ spaceNm }) => spaceNm));
  const insetNm = sealDepthNm(pdk) > 0 ? sealDepthNm(pdk) + toRingNm : pdk.dieEdgeNm;
  const lattice = new FillLattice(grow(die, -insetNm), fillPattern(rule, pdk), pdk.gridNm);
  for (const { layer, spaceNm } of fillClearances(pdk, rule)) {
    for (const { rect } of site.drawn.get(layer) ?? []) lattice.keepClear(grow(rect, spaceNm), NEVER);
  }
  // Letters could not be read among fillers of their own metal.
  for (const { layer, rect } of site.lettering) {
    if (layer === rule.layer) lattice.keepClear(grow(rect, 2 * Math.min(rectWidth(rect), rectHeight(rect))), NEVER);
  }
  const toCovers = rule.clearances.filter(({ layer }) => pdk.finishing?.coilCovers.includes(layer));
  for (const kind of Object.keys(TIER_OVER) as (keyof FillKeepOut)[]) {
    const distanceNm = rule.keepOut[kind];
    if (distanceNm === undefined && kind !== 'coilNm') continue;
    const leastNm = kind === 'coilNm' ? Math.max(0, ...toCovers.map(({ spaceNm }) => spaceNm)) : 0;
    for (const rect of site.sensitive[kind]) {
      for (const [tier, share] of KEEP_OUT_SHARES.entries())
        lattice.keepClear(grow(rect, share * (distanceNm ?? 0)), tier + 1);
      lattice.keepClear(grow(rect, leastNm), TIER_OVER[kind]);
    }
  }
  return lattice;
}

/** The least and greatest density of a layer over the die, and in its windows. */
export function densityLimits(pdk: Pdk, layer: string): Required<Density>[] {
  const { density, windowDensity } = layerNamed(pdk, layer) as Partial<ShapeRules>;
  return [density, windowDensity]
    .filter((limits) => limits !== undefined)
    .map(({ min = 0, max = 1, windowNm = Infinity, stepNm = Math.ceil(windowNm / 2) }) => ({
      min,
      max,
      windowNm,
      stepNm,
    }));
}

export interface PlannedFill extends LayerFill {
  /** Of drawing and fill, less slits. */
  density: number;
  /** The least and the greatest in any window, if the layer has a rule for them. */
  windows?: [number, number];
  /** Where it comes nearest to the circuit. */
  nearness: (typeof NEARNESS)[number];
}

export function planFill(site: FillSite, die: Rect, rule: FillRule, pdk: Pdk): PlannedFill {
  const { layer } = rule;
  const lattice = fillLattice(site, die, rule, pdk);
  const slits = mergeRects((site.drawn.get(companionName(layer, 'slit')) ?? []).map(({ rect }) => rect));
  const drawn = new ShapeIndex(subtract(mergeShapes(site.drawn.get(layer) ?? []), slits));
  const measured = (box: Rect): (() => number) => {
    const drawnArea = regionArea(intersect(drawn.near(box), [shapeOfRect(box)]));
    return () => (drawnArea + lattice.areaIn(box)) / rectArea(box);
  };
  const boxes = densityLimits(pdk, layer).flatMap(({ min, max, windowNm, stepNm }) =>
    windowsOver(die, windowNm, stepNm).map((box) => ({
      box,
      min,
      max,
      isDie: windowNm === Infinity,
      density: measured(box),
    })),
  );
  type Box = (typeof boxes)[number];
  // The reserve is not worth coming nearer to the circuit.
  const lacks = ({ min, max, density }: Box, level: number): boolean =>
    density() < (min > 0 && level < FULL ? Math.min(min + DENSITY_RESERVE, (min + max) / 2) : min);
  const [whole, windows] = [boxes.filter(({ isDie }) => isDie), boxes.filter(({ isDie }) => !isDie)];

  let thickest = 0;
  // The outline has room for the first tier, unless a saved die was edited.
  while (thickest < 2 * FULL && whole.some((box) => lacks(box, thickest))) lattice.setLevel(++thickest);
  /** Thickens each window as it needs, one level at a time so that neighbours share the work. Returns the miss. */
  const fillFrom = (base: number): number => {
    lattice.setLevel(base);
    let lacking = windows;
    for (let level = base; level < NEARNESS.length * FULL && lacking.length > 0; level++) {
      lacking = lacking.filter((box) => lacks(box, level));
      for (const { box } of lacking) lattice.raiseLevel(box, level + 1);
    }
    return boxes.reduce((sum, { min, max, density }) => sum + Math.max(0, min - density(), density() - max), 0);
  };
  // What crowded windows add may take the die past its maximum, unless the rest is thinner.
  let [base, miss] = [thickest, fillFrom(thickest)];
  while (miss > 0 && base > 0) {
    const thinner = fillFrom(base - 1);
    if (thinner >= miss) {
      fillFrom(base);
      break;
    }
    [base, miss] = [base - 1, thinner];
  }
  const inWindows = windows.map(({ density }) => density());
  return {
    layer,
    arrays: lattice.arrays(),
    density: measured(die)(),
    ...(inWindows.length > 0 && {
      windows: [inWindows.reduce((a, b) => Math.min(a, b)), inWindows.reduce((a, b) => Math.max(a, b))],
    }),
    nearness: NEARNESS[lattice.highestTier],
  };
}
