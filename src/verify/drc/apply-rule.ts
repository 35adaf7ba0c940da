// What breaks one rule.
import { digitsApart, formatLength } from '../../base/format.js';
import { mergePolygons, subtract } from '../../geometry/booleans.js';
import { edgeBounds } from '../../geometry/edges.js';
import { edgeLength, type Region, regionArea, shapeOfRect } from '../../geometry/polygons.js';
import { arrayBounds, cellCount, cornerCells, distinctPairs, leastGap } from '../../geometry/rect-array.js';
import { RegionIndex } from '../../geometry/region-index.js';
import { boundsOfRects, type Rect } from '../../geometry/shapes.js';
import type { DerivedLayer } from '../../pdk/derived-layer.js';
import { innermost } from '../dies.js';
import { densityFindings } from './density.js';
import { enclosureFindings, facingFindings, SLACK_NM, spaceFindings, widthFindings } from './distances.js';
import { type Finding, forbidden } from './finding.js';
import type { Rule } from './rule-list.js';
import { type RuleLayers, RuleShapes, sortCells } from './rule-shapes.js';
import {
  angleFindings,
  areaFindings,
  type Cut,
  diagonalFindings,
  gridFindings,
  maxLengthFindings,
  maxWidthFindings,
  viaSizeFindings,
} from './shape-rules.js';

export function findingsOf(rule: Rule, layers: RuleLayers): Iterable<Finding> {
  const { check, limit, of, other } = rule;
  const { label } = of;
  const shapes = layers.get(of);
  if (shapes.isEmpty && check !== 'density') return [];
  const isPlain = rule.runNm === undefined && !rule.isDiagonal;
  switch (check) {
    case 'grid':
      return gridFindings(shapes.region.concat(shapes.arrays.flatMap(cornerCells).map(shapeOfRect)), limit, label);
    case 'angle':
      return angleFindings(shapes.region, label);
    case 'orthogonal':
    case 'minDiagonal':
      return diagonalFindings(shapes.region, check === 'orthogonal' ? Infinity : limit, label);
    case 'cut':
      return viaSizeFindings(shapes.region, rule.cut as Cut);
    case 'minWidth': {
      const { eachKind } = shapes;
      return isPlain
        ? widthFindings(eachKind, limit, label)
        : facingFindings(eachKind, new RegionIndex(eachKind), rule);
    }
    case 'maxWidth':
      return maxWidthFindings(shapes.eachKind, limit, label);
    case 'maxLength':
      return maxLengthFindings(shapes.eachKind, limit, label);
    case 'minArea':
    case 'maxArea':
      return areaFindings(shapes.eachKind, check === 'minArea' ? 'minimum' : 'maximum', limit, label);
    case 'maxTotalArea':
    case 'maxCount':
      return totalFindings(shapes, rule, layers);
    case 'forbidden':
      return forbidden(shapes.eachKind, (size) => `${size} ${rule.fault ?? `of ${label} is not allowed`}`);
    case 'density':
      return densityFindings(
        (window) => layers.areaIn(shapes, window),
        [...layers.dies.items],
        rule.density ?? {},
        label,
      );
    case 'dieEdge':
      return enclosedFindings(shapes, new RuleShapes([...layers.dies.items], [], layers.dies), rule, layers);
    case 'minSpace': {
      if (other) return separationFindings(shapes, layers.get(other), rule, layers);
      const near = nearItself(shapes, limit, layers);
      return isPlain ? spaceFindings(near, limit, label) : facingFindings([...near.items], near, rule);
    }
  }
  const others = layers.get(other as DerivedLayer);
  switch (check) {
    case 'minEnclosure':
      return rule.mayCross
        ? separationFindings(shapes, others, rule, layers)
        : enclosedFindings(shapes, others, rule, layers);
    case 'abutment':
      return abutmentFindings(shapes.region, others.index, rule);
    case 'minExit':
      return exitFindings(shapes, others, rule, layers);
    case 'minShare':
      return shareFindings(layers.flat(shapes), others, rule, layers);
  }
}

/**
 * The plain shapes of two layers, and enough cells of their arrays to show every way in which the two overlap or
 * come within a distance: each cell near an edge, one of each block that is covered, and each distinct pair.
 */
function nearEachOther(a: RuleShapes, b: RuleShapes, distanceNm: number, layers: RuleLayers): [Rect[], Rect[]] {
  const reachNm = Math.max(0, distanceNm - SLACK_NM);
  const beside = (shapes: RuleShapes, other: RuleShapes): Rect[] => {
    const { inside, atEdge } = sortCells(shapes.arrays, other.index, reachNm);
    return inside.concat(atEdge).map(({ first }) => first);
  };
  const cells: [Rect[], Rect[]] = [beside(a, b), a === b ? [] : beside(b, a)];
  for (const array of a.arrays) {
    for (const other of b.arrayIndex.near(arrayBounds(array), reachNm)) {
      if (other === array && leastGap(array) > reachNm) continue;
      for (const [mine, theirs] of distinctPairs(array, other, reachNm)) {
        layers.hold(8);
        cells[0].push(mine);
        cells[1].push(theirs);
      }
    }
  }
  return cells;
}

