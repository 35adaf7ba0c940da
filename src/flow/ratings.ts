// Holds a drawn die to the current, voltage and heat limits of its process.
import { evenFrequencies, goalFrequencies, mergeFrequencies } from '../circuit/frequencies.js';
import { isDriven, rms, schematicStress, stressOf, worstSizes } from '../circuit/stress.js';
import { type Design, padSites } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import { conductorRatings, type Stress, useOf, viaRating, wireRating } from '../devices/ratings.js';
import { UM_PER_NM } from '../em/constants.js';
import { extractDie } from '../em/extract-die.js';
import type { Currents } from '../em/solve/currents.js';
import { solveDirect } from '../em/solve/direct-current.js';
import { contactDifference } from '../em/solve/network.js';
import { groupBy } from '../geometry/groups.js';
import { containsPoint, containsRect, grow, type Point, rectCentre } from '../geometry/shapes.js';
import { placeConductors } from '../layout/conductors.js';
import { type Layout, type PlacedPart, padsOf } from '../layout/layout.js';
import { scale, subtract, weightedSum } from '../numeric/complex.js';
import { entry } from '../numeric/complex-matrix.js';
import { tuningPorts } from '../optimise/surrogate.js';
import { backViaOf, type Pdk } from '../pdk/pdk.js';
import { describeExcess, type RatingReport } from '../report/ratings.js';
import type { Report } from '../report/report.js';
import { dieShapes, partBounds } from '../report/scene.js';
import { matrixOfEntries } from '../rf/connect.js';
import { scatteringFromImpedance } from '../rf/parameters.js';
import { placeUm, type Violation } from '../verify/verdict.js';
import type { BuildResult } from './result.js';

export type Found = Omit<RatingReport, 'atUm' | 'met'> & { at: Point; remedy?: string };

/** The solver's reduced model is checked at this many steps of each band. */
const BAND_STEPS = 8;
const MARKER_UM = 15;
const REMEDIES = {
  part: 'give it a wider trace, or lower the drive',
  net: 'widen it in the layout file, give the die more room, or lower the drive',
};

/** The report with its ratings. Each that is over its limit is a violation. A draft has only the schematic to go by. */
export function withRatings(design: Design, pdk: Pdk, { layout, networks, report }: BuildResult): Report {
  if (!isDriven(design)) return report;
  const found = networks ? extractedRatings(design, pdk, layout) : schematicRatings(design, pdk, layout);
  const worst = worstOfEach(found);
  const order = [...layout.parts.map(({ name }) => name), undefined];
  worst.sort(
    (a, b) =>
      order.indexOf(a.part) - order.indexOf(b.part) ||
      layout.wiring.findIndex(({ net }) => net === a.net) - layout.wiring.findIndex(({ net }) => net === b.net),
  );
  const ratings = worst.map(({ at, remedy: _, ...rating }) => ({
    ...rating,
    atUm: placeUm(at),
    met: useOf(rating) <= 1,
  }));
  const violations = worst.filter((it) => !(useOf(it) <= 1)).map(violationOf);
  const unlimited = new Set(worst.flatMap((it) => (it.limit === undefined ? (it.layer ?? it.quantity) : [])));
  const warnings = [
    ...(networks ? [] : ['Without extraction, the current in the wires between parts is not checked.']),
    ...(unlimited.size > 0
      ? [`${pdk.name} states no limit for ${[...unlimited].join(', ')}, so those ratings are not checked.`]
      : []),
  ];
  return {
    ...report,
    status: violations.length > 0 ? 'failed-checks' : report.status,
    checks: { ...report.checks, violations: [...report.checks.violations, ...violations] },
    ratings,
    warnings: [...report.warnings, ...warnings],
  };
}

/** For each part and net, on each layer. */
export function worstOfEach(found: Found[]): Found[] {
  return [...groupBy(found, (it) => JSON.stringify([it.part, it.net, it.quantity, it.layer])).values()].map((group) =>
    group.reduce((kept, it) => ((useOf(it) - useOf(kept) || it.value - kept.value) > 0 ? it : kept)),
  );
}

export function violationOf(found: Found): Violation {
  const [x, y] = placeUm(found.at);
  const remedy = found.remedy ?? REMEDIES[found.part === undefined ? 'net' : 'part'];
  return {
    rule: `max-${found.quantity}`,
    layer: found.layer ?? '',
    atUm: [x, y],
    boxUm: [x - MARKER_UM, y - MARKER_UM, x + MARKER_UM, y + MARKER_UM],
    message: `${describeExcess(found)}, at (${x}, ${y}) µm: ${remedy}`,
  };
}

function ownRating(design: Design, pdk: Pdk, part: PlacedPart, stress: Stress): Found[] {
  const rating = deviceOf(design, part.cell).rating?.(pdk, part.cell, stress);
  return rating ? [{ ...rating, part: part.name, at: rectCentre(partBounds(part)) }] : [];
}

export function schematicRatings(design: Design, pdk: Pdk, { parts }: Layout): Found[] {
  const stresses = schematicStress(
    design,
    parts.map(({ cell }) => cell),
  ).parts;
  return parts.flatMap((part, index) => [
    ...ownRating(design, pdk, part, stresses[index]),
    ...conductorRatings(pdk, placeConductors(part.placement, part.cell.conductors), stresses[index].currentA).map(
      (it) => ({ ...it, part: part.name }),
    ),
  ]);
}

