import * as z from 'zod';
import { keyed, scalar } from '../../input/schema.js';
import { isAnyOverlapCapacitor, spanOf } from '../metal-span.js';
import {
  BACK_METAL,
  backViaOf,
  findVias,
  type Layer,
  layerOfKind,
  metalNamed,
  type Pdk,
  padMetal,
  type Roles,
  type StrappedRole,
  wireMetal,
} from '../pdk.js';
import { layerName, length, stated } from './figures.js';
import { expectJoined, expectLayer, type Refuse } from './references.js';

function metals(description: string): z.ZodType<string | string[]> {
  return z
    .union([scalar, z.array(scalar).min(1, 'name at least one metal')])
    .describe(`${description} A list is strapped together.`);
}

export const rolesSection = keyed({
  coil: metals('The metal of coils.'),
  crossing: metals('The metal on which wires and coils cross, above or below them.').optional(),
  underpass: metals("Version 1's name for the crossing.").optional(),
  wire: metals("The metal of wires; the coil's if absent.").optional(),
  ground: metals(`The metal of ground, or ${BACK_METAL}; the wire's if absent.`).optional(),
  topPlate: layerName("The metal of a capacitor's top plate."),
  bottomPlate: layerName("The metal of a capacitor's bottom plate."),
  film: layerName('The resistor film, where there is no table of resistors.').optional(),
  padOpening: layerName('The opening over pads.'),
  coilMarker: layerName('The marker over a coil.'),
  capacitorMarker: layerName('The marker on a top plate; not needed with a plate layer or an opening.').optional(),
  name: layerName("The marker layer for parts' names."),
  outline: layerName("The marker layer for the die's outline."),
});

export const wiringSection = keyed({
  width: length('Usual width of a wire.').optional(),
  space: length('Space kept between wires, and between parts.').optional(),
});

const KINDS_OF_ROLE: Readonly<Record<keyof Roles, Layer['kind'][]>> = {
  coil: ['metal'],
  underpass: ['metal'],
  wire: ['metal'],
  ground: ['metal'],
  topPlate: ['metal'],
  bottomPlate: ['metal'],
  film: ['film'],
  padOpening: ['opening'],
  coilMarker: ['marker'],
  capacitorMarker: ['marker'],
  name: ['marker'],
  outline: ['marker'],
};

const STRAPPED_ROLES: readonly StrappedRole[] = ['coil', 'underpass', 'wire', 'ground'];

type Parts = Pick<Pdk, 'layers' | 'capacitor' | 'resistors'>;

export function rolesOf(
  entry: z.output<typeof rolesSection>,
  parts: Parts,
  refuse: Refuse,
): Pick<Pdk, 'roles' | 'straps'> {
  if (!entry.crossing === !entry.underpass) refuse(['roles'], 'give one of "crossing" and "underpass"');
  const given = { ...entry, underpass: entry.crossing ?? entry.underpass };
  const lists = STRAPPED_ROLES.map((role): [StrappedRole, string[]] => [role, [given[role] ?? []].flat()]);
  const { coil, underpass, wire, ground } = Object.fromEntries(lists.map(([role, [first]]) => [role, first]));
  const straps = lists.filter(([, list]) => list.length > 1).map(([role, list]) => [role, list.slice(1)]);
  const { topPlate, bottomPlate, padOpening, coilMarker, name, outline } = entry;
  const film = parts.resistors ? (parts.resistors[0]?.body ?? '') : (entry.film ?? '');
  const capacitorMarker =
    entry.capacitorMarker ?? selfMarking(parts, topPlate) ?? refuse(['roles'], '"capacitorMarker" is missing');
  return {
    roles: {
      coil,
      underpass,
      ...stated({ wire, ground }),
      topPlate,
      bottomPlate,
      film,
      padOpening,
      coilMarker,
      capacitorMarker,
      name,
      outline,
    },
    ...(straps.length > 0 && { straps: Object.fromEntries(straps) }),
  };
}

/** The layer that is drawn for capacitors and nothing else, if there is one. */
function selfMarking({ layers, capacitor }: Parts, topPlate: string): string | undefined {
  const isPlate = layers.some((layer) => layer.name === topPlate && layer.kind === 'metal' && layer.isPlate);
  return capacitor.opening ?? (isPlate ? topPlate : undefined);
}

/** Each role that must name a layer, with the kinds that may play it. */
export function rolesToFill(pdk: Pdk): { role: keyof Roles; name: string; kinds: Layer['kind'][] }[] {
  const needsNoLayer = { film: '', ground: BACK_METAL, capacitorMarker: selfMarking(pdk, pdk.roles.topPlate) };
  return (Object.keys(KINDS_OF_ROLE) as (keyof Roles)[]).flatMap((role) => {
    const name = pdk.roles[role];
    const isFilled = name === undefined || name === needsNoLayer[role as keyof typeof needsNoLayer];
    return isFilled ? [] : [{ role, name, kinds: KINDS_OF_ROLE[role] }];
  });
}

export function checkRoleLayers(pdk: Pdk, refuse: Refuse): void {
  for (const { role, name, kinds } of rolesToFill(pdk)) expectLayer(pdk.layers, ['roles', role], name, kinds, refuse);
  for (const role of STRAPPED_ROLES) {
    for (const name of pdk.straps?.[role] ?? []) expectLayer(pdk.layers, ['roles', role], name, ['metal'], refuse);
  }
  const { opening } = pdk.capacitor;
  if (opening !== undefined) expectLayer(pdk.layers, ['capacitor', 'opening'], opening, ['mask'], refuse);
}

