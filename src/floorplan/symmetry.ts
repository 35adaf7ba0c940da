import { type Component, type Design, GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { swapEnds } from '../devices/device.js';

/** How a design maps onto its own image in the die's east-west axis. */
export interface Mirror {
  /** Part or port name to its partner's, both ways. */
  partnerOf: Map<string, string>;
  /** A net on the axis maps to itself. Nets that no pair touches are absent. */
  netOf: Map<string, string>;
  /** Parts whose two ends are listed in the opposite order to their partner's. */
  reversed: Set<string>;
  /** 1 for a paired part or port that lies north of the axis, −1 for one south of it. */
  halfOf: Map<string, number>;
  /** Pairs whose nets contradict the other pairs'. They are placed as images but wired apart. */
  misfits: [string, string][];
}

/** With the die's height, pinned parts say which half they and their neighbours are in. */
export function findMirror(design: Design, heightNm?: number): Mirror {
  const mirror: Mirror = {
    partnerOf: new Map(),
    netOf: new Map(),
    reversed: new Set(),
    halfOf: new Map(),
    misfits: [],
  };
  if (design.symmetry.length === 0) return mirror;
  const { netOf } = mirror;
  netOf.set(GROUND_NET, GROUND_NET);
  const netsOf = (name: string): string[] =>
    design.components.find((part) => part.name === name)?.nets ??
    design.ports.filter((port) => port.name === name).map((port) => port.net);
  const fits = (nets: string[], images: string[]): boolean => {
    const trial = new Map(netOf);
    return nets.every((net, index) => {
      const free = (trial.get(net) ?? images[index]) === images[index] && (trial.get(images[index]) ?? net) === net;
      trial.set(net, images[index]).set(images[index], net);
      return free;
    });
  };
  const isAnchored = ([a, b]: [string, string]): boolean =>
    netsOf(a).length === 1 || netsOf(a).some((net) => netOf.has(net) || netsOf(b).includes(net));

  const pending = [...design.symmetry];
  while (pending.length > 0) {
    // Pairs that touch a known net go first, since they show which end faces which.
    const [[first, second]] = pending.splice(Math.max(0, pending.findIndex(isAnchored)), 1);
    mirror.partnerOf.set(first, second).set(second, first);
    const nets = netsOf(first);
    const shared = (images: string[]): number => images.filter((image, index) => image === nets[index]).length;
    const partner = design.components.find(({ name }) => name === second);
    const orders = [netsOf(second), ...(partner ? [swapEnds(deviceOf(design, partner), partner.nets)] : [])];
    const images = orders.filter((order) => fits(nets, order)).sort((a, b) => shared(b) - shared(a))[0];
    if (!images) {
      mirror.misfits.push([first, second]);
      continue;
    }
    if (images !== orders[0]) mirror.reversed.add(first).add(second);
    for (const [index, net] of nets.entries()) netOf.set(net, images[index]).set(images[index], net);
  }
  extendAlongAxis(design, mirror);
  assignHalves(design, mirror, netsOf, heightNm);
  return mirror;
}

/** Parts that share a net go to the same half, so that no wire crosses its own image. A north port sets which. */
function assignHalves(
  { symmetry, ports, components }: Design,
  { netOf, partnerOf, halfOf }: Mirror,
  netsOf: (name: string) => string[],
  heightNm?: number,
): void {
  const places = [...components, ...ports.map(({ name, pad }) => ({ name, at: pad }))];
  const pinned = places.filter(({ name, at }) => at && partnerOf.has(name));
  if (pinned.length > 0 && heightNm === undefined) return;
  const pinnedNorth = pinned.map(({ name, at }) =>
    2 * (at?.y ?? 0) > (heightNm ?? 0) ? name : (partnerOf.get(name) as string),
  );
  const northern = ports
    .filter(({ name }) => !pinned.some((it) => it.name === name || it.name === partnerOf.get(name)))
    .filter((port) => partnerOf.has(port.name) && (port.side === 'north' || port.side === 'south'));
  const roots = [
    ...northern.map(({ name, side }) => (side === 'north' ? name : (partnerOf.get(name) as string))),
    ...pinnedNorth,
    ...symmetry.map(([first]) => first),
  ];
  for (const root of roots) {
    const reached = new Set([root]);
    for (const name of reached) {
      if (halfOf.has(name)) continue;
      halfOf.set(name, 1).set(partnerOf.get(name) as string, -1);
      const nets = netsOf(name).filter((net) => netOf.get(net) !== net);
      for (const other of partnerOf.keys()) if (netsOf(other).some((net) => nets.includes(net))) reached.add(other);
    }
  }
  // A pin says which half its part is in, whatever the wires would prefer.
  if (pinnedNorth.some((name) => halfOf.get(name) !== 1)) halfOf.clear();
}

/** An unpaired part that hangs on a net of the axis leads to another net of the axis. */
function extendAlongAxis(design: Design, { netOf, partnerOf }: Mirror): void {
  for (let grew = true; grew; ) {
    grew = false;
    for (const { name, nets } of design.components) {
      const known = nets.filter((net) => netOf.has(net));
      const onAxis = known.some((net) => net !== GROUND_NET) && known.every((net) => netOf.get(net) === net);
      if (partnerOf.has(name) || !onAxis || known.length === nets.length) continue;
      for (const net of nets) netOf.set(net, net);
      grew = true;
    }
  }
}

/** Whether an unpaired part, or one winding of it, joins two nets that mirror each other, so that it must sit astride the axis. */
export function straddlesAxis({ name, nets }: Component, { netOf, partnerOf }: Mirror): boolean {
  const joinsImages = (at: number): boolean => nets[at] !== nets[at + 1] && netOf.get(nets[at]) === nets[at + 1];
  return !partnerOf.has(name) && (joinsImages(0) || (nets.length > 3 && joinsImages(2)));
}
