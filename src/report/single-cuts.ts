import { formatLength, formatPlace } from '../base/format.js';
import { landingForCutsNm } from '../devices/via-stack.js';
import { groupBy } from '../geometry/groups.js';
import type { ViaStack } from '../layout/conductors.js';
import type { Layout } from '../layout/layout.js';
import { layerNamed, type Pdk } from '../pdk/pdk.js';

/** One cut that fails to open loses the die, so each connection that hangs on one is named. */
export function singleCutWarnings({ parts, wiring }: Layout, pdk: Pdk): string[] {
  // An opening, or a hole through the substrate, is meant to be one.
  const isSmallCut = (name: string): boolean => {
    const layer = layerNamed(pdk, name);
    return layer.kind === 'via' && !layer.isOpening;
  };
  const hasSingleCut = ({ cuts }: ViaStack): boolean =>
    [...groupBy(cuts, ({ layer }) => layer)].some(([name, onLayer]) => onLayer.length === 1 && isSmallCut(name));
  const needed = ({ bottom, top }: ViaStack): string => formatLength(landingForCutsNm(pdk, bottom, top, 2));
  return [
    ...parts.flatMap(({ name, cell }) =>
      cell.conductors.vias
        .filter(hasSingleCut)
        .slice(0, 1)
        .map(
          (via) =>
            `${name} hangs on a single via cut: two need ${needed(via)} of metal, which its size does not leave.`,
        ),
    ),
    ...wiring.flatMap(({ net, conductors }) =>
      conductors.vias
        .filter(hasSingleCut)
        .map(
          (via) =>
            `Net ${net} hangs on a single via cut at ${formatPlace(via.at)}: two need ${needed(via)} of metal, and its landing is smaller.`,
        ),
    ),
  ];
}