function withCells(shapes: RuleShapes, cells: Rect[]): RuleShapes {
  if (cells.length === 0) return new RuleShapes(shapes.region, [], shapes.index);
  const distinct = new Map(cells.map((cell) => [`${cell.x0} ${cell.y0}`, cell]));
  return new RuleShapes(shapes.region.concat([...distinct.values()].map(shapeOfRect)));
}

function nearItself(shapes: RuleShapes, distanceNm: number, layers: RuleLayers): RegionIndex {
  return withCells(shapes, nearEachOther(shapes, shapes, distanceNm, layers).flat()).index;
}

function* separationFindings(a: RuleShapes, b: RuleShapes, rule: Rule, layers: RuleLayers): Generator<Finding> {
  if (b.isEmpty) return;
  const cells = nearEachOther(a, b, rule.limit, layers);
  const [mine, theirs] = [withCells(a, cells[0]), withCells(b, cells[1])];
  if (!rule.mayCross) {
    const needed = rule.limit > 0 ? `; the minimum space is ${formatLength(rule.limit)}` : '';
    for (const { bounds } of layers.clip('and', mine, theirs).region)
      yield { box: bounds, measuredNm: 0, message: `${rule.of.label} overlaps ${rule.other?.label}${needed}` };
  }
  yield* facingFindings(mine.region, theirs.index, rule);
}

function enclosedFindings(inner: RuleShapes, outer: RuleShapes, rule: Rule, layers: RuleLayers): Iterable<Finding> {
  const names = { inner: rule.of.label, outer: rule.other?.label ?? 'the die', minNm: rule.limit };
  if (rule.limit === 0)
    return forbidden(
      layers.clip('not', inner, outer).eachKind,
      (size) => `${size} of ${names.inner} lies outside ${names.outer}`,
    );
  const around = layers.against(outer, inner);
  const { outside, atEdge } = sortCells(inner.arrays, around, rule.limit - SLACK_NM);
  return enclosureFindings(new RuleShapes(inner.region, outside.concat(atEdge)).eachKind, around, names);
}

function* abutmentFindings(films: Region, metal: RegionIndex, { of, other, limit }: Rule): Generator<Finding> {
  const message = `${of.label} abuts ${other?.label}; a contact must overlap by ${formatLength(limit)}`;
  for (const film of films) {
    for (const stretch of metal.abutments(film)) yield { box: edgeBounds(stretch), measuredNm: 0, message };
  }
}

/** Where metal comes out of a marker, the whole of that width must go straight on. */
function* exitFindings(metal: RuleShapes, marker: RuleShapes, rule: Rule, layers: RuleLayers): Generator<Finding> {
  const message = `${rule.of.label} must run straight out of ${rule.other?.label} for ${formatLength(rule.limit)}`;
  const markers = layers.against(marker, metal);
  for (const lead of layers.flat(layers.clip('not', metal, marker))) {
    const stretches = markers.abutments(lead).map((edge) => {
      const { from, to } = edge;
      const scale = rule.limit / edgeLength(edge);
      const [dx, dy] = [from.y - to.y, to.x - from.x].map((step) => Math.round(step * scale));
      return [from, to, { x: to.x + dx, y: to.y + dy }, { x: from.x + dx, y: from.y + dy }];
    });
    for (const { bounds } of subtract(mergePolygons(stretches), [lead])) yield { box: bounds, message };
  }
}

function* shareFindings(plates: Region, other: RuleShapes, rule: Rule, layers: RuleLayers): Generator<Finding> {
  for (const plate of plates) {
    const share = layers.areaIn(other, [plate]) / regionArea([plate]);
    if (share >= rule.limit) continue;
    const digits = digitsApart(share, rule.limit, 3);
    const [has, needs] = [share, rule.limit].map((fraction) => Number((100 * fraction).toPrecision(digits)));
    const message = `${rule.of.label} has ${has} % of ${rule.other?.label}; the minimum is ${needs} %`;
    yield { box: plate.bounds, message };
  }
}

/** For each die that holds no other, or for the whole cell if it has no outline. */
function* totalFindings(shapes: RuleShapes, { check, of, limit }: Rule, layers: RuleLayers): Generator<Finding> {
  const dies = innermost([...layers.dies.items]);
  const parts = dies.length === 0 ? [shapes] : dies.map((die) => layers.clip('and', shapes, new RuleShapes([die])));
  for (const part of parts.filter(({ isEmpty }) => !isEmpty)) {
    const box = boundsOfRects([...part.region.map(({ bounds }) => bounds), ...part.arrays.map(arrayBounds)]);
    if (check === 'maxCount') {
      const count = part.arrays.reduce((sum, array) => sum + cellCount(array), part.region.length);
      if (count > limit) yield { box, message: `The die has ${count} shapes of ${of.label}; the maximum is ${limit}` };
      continue;
    }
    const areaNm2 = layers.areaIn(part, [shapeOfRect(box)]);
    if (areaNm2 > limit)
      yield { box, message: `${of.label} covers ${areaNm2 / 1e6} µm² in all; the maximum is ${limit / 1e6} µm²` };
  }
}