/** From the field solution of the die in its package, and at DC from the resistance of the same mesh. */
function extractedRatings(design: Design, pdk: Pdk, layout: Layout): Found[] {
  const neededHz = goalFrequencies(design);
  const inBandsHz = design.goals.flatMap(({ band, frequenciesHz: hz }) =>
    band ? evenFrequencies(hz[0], hz[1], BAND_STEPS) : [],
  );
  const ports = tuningPorts(layout, devicesOf(design));
  const extraction = extractDie(pdk, layout, ports, Math.max(...neededHz), { mounting: design.package?.mounting });
  const currents = extraction.currents(mergeFrequencies(inBandsHz, neededHz));
  const { mesh, resistors } = currents;
  const outer = [...layout.ports.keys()];
  const branches = ports
    .slice(outer.length)
    .map(({ plus, minus }) => contactDifference(mesh.contactAt(plus), mesh.contactAt(minus[0])));

  const rf = worstSizes(design, (frequencyHz) => {
    const z = currents.impedanceAt(frequencyHz);
    const seen = matrixOfEntries(outer.flatMap((row) => outer.map((column) => entry(z, row, column))));
    const s = scatteringFromImpedance(seen, design.impedanceOhm);
    return {
      s,
      phasors(waves) {
        const amps = waves.map((wave, port) =>
          scale(
            subtract(
              wave,
              weightedSum(waves, (from) => entry(s, port, from)),
            ),
            1 / Math.sqrt(design.impedanceOhm),
          ),
        );
        const volts = branches.map((_, branch) => weightedSum(amps, (port) => entry(z, outer.length + branch, port)));
        return [...volts, ...currents.currentsAt(frequencyHz, amps)];
      },
    };
  });
  const direct = solveDirect(mesh.nodes, resistors, [
    ...padsOf(layout).map(({ name, signal }) => ({
      ...padSites(design).find((site) => site.name === name)?.drive,
      contact: mesh.contactAt(signal),
    })),
    ...layout.ports.flatMap(({ grounds }) => grounds).map((tap) => ({ contact: mesh.contactAt(tap), voltageV: 0 })),
  ]);

  let end = 0;
  const ofParts = layout.parts.flatMap((part) => {
    const start = end;
    end += deviceOf(design, part.cell).branches.length;
    return ownRating(design, pdk, part, stressOf(rf.slice(start, end), branches.slice(start, end).map(direct.across)));
  });
  const currentsA = resistors.map(({ branch, ohm }, index) =>
    rms(rf[branches.length + index], direct.across(branch) / ohm),
  );
  return [...ofParts, ...meshRatings(pdk, layout, currents, currentsA)];
}

/** Current spreads out in pads and plates, which are left out. */
function meshRatings(pdk: Pdk, layout: Layout, { bars, mesh }: Currents, currentsA: number[]): Found[] {
  const shapes = groupBy(dieShapes(layout, pdk), ({ layer }) => layer);
  const ownerOf = (shape?: { part?: string; net?: string }): Pick<Found, 'part' | 'net'> =>
    shape?.part === undefined ? { net: shape?.net } : { part: shape.part };
  const ofBars = bars.flatMap(({ x, y, layer, width, inPlate }, index) => {
    if (inPlate) return [];
    const at = { x: x / UM_PER_NM, y: y / UM_PER_NM };
    const under = (shapes.get(layer) ?? []).filter(({ rect }) => containsPoint(grow(rect, 1), at));
    const widthNm = width / UM_PER_NM;
    return { ...wireRating(pdk, layer, widthNm, currentsA[index]), ...ownerOf(under[0]), at };
  });
  const ofPosts = mesh.posts.flatMap(({ rect, zBottomNm, thicknessNm }, index) =>
    pdk.layers.flatMap((via) => {
      // A via that stops on a plate starts higher there, but ends where it always does.
      if (via.kind !== 'via' || via.zBottomNm + via.thicknessNm !== zBottomNm + thicknessNm) return [];
      const cuts = (shapes.get(via.name) ?? []).filter((cut) => containsRect(rect, cut.rect));
      if (cuts.length === 0) return [];
      return {
        ...viaRating(
          pdk,
          via.name,
          cuts.map(({ rect }) => rect),
          currentsA[bars.length + index],
        ),
        ...ownerOf(cuts[0]),
        at: rectCentre(rect),
      };
    }),
  );
  const ofHoles = (shapes.get(backViaOf(pdk)?.name ?? '') ?? []).map((hole) => {
    const inWallsA = mesh.posts.map(({ rect, isWall }, index) =>
      isWall && containsPoint(hole.rect, rectCentre(rect)) ? currentsA[bars.length + index] : 0,
    );
    const currentA = inWallsA.reduce((sum, each) => sum + each, 0);
    return { ...viaRating(pdk, hole.layer, [hole.rect], currentA), ...ownerOf(hole), at: rectCentre(hole.rect) };
  });
  return [...ofBars, ...ofPosts, ...ofHoles];
}