export function checkRoles(pdk: Pdk, refuse: Refuse): void {
  const { roles } = pdk;
  if (pdk.version === undefined) checkVersion1(pdk, refuse);
  const wire = wireMetal(pdk);
  const expectWiring = (path: string[], metal: string): void => {
    if (metalNamed(pdk, metal).isPlate) refuse(path, `${metal} is a plate, which can only be the topPlate`);
    expectJoined(pdk, path, metal, wire, refuse);
  };
  const metalsOf = (role: StrappedRole): string[] => [roles[role] ?? [], pdk.straps?.[role] ?? []].flat();
  for (const role of STRAPPED_ROLES) {
    const list = metalsOf(role);
    if (role === 'ground' && roles.ground === BACK_METAL) {
      if (list.length > 1) refuse(['roles', role], `${BACK_METAL} cannot be strapped`);
      const via = backViaOf(pdk) ?? refuse(['roles', role], `${BACK_METAL} needs a layer of kind backVia to reach it`);
      expectWiring(['layers', via.name, 'above'], via.above);
      continue;
    }
    if (new Set(list).size < list.length) refuse(['roles', role], 'it names a metal twice');
    for (const metal of list) expectWiring(['roles', role], metal);
  }
  const crossed = metalsOf('underpass').find((metal) => [...metalsOf('coil'), ...metalsOf('wire')].includes(metal));
  if (crossed) refuse(['roles', 'underpass'], `${crossed} also carries the coils or wires that it has to cross`);
  const [coils, crossings] = [spanOf(pdk, metalsOf('coil')), spanOf(pdk, metalsOf('underpass'))];
  const shared = coils.find((metal) => crossings.includes(metal));
  if (shared) refuse(['roles', 'coil'], `the vias of its straps and of the crossing's would meet on ${shared}`);
  expectWiring(['layers', roles.padOpening, 'metal'], padMetal(pdk));
  expectWiring(['roles', 'bottomPlate'], roles.bottomPlate);
  // No via ends under a plate, so wires that lie below it reach it from above.
  const reached = pdk.layers.find((via) => via.kind === 'via' && [via.below, via.stopsOn].includes(roles.topPlate));
  expectJoined(pdk, ['roles', 'topPlate'], reached?.kind === 'via' ? reached.above : roles.topPlate, wire, refuse);
  if (metalNamed(pdk, roles.topPlate).zBottomNm <= metalNamed(pdk, roles.bottomPlate).zBottomNm)
    refuse(['roles', 'topPlate'], `${roles.topPlate} must lie above the bottomPlate, ${roles.bottomPlate}`);
  const isAcross = (a: string[], b: string[]): boolean => a.includes(roles.topPlate) && b.includes(roles.bottomPlate);
  if (
    isAnyOverlapCapacitor(pdk) &&
    [coils, [wire]].some((own) => isAcross(own, crossings) || isAcross(crossings, own))
  ) {
    const remedy = 'give the capacitor an "opening" or a layer of kind plate, or cross on another metal';
    refuse(
      ['roles', 'topPlate'],
      `every crossing of ${roles.topPlate} over ${roles.bottomPlate} would be a capacitor: ${remedy}`,
    );
  }
  if (roles.film !== '')
    expectWiring(['layers', roles.film, 'contact'], layerOfKind(pdk, 'film', roles.film).contactMetal);
  const markers = ['coilMarker', 'capacitorMarker', 'name', 'outline'] as const;
  for (const role of markers) {
    const first = markers.find((other) => roles[other] === roles[role]);
    if (first !== role) refuse(['roles', role], `${roles[role]} is already the ${first} layer`);
  }
}

/** Version 1 has one shape of stack, so any other is a slip. */
function checkVersion1(pdk: Pdk, refuse: Refuse): void {
  const { roles } = pdk;
  const lifted = '; "version: 2" allows other stacks';
  if (roles.film === '') refuse(['roles'], `"film" is missing${lifted}`);
  const { contactOverlapNm } = layerOfKind(pdk, 'film', roles.film);
  if (contactOverlapNm === 0) refuse(['layers', roles.film, 'contactOverlap'], `it must be more than zero${lifted}`);
  const expectVias = (path: string[], bottom: string, top: string): void => {
    if (findVias(pdk, bottom, top)?.length) return;
    refuse(
      path,
      `${bottom} must lie below ${top} and be joined to it, but no vias lead from the one up to the other${lifted}`,
    );
  };
  expectVias(['roles', 'underpass'], roles.underpass, roles.coil);
  expectVias(['roles', 'topPlate'], roles.topPlate, roles.coil);
  expectVias(['roles', 'bottomPlate'], roles.bottomPlate, roles.topPlate);
  const oneMetal = `underpasses, bottom plates and film contacts are drawn on one metal, and the underpass is ${roles.underpass}${lifted}`;
  if (roles.bottomPlate !== roles.underpass) refuse(['roles', 'bottomPlate'], oneMetal);
  if (layerOfKind(pdk, 'film', roles.film).contactMetal !== roles.underpass) {
    refuse(['layers', roles.film, 'contact'], oneMetal);
  }
  if (layerOfKind(pdk, 'opening', roles.padOpening).metal !== roles.coil) {
    refuse(
      ['layers', roles.padOpening, 'metal'],
      `pads are drawn on the coil metal, so it must be ${roles.coil}${lifted}`,
    );
  }
}
