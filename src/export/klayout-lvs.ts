import { UnmetError } from '../base/errors.js';
import { type Component, type Design, GROUND_NET, nominalValue } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { hasGroundRing } from '../design/pad-rows.js';
import { GROUND_LABEL, valueNumbers } from '../gds/annotations.js';
import { capacitorLayer, kindsOfFilm } from '../pdk/device-layers.js';
import { widthBiasNm } from '../pdk/made-size.js';
import { layerNamed, metalNamed, type Pdk } from '../pdk/pdk.js';
import { VALUE_TOLERANCE } from '../verify/check.js';
import { MOST_LEADS } from '../verify/coils.js';
import { filledGapReachNm } from '../verify/lvs/coil-faults.js';
import {
  RECORD_TOLERANCE,
  snapSlackNm,
  statedValue,
  tuningRanges,
  wantedLabels,
  wantedPads,
} from '../verify/lvs/expectation.js';
import { COMPARISON, DEVICES, DRAWN_PADS, FILM_SQUARES, GSG_PADS, RECORDS } from './klayout-lvs-script.js';
import { padMapCheck } from './klayout-pad-map.js';
import { deckOpening, JOINED_PIECES, type RubyValue, ruby } from './klayout-ruby.js';

const HEADING = `# KLayout LVS deck, written by ipd export klayout. It holds the circuit of one design.
# Batch: klayout -b -r THIS_FILE -rd input=DIE.gds [-rd top=CELL] [-rd report=DIE.lvsdb]
# In the editor it checks the current layout.
`;

/**
 * KLayout cannot be told that two pairs of terminals may only change places together. So a transformer is listed in
 * each order that keeps the sign of its coupling, here and in the layout's netlist.
 */
const COUPLED_ORDERS = [
  [0, 1, 2, 3],
  [1, 0, 3, 2],
  [2, 3, 0, 1],
  [3, 2, 1, 0],
];

/** A KLayout LVS script that compares a die with the design. */
export function lvsDeck(pdk: Pdk, design: Design): string {
  const pads = [...wantedLabels(design)].map(([text, { net, required }]) => ({ text, net, required }));
  return [
    HEADING,
    ...deckOpening(pdk),
    '$report ? report_lvs($report) : report_lvs',
    '',
    ...Object.entries({ ...processFigures(pdk), ...padFigures(pdk, design) }).map(
      ([name, value]) => `${name} = ${ruby(value)}`,
    ),
    '',
    ...rubyList('pads', pads),
    ...rubyList(
      'parts',
      design.components.flatMap((component) => partEntries(design, component, pdk)),
    ),
    JOINED_PIECES,
    RECORDS,
    FILM_SQUARES,
    DEVICES,
    DRAWN_PADS,
    hasGroundRing(design) ? GSG_PADS : padMapCheck(design),
    COMPARISON,
  ].join('\n');
}

function rubyList(name: string, entries: RubyValue[]): string[] {
  return [`${name} = [`, ...entries.map((entry) => `  ${ruby(entry)},`), ']', ''];
}

