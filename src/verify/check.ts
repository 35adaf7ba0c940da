import { formatPlace } from '../base/format.js';
import type { Design } from '../design/design.js';
import { LETTERING_CELL } from '../gds/annotations.js';
import { describeCell, refuseLibrary, topCells } from '../gds/hierarchy.js';
import { type GdsLibrary, layerKey } from '../gds/library.js';
import { MAX_DIES } from '../gds/limits.js';
import { rectCentre } from '../geometry/shapes.js';
import type { Pdk } from '../pdk/pdk.js';
import { cutAtCoils } from './coils.js';
import { changedLayers, findDies } from './dies.js';
import { checkRules } from './drc/drc.js';
import { needsOutline, ruleList, ruleOnlyLayers } from './drc/rule-list.js';
import { coilFaults } from './lvs/coil-faults.js';
import { checkCircuit, type TopCell } from './lvs/lvs.js';
import { Masks } from './masks.js';
import { placeUm, type Verdict } from './verdict.js';

/** How far a part's value may be from the wanted one, as a fraction. Cells are drawn to within half of it. */
export const VALUE_TOLERANCE = 0.02;

const ITEMS_SHOWN = 12;

/** DRC of each top cell and, given a design, LVS. Both look only at what the file holds. */
export function checkGds(library: GdsLibrary, pdk: Pdk, design?: Design, tolerance = VALUE_TOLERANCE): Verdict {
  const roots = topCells(library);
  const refuseIfMany = (count: number, what: string): void => {
    if (count > MAX_DIES)
      refuseLibrary(library, `There are ${count} ${what}, past the limit of ${MAX_DIES} for a check`);
  };
  refuseIfMany(roots.length, 'top cells');
  const tops = roots.map((cell): TopCell => {
    const masks = new Masks(library, cell, pdk);
    refuseIfMany(masks.drawn(pdk.roles.outline).length, `outlines in cell ${describeCell(cell.name)}`);
    const lettering = (): Masks => new Masks(library, cell, pdk, ({ name }) => name.startsWith(LETTERING_CELL));
    return { masks, cut: cutAtCoils(masks), dies: findDies(masks), lettering };
  });
  const drawn = tops.filter(({ masks }) => pdk.layers.some(({ name }) => masks.region(name).length > 0));
  if (drawn.length === 0) {
    refuseLibrary(
      library,
      `Nothing is drawn on any layer of ${pdk.name}, so there is nothing to check. Is it the right PDK?`,
    );
  }
  const rules = ruleList(pdk);
  const results = drawn.map(({ masks, cut }) => {
    const { violations, warnings } = checkRules(masks, rules, cut.coils);
    const suffix = drawn.length > 1 ? ` in cell ${masks.top.name}` : '';
    return { violations: violations.map((it) => ({ ...it, message: it.message + suffix })), warnings };
  });
  const circuit = design && checkCircuit(drawn, design, tolerance);
  const changed = drawn
    .flatMap(({ dies }) => dies.map((die) => ({ die, layers: changedLayers(die) })))
    .filter(({ layers }) => layers.length > 0);
  const unframed = drawn.filter(({ masks }) => masks.outlines().dies.length === 0);
  const outlineRules = rules.filter(needsOutline).map(({ name }) => name);
  const warnings = [
    ...changed.map(
      ({ die, layers }) =>
        `${layers.join(', ')} changed in ${die.description} since it was built: it is no longer the die that was simulated.`,
    ),
    ...coverageWarnings(tops, unframed, pdk),
    ...results.flatMap((result) => result.warnings),
    ...(circuit?.warnings ?? coilWarnings(drawn, pdk)),
  ];
  return {
    violations: results.flatMap((result) => result.violations),
    ...(unframed.length > 0 && { uncheckedRules: [...new Set(['die-edge', ...outlineRules])] }),
    ...(circuit && {
      lvs: {
        match: circuit.mismatches.length === 0,
        mismatches: circuit.mismatches,
        ...(circuit.unmeasured.length > 0 && { unmeasured: circuit.unmeasured }),
      },
    }),
    ...(changed.length > 0 && {
      changed: changed.map(({ die, layers }) => ({ atUm: placeUm(rectCentre(die.bounds)), layers })),
    }),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** LVS fails these. Without a design, a ring in a coil's marker might be meant. */
function coilWarnings(tops: TopCell[], pdk: Pdk): string[] {
  return tops
    .flatMap(({ cut }) => cut.coils.flatMap((coil) => coilFaults(coil, pdk)))
    .slice(0, ITEMS_SHOWN)
    .map(({ text, at }) => `A coil ${text}, at ${formatPlace(at)}.`);
}

function coverageWarnings(tops: TopCell[], unframed: TopCell[], pdk: Pdk): string[] {
  const list = (names: string[]): string =>
    names.slice(0, ITEMS_SHOWN).join(', ') +
    (names.length > ITEMS_SHOWN ? ` and ${names.length - ITEMS_SHOWN} more` : '');
  const known = new Set([...pdk.layers.map(({ gds }) => layerKey(gds)), ...ruleOnlyLayers(pdk)]);
  const unknown = tops
    .flatMap(({ masks }) => [...masks.flat.layers, ...masks.arrays].sort((a, b) => layerKey(a) - layerKey(b)))
    .filter((layer) => !known.has(layerKey(layer)))
    .map(({ layer, datatype }) => `${layer}/${datatype}`);
  return [
    unknown.length > 0 && `Shapes on ${list([...new Set(unknown)])} were not checked: ${pdk.name} has no such layer.`,
    unframed.length > 0 &&
      `Die edge and density were not checked in ${list(unframed.map(({ masks }) => masks.top.name))}: there is no ${pdk.roles.outline}.`,
  ].filter((warning) => warning !== false);
}
