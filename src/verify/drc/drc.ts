import { formatPlace } from '../../base/format.js';
import { intersect } from '../../geometry/booleans.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { rectCentre, rectGap, rectHeight, rectWidth } from '../../geometry/shapes.js';
import {
  type FilmLayer,
  type Layer,
  type MaskLayer,
  type MetalLayer,
  type OpeningLayer,
  viaEnclosureNm,
} from '../../pdk/pdk.js';
import type { DrawnCoil } from '../coils.js';
import type { Masks } from '../masks.js';
import { placeUm, type Violation } from '../verdict.js';
import { densityFindings } from './density.js';
import { capacitorChecks, contactFindings, foreignMetalChecks } from './device-rules.js';
import { enclosureFindings, spaceFindings, widthFindings } from './distances.js';
import { type Finding, forbidden, type RuleCheck } from './finding.js';
import { angleFindings, gridFindings, maxWidthFindings, minAreaFindings, viaSizeFindings } from './shape-rules.js';

/** For each rule on each layer. */
export const MAX_FINDINGS = 1000;

export function checkRules(masks: Masks, coils: DrawnCoil[]): { violations: Violation[]; warnings: string[] } {
  const dies = new RegionIndex(masks.outlines().dies);
  const checks = [
    outlineCheck(masks),
    ...masks.pdk.layers.flatMap((layer) => layerChecks(masks, layer, dies)),
    ...capacitorChecks(masks),
    ...foreignMetalChecks(masks, coils),
  ];
  const violations: Violation[] = [];
  const warnings: string[] = [];
  for (const { rule, layer, findings } of checks) {
    const found = firstOf(findings, MAX_FINDINGS + 1);
    if (found.length > MAX_FINDINGS)
      warnings.push(`The ${rule} check of ${layer} stopped after ${MAX_FINDINGS} faults.`);
    violations.push(
      ...mergeNeighbours(found.slice(0, MAX_FINDINGS)).map((finding) => violationOf(rule, layer, finding)),
    );
  }
  return { violations, warnings };
}

/** Beside a sound outline, a stray line is harmless: metal that has no outline round it breaks `die-edge`. */
function outlineCheck(masks: Masks): RuleCheck {
  const layer = masks.pdk.roles.outline;
  const { dies, unclosed } = masks.outlines();
  const message = `A line on ${layer} does not close, so the die has no edge to check against`;
  return {
    rule: 'outline',
    layer,
    findings: dies.length > 0 ? [] : unclosed.map(({ bounds }) => ({ box: bounds, message })),
  };
}

function layerChecks(masks: Masks, layer: Layer, dies: RegionIndex): RuleCheck[] {
  const { name } = layer;
  const region = masks.region(name);
  const check = (rule: string, findings: Iterable<Finding>): RuleCheck => ({ rule, layer: name, findings });
  const enclosedBy = (outer: string, minNm: number, inner = region): RuleCheck =>
    check('enclosure', enclosureFindings(inner, masks.index(outer), { inner: name, outer, minNm }));

  const checks = [
    check('grid', gridFindings(region, masks.pdk.gridNm, name)),
    check('angle', angleFindings(region, name)),
  ];
  if (layer.kind === 'marker') return checks;
  if (layer.minSpaceNm) checks.push(check('space', spaceFindings(masks.index(name), layer.minSpaceNm, name)));
  if (layer.kind === 'mask') return [...checks, ...sizeChecks(masks, layer, dies)];
  if (layer.kind === 'backVia')
    return [...checks, check('via-size', viaSizeFindings(region, layer)), enclosedBy(layer.above, layer.enclosureNm)];
  if (layer.kind === 'via') {
    const { below, above, stopsOn } = layer;
    const onPlate = new Set(stopsOn ? region.filter((cut) => masks.index(stopsOn).touching(cut).length > 0) : []);
    const enclosures = [
      enclosedBy(
        below,
        viaEnclosureNm(layer, below),
        region.filter((cut) => !onPlate.has(cut)),
      ),
      ...(stopsOn ? [enclosedBy(stopsOn, viaEnclosureNm(layer, stopsOn), [...onPlate])] : []),
      enclosedBy(above, viaEnclosureNm(layer, above)),
    ];
    return [...checks, check('via-size', viaSizeFindings(region, layer)), ...enclosures];
  }
  checks.push(...sizeChecks(masks, layer, dies));
  if (layer.kind === 'opening')
    return [...checks, enclosedBy(layer.metal, layer.enclosureNm), ...keepOutChecks(masks, layer)];
  if (layer.kind === 'film' && layer.contactOverlapNm > 0) checks.push(check('contact', contactFindings(masks, layer)));
  if (dies.items.length > 0) {
    const rule = { inner: name, outer: 'the die', minNm: masks.pdk.dieEdgeNm };
    checks.push(check('die-edge', enclosureFindings(region, dies, rule)));
  }
  return checks;
}

function keepOutChecks(masks: Masks, { name, keepOut = [] }: OpeningLayer): RuleCheck[] {
  return keepOut.map((layer) => ({
    rule: 'under-pad',
    layer,
    findings: forbidden(
      intersect(masks.region(layer), masks.region(name)),
      (size) => `${size} of ${layer} lies under an opening in ${name}`,
    ),
  }));
}

function sizeChecks(
  masks: Masks,
  layer: MetalLayer | FilmLayer | OpeningLayer | MaskLayer,
  dies: RegionIndex,
): RuleCheck[] {
  const { name, minWidthNm, minAreaNm2, maxWidthNm, density } = layer;
  return Object.entries({
    width: minWidthNm ? widthFindings(masks.region(name), minWidthNm, name) : [],
    'min-area': minAreaNm2 ? minAreaFindings(masks.region(name), minAreaNm2, name) : [],
    'max-width': maxWidthNm ? maxWidthFindings(masks.region(name), maxWidthNm, name) : [],
    density: density ? densityFindings(masks.index(name), [...dies.items], density, name) : [],
  }).map(([rule, findings]) => ({ rule, layer: name, findings }));
}

function firstOf(findings: Iterable<Finding>, count: number): Finding[] {
  const first: Finding[] = [];
  for (const finding of findings) if (first.push(finding) === count) break;
  return first;
}

/** One fault shows in several pairs of edges. Of those that touch, the least and then the longest speaks for all. */
function mergeNeighbours(findings: Finding[]): Finding[] {
  const extent = ({ box }: Finding): number => rectWidth(box) + rectHeight(box);
  const kept: Finding[] = [];
  for (const finding of findings.toSorted(
    (a, b) => (a.measuredNm ?? 0) - (b.measuredNm ?? 0) || extent(b) - extent(a),
  )) {
    const isTold = finding.measuredNm !== undefined && kept.some(({ box }) => rectGap(box, finding.box) <= 0);
    if (!isTold) kept.push(finding);
  }
  return kept;
}

function violationOf(rule: string, layer: string, { box, measuredNm, message }: Finding): Violation {
  return {
    rule,
    layer,
    atUm: placeUm(rectCentre(box)),
    message: `${message}, at ${formatPlace(rectCentre(box))}`,
    ...(measuredNm === undefined ? {} : { measuredUm: Math.round(measuredNm) / 1000 }),
    boxUm: [...placeUm({ x: box.x0, y: box.y0 }), ...placeUm({ x: box.x1, y: box.y1 })],
  };
}