function processFigures(pdk: Pdk): Record<string, RubyValue> {
  const { roles, layers, capacitor } = pdk;
  const numbersOf = (name: string): number[] => {
    const { layer, datatype } = layerNamed(pdk, name).gds;
    return [layer, datatype];
  };
  const rounded = (value: number): number => Number(value.toPrecision(12));
  return {
    value_tolerance: VALUE_TOLERANCE,
    record_tolerance: RECORD_TOLERANCE,
    coupled_orders: COUPLED_ORDERS,
    coil_metal: roles.coil,
    coil_marker: roles.coilMarker,
    coil_space_um: metalNamed(pdk, roles.coil).minSpaceNm / 1000,
    least_reach_um: filledGapReachNm(pdk, 0) / 1000,
    plates: [roles.topPlate, roles.bottomPlate],
    capacitor_layer: capacitorLayer(pdk),
    plate_bias_um: widthBiasNm(pdk, capacitor.opening ?? roles.topPlate) / 1000,
    farad_per_um2: rounded(capacitor.areaFPerNm2 * 1e6),
    farad_per_um: rounded(capacitor.edgeFPerNm * 1e3),
    width_bias_um: layers.flatMap(({ kind, name }) =>
      kind === 'metal' ? [[name, widthBiasNm(pdk, name) / 1000]] : [],
    ),
    films: layers.flatMap((film) =>
      film.kind === 'film'
        ? {
            name: film.name,
            metal: film.contactMetal,
            abuts: film.contactOverlapNm === 0,
            kinds: kindsOfFilm(pdk, film).map((kind) => ({
              name: kind.name,
              ohm_per_square: kind.sheetOhmPerSquare,
              offset_um: kind.widthOffsetNm / 1000,
              end_ohm_um: rounded(kind.endOhmM * 1e6),
              companions: kind.companions.map(({ layer }) => layer),
            })),
          }
        : [],
    ),
    via_stops: layers.flatMap((via) => (via.kind === 'via' && via.stopsOn ? [[via.name, via.stopsOn]] : [])),
    back_vias: layers.flatMap((via) => (via.kind === 'backVia' ? [[via.name, via.above]] : [])),
    ground_net: GROUND_NET,
    strap_metals: [...(pdk.straps?.coil ?? []), ...(pdk.straps?.underpass ?? [])],
    seal_layers: (pdk.finishing?.sealRing?.bands ?? []).map(({ layer }) => layer),
    openings: layers.filter(({ kind }) => kind === 'opening').map(({ name }) => name),
    pin_layers: layers.flatMap(({ kind, name, gds }) => (kind === 'metal' ? [[name, gds.layer, pdk.pinDatatype]] : [])),
    name_layer: numbersOf(roles.name),
    record_layer: numbersOf(roles.outline),
  };
}

function padFigures(pdk: Pdk, design: Design): Record<string, RubyValue> {
  const { openingNm, pitchNm, isStated } = wantedPads(design, pdk);
  return {
    ground_text: GROUND_LABEL,
    pad_opening_um: openingNm / 1000,
    pad_pitch_um: pitchNm / 1000,
    pad_slack_um: snapSlackNm(pdk) / 1000,
    pads_are_stated: isStated,
  };
}

function partEntries(design: Design, component: Component, pdk: Pdk): RubyValue[] {
  const { name, nets, source } = component;
  const { structure, branches, figures, hasSymmetricWindings } = deviceOf(design, component);
  const stated = statedValue(design, component, pdk);
  const tunable = nominalValue(component) !== undefined;
  const entry = (on: string[]): RubyValue => ({
    name,
    type: structure === 'winding' ? `winding${on.length}` : structure,
    nets: on,
    kind: component.options?.kind,
    values: stated === undefined ? undefined : valueNumbers(stated),
    ranges: tunable
      ? tuningRanges(component).map(([min, max]) => [min, Number.isFinite(max) ? max : undefined])
      : undefined,
  });
  if (hasSymmetricWindings) {
    // A tap is a device of its own, between its winding's ends.
    const taps = branches.slice(1).flatMap(([tap, minus], at) => {
      const [plus, centre] = branches[at];
      return centre === tap
        ? [{ name: `${name} tap ${tap}`, type: 'tap', nets: [plus, minus, tap].map((it) => nets[it]) }]
        : [];
    });
    const orders = nets.length - taps.length === 2 ? [[0, 1]] : COUPLED_ORDERS;
    return [...orders.map((order) => entry(order.map((at) => nets[at]))), ...taps];
  }
  // Besides those, the deck finds plates, films, and coils of one conductor with a figure for each branch.
  if (
    nets.length > (structure === 'winding' ? MOST_LEADS : 2) ||
    branches.length !== nets.length - 1 ||
    figures.length !== branches.length
  ) {
    throw new UnmetError(`the KLayout deck cannot recognise the ${component.type} ${name}; ipd check can`, source);
  }
  return [entry(nets)];
}
