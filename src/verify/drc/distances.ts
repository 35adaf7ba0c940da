import { formatLength } from '../../base/format.js';
import { type Approach, approach, edgeBounds, facingApproach, isAxial } from '../../geometry/edges.js';
import {
  type Edge,
  edgeLength,
  edgesOf,
  isOnBoundary,
  isPlainRect,
  type Region,
  type Shape,
  shapeContains,
} from '../../geometry/polygons.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { rectCentre, rectGap } from '../../geometry/shapes.js';
import { type Finding, findingAt, shorterSide } from './finding.js';
import type { Rule } from './rule-list.js';

/** Distances between slanted edges are not exact; one this near to its limit meets it. */
export const SLACK_NM = 1e-4;

/** At a jog, two edges can face each other across a slot. That is no width, as one across metal is no space. */
export function* widthFindings(region: Region, minNm: number, subject: string): Generator<Finding> {
  for (const shape of region) {
    if (isPlainRect(shape) && shorterSide(shape) >= minNm) continue;
    for (const found of facingPairs([shape], minNm, 1)) {
      if (found.axial && !shapeContains(shape, rectCentre(found.box))) continue;
      yield findingAt(
        found,
        `${subject} is ${formatLength(found.distance)} wide; the minimum is ${formatLength(minNm)}`,
      );
    }
  }
}

export function* spaceFindings(index: RegionIndex, minNm: number, layer: string): Generator<Finding> {
  const suspects = index.items.filter(
    (shape) => !isPlainRect(shape) || index.near(shape.bounds, minNm - SLACK_NM).length > 1,
  );
  for (const found of facingPairs(suspects, minNm, -1)) {
    const between = found.axial && index.at(rectCentre(found.box));
    if (between && !isOnBoundary(between, rectCentre(found.box))) continue;
    const gap = `${found.sameShape ? 'notch' : 'gap'} of ${formatLength(found.distance)}`;
    yield findingAt(found, `${layer} has a ${gap}; the minimum space is ${formatLength(minNm)}`);
  }
}

function* facingPairs(
  shapes: Region,
  limitNm: number,
  side: 1 | -1,
): Generator<Approach & { sameShape: boolean; axial: boolean }> {
  const { edges } = new RegionIndex(shapes);
  for (let position = 0; position < edges.items.length; position++) {
    const edge = edges.items[position];
    for (const otherPosition of edges.indicesNear(edgeBounds(edge), limitNm - SLACK_NM)) {
      if (otherPosition <= position) continue;
      const other = edges.items[otherPosition];
      const found = facingApproach(edge, other, side);
      if (found && found.distance < limitNm - SLACK_NM)
        yield { ...found, sameShape: edge.shape === other.shape, axial: isAxial(edge) && isAxial(other) };
    }
  }
}

/** Edge against edge, whatever lies between them: for two layers, and for rules on long or slanted edges. */
export function* facingFindings(region: Region, others: RegionIndex, rule: Rule): Generator<Finding> {
  const { check, runNm, isDiagonal } = rule;
  const reachNm = rule.limit - SLACK_NM;
  for (const shape of region) {
    if (others.indicesNear(shape.bounds, reachNm).length === 0) continue;
    for (const edge of edgesOf([shape])) {
      if (check === 'minWidth' && isDiagonal && isAxial(edge)) continue;
      // An enclosing edge runs the same way as the one that it encloses.
      const own = check === 'minEnclosure' ? { from: edge.to, to: edge.from } : edge;
      for (const other of others.edges.near(edgeBounds(edge), reachNm)) {
        if (isDiagonal && isAxial(other) && (check === 'minWidth' || isAxial(edge))) continue;
        const found = facingApproach(own, other, check === 'minSpace' ? -1 : 1);
        if (!found || found.distance >= reachNm) continue;
        if (runNm !== undefined && Math.max(runAlong(edge, other), runAlong(other, edge)) <= runNm + SLACK_NM) continue;
        yield findingAt(found, describeFacing(rule, formatLength(found.distance)));
      }
    }
  }
}

/** The length of the shadow that `other` casts on `edge`. */
function runAlong(edge: Edge, other: Edge): number {
  const { from, to } = edge;
  const length = edgeLength(edge);
  const [start, end] = [other.from, other.to]
    .map(({ x, y }) => ((x - from.x) * (to.x - from.x) + (y - from.y) * (to.y - from.y)) / length)
    .map((along) => Math.min(Math.max(along, 0), length));
  return Math.abs(end - start);
}

function describeFacing({ check, of, other = of, limit, runNm, isDiagonal }: Rule, distance: string): string {
  const where = `${isDiagonal ? ' at 45°' : ''}${runNm === undefined ? '' : ` for more than ${formatLength(runNm)}`}`;
  const least = formatLength(limit);
  if (check === 'minWidth') return `${of.label} is ${distance} wide${where}; the minimum is ${least}`;
  if (check === 'minSpace')
    return `${of.label} is ${distance} from ${other.label}${where}; the minimum space is ${least}`;
  return `${other.label} reaches ${distance} past ${of.label}; the minimum is ${least}`;
}

interface Enclosure {
  inner: string;
  outer: string;
  minNm: number;
}

export function* enclosureFindings(inner: Region, outer: RegionIndex, rule: Enclosure): Generator<Finding> {
  const needed = `it must lie ${formatLength(rule.minNm)} inside`;
  for (const shape of inner) {
    if (!outer.at(shape.outline[0])) {
      yield { box: shape.bounds, measuredNm: 0, message: `${rule.inner} reaches outside ${rule.outer}; ${needed}` };
      continue;
    }
    for (const found of nearBoundary(shape, outer, rule.minNm)) {
      yield findingAt(
        found,
        `${rule.inner} is ${formatLength(found.distance)} from the edge of ${rule.outer}; ${needed}`,
      );
    }
  }
}

function* nearBoundary(shape: Shape, outer: RegionIndex, limitNm: number): Generator<Approach> {
  const reach = limitNm - SLACK_NM;
  const boundaries = outer.edges.near(shape.bounds, Math.max(reach, 0));
  const edges = boundaries.length > 0 ? edgesOf([shape]) : [];
  for (const boundary of boundaries) {
    const box = edgeBounds(boundary);
    if (shapeContains(shape, boundary.from) && shapeContains(shape, boundary.to)) {
      yield { distance: 0, box };
      continue;
    }
    for (const edge of edges) {
      const found = rectGap(edgeBounds(edge), box) < reach ? approach(edge, boundary) : undefined;
      if (found && found.distance < reach) yield found;
    }
  }
}
