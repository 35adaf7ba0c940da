// A design as the entries of its file. NAME.cir's comments and NAME.layout.yaml are both written from these.

import type { Point } from '../geometry/shapes.js';
import type { Component, Design, PadSite } from './design.js';
import { driveEntries } from './drive.js';
import { differentialEntry, gigahertz, goalEntry, packageEntry, portLoadEntries } from './specification-entries.js';

/** Names every field of `Source`, so that the type checker finds a new one that is not written. */
export type Entries<Source, Omitted extends keyof Source = never> = Record<Exclude<keyof Source, Omitted>, object>;

/** Keys of a file with their values. A Map keeps its order, which an object with keys such as "2" and "1" would not. */
export type FileEntries = Record<string, unknown>;

export function joinEntries(entries: Record<string, object>): FileEntries {
  return Object.assign({}, ...Object.values(entries));
}

/** All but `values` and `components`. `portNet` renames the nets of the ports. */
export function designEntries(
  design: Design,
  portNet: (net: string) => string | undefined = (net) => net,
): FileEntries {
  const { die, pads, groundPads, biasPads, sweep, wires = [] } = design;
  const siteEntry = ({ net, side, atNm, pad, drive }: PadSite): object => ({
    net: portNet(net),
    side,
    at: microns(atNm),
    pad: pad && place(pad),
    ...driveEntries(drive),
  });
  const settings: Entries<Design, 'components' | 'source' | 'pdkSource'> = {
    name: { name: design.name },
    pdk: { pdk: design.pdk },
    die: { die: { width: microns(die.widthNm), height: microns(die.heightNm), maxAspect: die.maxAspect } },
    frequenciesHz: { frequencies: design.frequenciesHz.map(gigahertz) },
    impedanceOhm: { impedance: `${design.impedanceOhm}ohm` },
    ports: {
      ports: new Map(
        design.ports.map((port) => [
          port.name,
          { ...siteEntry(port), pattern: port.pattern, ...portLoadEntries(port) },
        ]),
      ),
    },
    symmetry: { symmetry: design.symmetry },
    differential: { differential: differentialEntry(design) },
    package: { package: packageEntry(design) },
    goals: { goals: design.goals.map(goalEntry) },
    pads: {
      pads: {
        style: pads.style === 'probe' ? undefined : pads.style,
        size: microns(pads.sizeNm),
        pitch: microns(pads.pitchNm),
        pattern: pads.pattern,
      },
    },
    groundPads: {
      groundPads: groundPads?.[0].pad ? groundPads.map(({ pad }) => pad && place(pad)) : groundPads?.length,
    },
    biasPads: { biasPads: biasPads && new Map(biasPads.map((pad) => [pad.name, siteEntry(pad)])) },
    wires: {
      wires: wires.map(({ net, points, layer, widthNm }) => ({
        net,
        points: points.map(place),
        layer,
        width: microns(widthNm),
      })),
    },
    lettering: { lettering: design.lettering || undefined },
    sweep: { sweep: sweep && { from: gigahertz(sweep.fromHz), to: gigahertz(sweep.toHz), points: sweep.points } },
  };
  return joinEntries(settings);
}

/** All but the part's name, type, nets and values. */
export function partEntries(part: Component): FileEntries {
  const { dimensions, orientation } = part;
  const sizes: Entries<Component['dimensions']> = {
    widthNm: { width: microns(dimensions.widthNm) },
    heightNm: { height: microns(dimensions.heightNm) },
    traceNm: { trace: microns(dimensions.traceNm) },
    spaceNm: { space: microns(dimensions.spaceNm) },
    turns: { turns: dimensions.turns },
    secondaryTurns: { secondaryTurns: dimensions.secondaryTurns },
    legs: { legs: dimensions.legs },
    aspect: { aspect: dimensions.aspect },
    maxAreaNm2: { maxArea: dimensions.maxAreaNm2 && `${dimensions.maxAreaNm2 / 1e6}um2` },
    minQ: { minQ: dimensions.minQ },
  };
  const fields: Entries<Component, 'name' | 'type' | 'nets' | 'value' | 'even' | 'odd' | 'figures' | 'source'> = {
    options: { ...part.options },
    fixedNets: { ...part.fixedNets },
    dimensions: joinEntries(sizes),
    cell: { cell: part.cell },
    at: { at: part.at && place(part.at) },
    orientation: { rotate: orientation && 90 * orientation.quarterTurns, mirror: orientation?.mirrored },
  };
  return joinEntries(fields);
}

export function microns(lengthNm: number | undefined): string | undefined {
  return lengthNm === undefined ? undefined : `${lengthNm / 1000}um`;
}

export function place({ x, y }: Point): unknown[] {
  return [x, y].map(microns);
}
