import { samePoint, snapUp, stepToward } from '../geometry/shapes.js';
import { conductorsOf, joinConductors, type Wire } from '../layout/conductors.js';
import type { Cell } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { withBounds } from './request.js';
import { viaStack } from './via-stack.js';
import { wiringRules } from './wiring-rules.js';

/**
 * A cell whose leads all end on the two wiring metals. If any does not, each is drawn on by the same length, in which
 * those on another metal take a via to the wires'.
 */
export function withWireLeads(pdk: Pdk, cell: Cell): Cell {
  const { topLayer, lowLayer, wireNm, spaceNm, stepNm } = wiringRules(pdk);
  const isWiring = (layer: string): boolean => layer === topLayer || layer === lowLayer;
  if (cell.terminals.every(({ layer, sides }) => isWiring(layer) || sides.length > 1)) return cell;
  const wire = (layer: string, ...points: Wire['points']): Wire => ({ layer, widthNm: wireNm, points });
  const leads = cell.terminals.map((terminal) => {
    const { layer, at, sides } = terminal;
    if (sides.length > 1) return { terminal, conductors: conductorsOf({}) };
    const own = cell.conductors.wires.filter(({ points }) => points.some((point) => samePoint(point, at)));
    const pastNm = Math.max(0, ...own.flatMap(({ extensionsNm = [] }) => extensionsNm));
    const via = stepToward(at, sides[0], snapUp(pastNm + spaceNm, stepNm) + wireNm / 2);
    const end = stepToward(via, sides[0], wireNm / 2 + spaceNm);
    const conductors = isWiring(layer)
      ? conductorsOf({ wires: [wire(layer, at, end)] })
      : conductorsOf({
          wires: [wire(layer, at, via), wire(topLayer, via, end)],
          vias: [viaStack(pdk, layer, topLayer, via, wireNm, wireNm)],
        });
    return { terminal: { ...terminal, layer: isWiring(layer) ? layer : topLayer, at: end }, conductors };
  });
  return withBounds(pdk, {
    ...cell,
    terminals: leads.map(({ terminal }) => terminal),
    conductors: joinConductors([cell.conductors, ...leads.map(({ conductors }) => conductors)]),
  });
}
