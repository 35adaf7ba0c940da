import { type Component, type Design, GROUND_NET } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { allowedSwaps, swapEnds } from '../devices/device.js';
import type { Draft, DraftPart, DraftVia, DraftWire } from './draft.js';
import { EditError } from './edit-error.js';
import { areJoined, metalOf } from './metal.js';
import type { Site } from './site.js';

/** Takes out the parts that the design no longer has, and puts the rest, and the ports, on the design's nets. */
export function matchDesign(draft: Draft, design: Design, notes: string[]): Draft {
  const componentOf = ({ name, type }: DraftPart): Component | undefined =>
    design.components.find((component) => component.name === name && component.type === type);
  const parts = draft.parts.flatMap((part): DraftPart[] => {
    const component = componentOf(part);
    if (!component || component.nets.length !== part.nets.length) {
      notes.push(`Removed the ${part.type} ${part.name}, which the design no longer has.`);
      return [];
    }
    const kept = (nets: string[]): number => nets.filter((net, slot) => net === part.nets[slot]).length;
    const [nets] = netOrders(design, component).sort((a, b) => kept(b) - kept(a));
    if (kept(nets) === nets.length) return [part];
    notes.push(`${part.name} is now on ${nets.join(', ')}, not ${part.nets.join(', ')}.`);
    return [{ ...part, nets }];
  });
  const missing = design.ports.find(({ name }) => !draft.ports.some((port) => port.name === name));
  if (missing) throw new EditError(`the die has no pads for port ${missing.name}: a new port needs a fresh build`, []);
  const extra = draft.ports.find(({ name }) => !design.ports.some((port) => port.name === name));
  if (extra)
    throw new EditError(`the design has no port ${extra.name}: removing a port needs a fresh build`, [extra.item]);
  const ports = design.ports.map(({ name, net }) => {
    const port = draft.ports.find((other) => other.name === name) as Draft['ports'][number];
    if (port.net !== net) notes.push(`${name} is now on ${net}, not ${port.net}.`);
    return { ...port, net };
  });
  return { ...draft, parts: inDesignOrder(parts, design), ports };
}

/** The ways in which a part's nets may lie on its terminals. */
export function netOrders(design: Design, component: Component): string[][] {
  const device = deviceOf(design, component);
  return allowedSwaps(device, component).map((swapped) =>
    swapped ? swapEnds(device, component.nets) : component.nets,
  );
}

export function inDesignOrder(parts: DraftPart[], { components }: Design): DraftPart[] {
  return components.flatMap(({ name }) => parts.filter((part) => part.name === name));
}

/** A feed follows its pad to another net, and the wiring of a net that was renamed takes the new name. */
export function followNets(draft: Draft, site: Site, notes: string[]): Draft {
  const ends = [...site.pins, ...site.pads];
  const known = new Set([GROUND_NET, ...ends.map(({ net }) => net)]);
  const netsAtEnds = (entries: (DraftWire | DraftVia)[]): string[] => {
    const metal = metalOf(site.pdk, { wires: entries.filter((entry) => 'points' in entry), vias: [] });
    return [
      ...new Set(
        ends.filter((end) => metal.some((piece) => areJoined({ ...piece, net: end.net }, end))).map(({ net }) => net),
      ),
    ];
  };
  const renamed = new Map<string, string>();
  for (const net of new Set(draft.wires.map((wire) => wire.net).filter((name) => !known.has(name)))) {
    const nets = netsAtEnds(draft.wires.filter((wire) => wire.net === net));
    if (nets.length !== 1) continue;
    renamed.set(net, nets[0]);
    notes.push(`The wires of net ${net} are now on net ${nets[0]}.`);
  }
  const follow = <Entry extends DraftWire | DraftVia>(entry: Entry): Entry => {
    const isFeed = entry.role === 'frame' && entry.net !== GROUND_NET;
    const net = (isFeed ? netsAtEnds([entry])[0] : undefined) ?? renamed.get(entry.net) ?? entry.net;
    if (entry.role === 'hand' && !known.has(net))
      throw new EditError(`a hand wire is on net ${net}, which no part or port is on`, [entry.item]);
    return net === entry.net ? entry : { ...entry, net };
  };
  return { ...draft, wires: draft.wires.map(follow), vias: draft.vias.map(follow) };
}
