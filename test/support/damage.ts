import { randomBelow, seededRandom } from '../../src/base/random.js';
import { flatten } from '../../src/gds/flatten.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { readGds } from '../../src/gds/read.js';
import { writeGds } from '../../src/gds/write.js';
import { fracture, intersect, mergePolygons, mergeRects, subtract } from '../../src/geometry/booleans.js';
import { facingApproach, pointAlong } from '../../src/geometry/edges.js';
import { edgesOf } from '../../src/geometry/polygons.js';
import { grow, rectAround, rectCentre, rectCorners, rectHeight, rectWidth, snap } from '../../src/geometry/shapes.js';
import { layerNamed, viasBetween } from '../../src/pdk/pdk.js';
import { checkGds } from '../../src/verify/check.js';
import { klayoutVerdicts } from './klayout.js';

/** A flat copy of a die, and the edits that a slip of the hand might make to it. */
export class Victim {
  constructor(library, pdk, seed) {
    const { layers, texts } = flatten(library);
    this.pdk = pdk;
    this.random = seededRandom(seed);
    this.polygons = layers.flatMap(({ layer, datatype, polygons }) =>
      polygons.map((points) => ({ layer, datatype, points })),
    );
    this.bytes = () =>
      writeGds(libraryOf(library.name, [{ ...emptyCell(library.name), polygons: this.polygons, texts }]));
  }

  pick(choices) {
    return choices[randomBelow(this.random, choices.length)];
  }

  length(leastUm, mostUm) {
    return snap(1000 * leastUm * (mostUm / leastUm) ** this.random(), 2 * this.pdk.gridNm);
  }

  on(name) {
    const { gds } = layerNamed(this.pdk, name);
    return this.polygons.filter(({ layer, datatype }) => layer === gds.layer && datatype === gds.datatype);
  }

  region(name) {
    return mergePolygons(this.on(name).map(({ points }) => points));
  }

  someMetal() {
    const { coil, underpass, topPlate, film } = this.pdk.roles;
    return this.pick([coil, coil, coil, coil, underpass, underpass, topPlate, film || topPlate]);
  }

  onGrid({ x, y }) {
    return { x: snap(x, this.pdk.gridNm), y: snap(y, this.pdk.gridNm) };
  }

  placeOnEdge(name) {
    return this.onGrid(pointAlong(this.pick(edgesOf(this.region(name))), this.random()));
  }

  draw(name, rect) {
    this.polygons.push({ ...layerNamed(this.pdk, name).gds, points: rectCorners(rect) });
  }

  erase(name, rect) {
    const left = subtract(this.region(name), mergeRects([rect])).flatMap((shape) => fracture(shape));
    const old = new Set(this.on(name));
    const { gds } = layerNamed(this.pdk, name);
    this.polygons = [
      ...this.polygons.filter((polygon) => !old.has(polygon)),
      ...left.map((points) => ({ ...gds, points })),
    ];
  }
}

export const DAMAGES = {
  'add metal': (victim) => {
    const { x, y } = victim.placeOnEdge(victim.someMetal());
    const away = () => victim.pick([-1, 0, 1]) * victim.length(2, 60);
    victim.draw(
      victim.someMetal(),
      rectAround({ x: x + away(), y: y + away() }, victim.length(6, 120), victim.length(6, 120)),
    );
  },
  'cut metal': (victim) => {
    const layer = victim.someMetal();
    const sides = [victim.length(4, 40), victim.length(10, 200)];
    victim.erase(layer, rectAround(victim.placeOnEdge(layer), ...(victim.random() < 0.5 ? sides : sides.reverse())));
  },
  'shift metal': (victim) => {
    const polygon = victim.pick(victim.on(victim.someMetal()));
    const step = victim.pick([-1, 1]) * (victim.length(0.1, 40) + victim.pick([0, 0, 0, 0, 0, 1]));
    const axis = victim.pick(['x', 'y']);
    polygon.points = polygon.points.map((point) => ({ ...point, [axis]: point[axis] + step }));
  },
  'drop a via': (victim) => {
    const { name } = victim.pick(victim.pdk.layers.filter(({ kind }) => kind === 'via'));
    const via = layerNamed(victim.pdk, name);
    const cut = victim.pick(victim.region(name));
    const landing = intersect(
      intersect(victim.region(via.below), victim.region(via.above)),
      mergeRects([grow(cut.bounds, 80_000)]),
    );
    const whole = landing.find((shape) => intersect([shape], [cut]).length > 0);
    victim.erase(name, victim.random() < 0.3 ? cut.bounds : whole.bounds);
  },
  'bridge nets': (victim) => (victim.random() < 0.3 ? bridgeByVia(victim) : bridgeGap(victim)),
};

