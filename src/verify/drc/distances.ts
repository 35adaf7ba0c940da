import { formatLength } from '../../base/format.js';
import { type Approach, approach, edgeBounds, facingApproach, isAxial } from '../../geometry/edges.js';
import { edgesOf, isOnBoundary, isPlainRect, type Region, type Shape, shapeContains } from '../../geometry/polygons.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { rectCentre, rectGap } from '../../geometry/shapes.js';
import { type Finding, findingAt, shorterSide } from './finding.js';

/** Distances between slanted edges are not exact; one this near to its limit meets it. */
const SLACK_NM = 1e-4;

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

export interface Enclosure {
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
