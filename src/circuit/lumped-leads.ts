// A package's wires or bumps for a schematic, which has no places.
import type { Design } from '../design/design.js';
import { padRows } from '../design/pad-rows.js';
import { padPaths, planeHeightNm } from '../em/package/geometry.js';
import { leadBlock } from '../em/package/lead-blocks.js';
import { type Contact, contactDifference, portImpedance } from '../em/solve/network.js';
import { type Pdk, padSize, type Stack } from '../pdk/pdk.js';
import { connect, seriesImpedance } from '../rf/connect.js';
import type { Network } from '../rf/network.js';

export const LUMPED_LEADS_NOTE =
  "The schematic has no pad places, so the package's wires or bumps couple only within one row of pads, and the die's ground is one node. " +
  'Their coupling to the parts, and what the mould and the plane do to those, come only with ipd build.';

const ROWS_APART_NM = 1e9;
/** Where the process is not known. Wires then land level with their pads, unless they state a drop. */
const TYPICAL = { stack: { layers: [], dielectrics: [] } as Stack, pitchNm: 200_000 };

/** Takes a bare schematic to one with its leads, whose impedance matrix is that of a die with all its pads shorted. */
export function lumpedLeads(design: Design, pdk?: Pdk): (bare: Network) => Network {
  const { mounting = {} } = design.package ?? {};
  const connection = mounting.wires ?? mounting.bumps;
  if (!connection) return (bare) => bare;
  const stack = pdk ?? TYPICAL.stack;
  const pitchNm = pdk ? padSize(design.pads, pdk).pitchNm : (design.pads.pitchNm ?? TYPICAL.pitchNm);
  // A ground pad has no name, and a bias pad no lead.
  const landings = [undefined, ...design.ports.map(({ name }) => name)];
  const landing = (name?: string): Contact => [{ node: landings.indexOf(name), weight: 1 }];
  const leads = padRows(design).flatMap(({ pads }, row) =>
    pads
      .filter(({ name }) => landings.includes(name))
      .flatMap(({ name, offset }) =>
        padPaths(stack, mounting, { x: 0, y: row * ROWS_APART_NM + offset * pitchNm }, 'west').map((path) => ({
          path,
          branch: landing(name),
        })),
      ),
  );
  const network = {
    nodes: landings.length,
    blocks: [leadBlock({ ...stack, groundPlaneNm: planeHeightNm(stack, mounting) }, connection, leads)],
    ports: design.ports.map(({ name }) => contactDifference(landing(name), landing())),
  };
  return (bare) => ({
    ...bare,
    s: bare.s.map((s, index) =>
      connect(seriesImpedance(portImpedance(network, bare.frequenciesHz[index]), design.impedanceOhm), s),
    ),
  });
}