/** A strip of legal width across the gap to the nearest facing edge. */
function bridgeGap(victim) {
  const layer = victim.pick([victim.pdk.roles.coil, victim.pdk.roles.coil, victim.pdk.roles.underpass]);
  const edges = edgesOf(victim.region(layer));
  for (;;) {
    const edge = victim.pick(edges);
    const across = edge.from.y === edge.to.y ? rectWidth : rectHeight;
    const [gap] = edges
      .flatMap((other) => facingApproach(edge, other, -1) ?? [])
      .filter(
        ({ box, distance }) => across(box) >= 10_000 && across(box) + distance === rectWidth(box) + rectHeight(box),
      )
      .sort((a, b) => a.distance - b.distance);
    if (!gap) continue;
    const [along, span] = [victim.length(10, 30), snap(gap.distance + 4000, 2 * victim.pdk.gridNm)];
    const centre = victim.onGrid(rectCentre(gap.box));
    return victim.draw(layer, across === rectWidth ? rectAround(centre, along, span) : rectAround(centre, span, along));
  }
}

/** A via stack where the coil metal crosses the underpass metal. */
function bridgeByVia(victim) {
  const { underpass, coil, topPlate } = victim.pdk.roles;
  const crossings = subtract(intersect(victim.region(underpass), victim.region(coil)), victim.region(topPlate));
  const at = victim.onGrid(rectCentre(victim.pick(crossings).bounds));
  for (const via of viasBetween(victim.pdk, underpass, coil)) {
    victim.draw(via.name, rectAround(at, via.sizeNm));
    victim.draw(via.above, rectAround(at, via.sizeNm + 2 * via.enclosureNm));
  }
}

/** Damages a die once for each seed, and gives our verdict and KLayout's: the rules broken, and whether LVS matches. */
export function judgeDamages(gds, pdk, design, seeds) {
  const library = readGds(gds, 'sound.gds');
  const kinds = Object.keys(DAMAGES);
  const cases = seeds.map((seed) => {
    const victim = new Victim(library, pdk, seed);
    DAMAGES[kinds[seed % kinds.length]](victim);
    return { seed, kind: kinds[seed % kinds.length], gds: victim.bytes(), pdk, design };
  });
  const distinct = (rules) => [...new Set(rules.map((rule) => rule.split(' ').slice(0, 2).join(' ')))].sort();
  return klayoutVerdicts(cases).map((peer, index) => {
    const { seed, kind, gds: bytes } = cases[index];
    const verdict = checkGds(readGds(bytes, 'damaged.gds'), pdk, design);
    const ours = {
      rules: distinct(verdict.violations.map(({ layer, rule }) => `${layer} ${rule}`)),
      // The deck measures neither inductance nor stated dimensions, so it cannot fail a part for those.
      match: verdict.lvs.mismatches.every((mismatch) => ['unmeasured', 'dimension'].includes(mismatch.kind)),
    };
    return { seed, kind, bytes, verdict, ours, klayout: { rules: distinct(peer.rules), match: peer.match } };
  });
}
