// Every rule of a process in one vocabulary. `ipd check` and the KLayout deck are both made from this list.
import { formatLength } from '../../base/format.js';
import { layerKey } from '../../gds/library.js';
import { fillClearances, slitClearances } from '../../pdk/clearances.js';
import {
  combined,
  type DerivedLayer,
  DIE,
  drawnLayer,
  gdsLayer,
  parseDerivedLayer,
  RIM,
  selected,
  sized,
  sourcesOf,
} from '../../pdk/derived-layer.js';
import { capacitorLayer } from '../../pdk/device-layers.js';
import { type FillRule, finishingLayers, type SlitRule } from '../../pdk/finishing.js';
import { isAnyOverlapCapacitor } from '../../pdk/metal-span.js';
import {
  type BackViaLayer,
  type Density,
  type Layer,
  layerOfKind,
  metalNamed,
  type Pdk,
  padMetal,
  type ViaLayer,
  viaEnclosureNm,
  viasBetweenPlates,
} from '../../pdk/pdk.js';
import type { CheckName, ListedRule } from '../../pdk/rules.js';

export interface Rule extends Pick<ListedRule, 'runNm' | 'isDiagonal' | 'mayCross'> {
  /** Ours, such as `width`, or the foundry's for a rule that the PDK lists. */
  name: string;
  /** The layer under which a violation is reported. */
  layer: string;
  check: CheckName | 'grid' | 'angle' | 'cut' | 'abutment' | 'dieEdge' | 'density';
  of: DerivedLayer;
  other?: DerivedLayer;
  /** In nm or nm², or a count or a fraction. */
  limit: number;
  cut?: ViaLayer | BackViaLayer;
  density?: Density;
  /** What a forbidden shape does, said after its size. */
  fault?: string;
  /** A listed rule's note, or the sources of the PDK's figures, which name the foundry's rule. */
  remark?: string;
}

type Details = Partial<Rule> & { figures?: string[] };

export function ruleList(pdk: Pdk): Rule[] {
  const references = new Map(pdk.figures.map(({ path, reference }) => [path, reference]));
  return [
    ...pdk.layers.flatMap((layer) => layerRules(pdk, layer)),
    ...capacitorRules(pdk),
    ...finishingRules(pdk),
    ...(pdk.rules ?? []).flatMap((listed) => (listed.for ?? [undefined]).map((each) => listedRule(pdk, listed, each))),
  ].map(({ figures = [], ...rule }: Rule & Details) => {
    const remark = [...new Set(figures.flatMap((path) => references.get(path) ?? []))].join(', ');
    return remark ? { ...rule, remark } : rule;
  });
}

/** The keys of the GDSII layers that rules read, but that are no part of the circuit: fill, slits, pins and the like. */
export function ruleOnlyLayers(pdk: Pdk): Set<number> {
  const sources = ruleList(pdk).flatMap(({ of, other = of }) => [of, other].flatMap(sourcesOf));
  const keys = new Set(sources.flatMap((source) => (source.op === 'gds' ? [layerKey(source.gds)] : [])));
  for (const { gds } of pdk.layers) keys.delete(layerKey(gds));
  return keys;
}

/** Whether the rule can be checked only where there is an outline. */
export function needsOutline({ check, of, other }: Rule): boolean {
  return (
    check === 'dieEdge' || check === 'density' || [of, other ?? of].flatMap(sourcesOf).some(({ op }) => op === 'die')
  );
}

/** No rule, if the PDK states no limit for it. */
function rule(name: string, check: Rule['check'], of: DerivedLayer, limit?: number, details: Details = {}): Rule[] {
  return limit === undefined ? [] : [{ name, layer: sourcesOf(of)[0].label, check, of, limit, ...details }];
}

function forbid(name: string, of: DerivedLayer, fault: string, details: Details = {}): Rule[] {
  return rule(name, 'forbidden', of, 0, { fault, ...details });
}

function called(label: string, layer: DerivedLayer): DerivedLayer {
  return { ...layer, label };
}

/** A layer's part of a seal ring: closed frames that lie wholly in the rim of a die. */
function sealRingOn(name: string): DerivedLayer {
  return called(`The seal ring's ${name}`, combined(selected(drawnLayer(name), 'rings'), 'inside', RIM));
}

function circuitOn({ finishing }: Pdk, name: string): DerivedLayer {
  const isInRing = finishing?.sealRing?.bands.some(({ layer }) => layer === name);
  return isInRing ? called(name, combined(drawnLayer(name), 'avoiding', sealRingOn(name))) : drawnLayer(name);
}

function companionOf(pdk: Pdk, name: string, purpose: string): DerivedLayer | undefined {
  const found = finishingLayers(pdk).find((it) => it.of === name && it.purpose === purpose);
  return found && gdsLayer(found.gds, found.name);
}

function drawingRules(pdk: Pdk, layer: DerivedLayer): Rule[] {
  return [...rule('grid', 'grid', layer, pdk.gridNm), ...rule('angle', 'angle', layer, 0)];
}

function layerRules(pdk: Pdk, layer: Layer): Rule[] {
  const { name } = layer;
  const [drawn, circuit] = [drawnLayer(name), circuitOn(pdk, name)];
  const from = (...keys: string[]): Details => ({ figures: keys.map((key) => `layers.${name}.${key}`) });
  const rules = drawingRules(pdk, drawn);
  if (layer.kind === 'marker') return rules;
  rules.push(...rule('space', 'minSpace', drawn, layer.minSpaceNm, from('minSpace')));
  if (layer.kind === 'via' || layer.kind === 'backVia') return [...rules, ...cutRules(layer, circuit, from)];
  rules.push(
    ...rule('width', 'minWidth', circuit, layer.minWidthNm, from('minWidth')),
    ...rule('min-area', 'minArea', drawn, layer.minAreaNm2 || undefined, from('minArea')),
    ...rule(
      'max-width',
      'maxWidth',
      drawn,
      layer.maxWidthNm === Infinity ? undefined : layer.maxWidthNm,
      from('maxWidth'),
    ),
    ...(['density', 'windowDensity'] as const).flatMap((key) => {
      const details = { density: layer[key], ...from(`${key}.min`, `${key}.max`) };
      return layer[key] ? rule('density', 'density', madeOn(pdk, name), 0, details) : [];
    }),
  );
  if (layer.kind === 'mask') return rules;
  if (layer.kind === 'opening') {
    const enclosure = { other: drawnLayer(layer.metal), ...from('enclosure') };
    return [
      ...rules,
      ...rule('enclosure', 'minEnclosure', circuit, layer.enclosureNm, enclosure),
      ...(layer.keepOut ?? []).flatMap((other) =>
        forbid('under-pad', combined(drawnLayer(other), 'and', drawn), `of ${other} lies under an opening in ${name}`),
      ),
    ];
  }
  if (layer.kind === 'film' && layer.contactOverlapNm > 0) {
    const metal = drawnLayer(layer.contactMetal);
    const overlap = called(`The overlap of ${name} and ${metal.label}`, combined(drawn, 'and', metal));
    rules.push(
      ...rule('contact', 'minWidth', overlap, layer.contactOverlapNm, from('contactOverlap')),
      ...rule('contact', 'abutment', drawn, layer.contactOverlapNm, { other: metal }),
    );
  }
  return [...rules, ...rule('die-edge', 'dieEdge', circuit, pdk.dieEdgeNm)];
}

/** What is on the wafer: drawing and fill, less slits. */
function madeOn(pdk: Pdk, name: string): DerivedLayer {
  const [fill, slit] = ['fill', 'slit'].map((purpose) => companionOf(pdk, name, purpose));
  const filled = fill ? combined(drawnLayer(name), 'or', fill) : drawnLayer(name);
  return called(name, slit ? combined(filled, 'not', slit) : filled);
}

function cutRules(via: ViaLayer | BackViaLayer, cuts: DerivedLayer, from: (...keys: string[]) => Details): Rule[] {
  const size = rule('via-size', 'cut', cuts, via.sizeNm, { cut: via, ...from('size', 'minSize', 'minBarLength') });
  const enclosed = (inner: DerivedLayer, metal: string): Rule[] =>
    rule(
      'enclosure',
      'minEnclosure',
      called(via.name, inner),
      via.kind === 'via' ? viaEnclosureNm(via, metal) : via.enclosureNm,
      {
        other: drawnLayer(metal),
        ...from('enclosure', metal === via.above ? 'enclosureAbove' : 'enclosureBelow'),
      },
    );
  if (via.kind === 'backVia') return [...size, ...enclosed(cuts, via.above)];
  const { below, above, stopsOn } = via;
  return [
    ...size,
    ...enclosed(stopsOn ? combined(cuts, 'avoiding', drawnLayer(stopsOn)) : cuts, below),
    ...(stopsOn ? enclosed(combined(cuts, 'touching', drawnLayer(stopsOn)), stopsOn) : []),
    ...enclosed(cuts, above),
    ...arrayRule(via, cuts, from('array.minSpace')),
  ];
}

/** Cuts grown until those nearer than an array's space join. The larger space is needed in only one direction. */
function arrayRule({ name, array, sizeNm, minSpaceNm }: ViaLayer, cuts: DerivedLayer, details: Details): Rule[] {
  if (!array) return [];
  const { beyondCuts } = array;
  const growthNm = Math.ceil(array.minSpaceNm / 2) - 1;
  const blockNm = (beyondCuts + 1) * sizeNm + beyondCuts * minSpaceNm + 2 * growthNm;
  const blocks = sized(sized(selected(cuts, 'squares'), 'grown', growthNm), 'wider', blockNm - 2);
  const fault = `of ${name} is an array of over ${beyondCuts} × ${beyondCuts} cuts, which needs a space of ${formatLength(array.minSpaceNm)}`;
  return forbid('via-array', blocks, fault, details);
}

function capacitorRules(pdk: Pdk): Rule[] {
  const { roles, capacitor } = pdk;
  const [marker, top, bottom] = [roles.capacitorMarker, roles.topPlate, roles.bottomPlate].map(drawnLayer);
  const { isPlate } = metalNamed(pdk, roles.topPlate);
  const shape = drawnLayer(capacitorLayer(pdk));
  const passing = pdk.layers.filter(
    (via) => via.kind === 'via' && via.below === bottom.label && via.stopsOn !== top.label,
  );
  const vias = (isPlate ? passing : viasBetweenPlates(pdk)).map(({ name }) => drawnLayer(name));
  const from = (key: string, other?: DerivedLayer): Details => ({ figures: [`capacitor.${key}`], other });
  const covered = (layer: DerivedLayer, by: DerivedLayer): Rule[] =>
    forbid(
      'capacitor-plate',
      combined(layer, 'not', by),
      `of ${layer.label} has no ${by.label}; the marker must have the shape of the top plate`,
    );
  const overlap = combined(combined(top, 'and', bottom), 'not', marker);
  const joined = vias.reduce((layer, via) => combined(layer, 'touching', via), overlap);
  const stray = `of ${top.label} lies over ${bottom.label} outside ${marker.label}, with no via: a stray capacitor`;
  const anyOverlap = [
    ...covered(marker, top),
    ...forbid('stray-overlap', combined(overlap, 'avoiding', joined), stray),
  ];
  const marked = shape.key === marker.key ? [] : [...covered(marker, shape), ...covered(shape, marker)];
  return [
    ...rule('enclosure', 'minEnclosure', shape, capacitor.bottomEnclosureNm, from('bottomEnclosure', bottom)),
    ...rule('enclosure', 'minEnclosure', shape, capacitor.topEnclosureNm, from('topEnclosure', top)),
    ...(isAnyOverlapCapacitor(pdk) ? anyOverlap : marked),
    ...vias.flatMap((via) =>
      forbid(
        'via-in-capacitor',
        combined(via, 'and', shape),
        `of ${via.label} lies in ${shape.label} and shorts its plates`,
      ),
    ),
    ...rule('max-area', 'maxArea', shape, capacitor.maxPlateAreaNm2, from('maxPlateArea')),
    ...rule('max-total-area', 'maxTotalArea', shape, capacitor.maxTotalAreaNm2, from('maxTotalArea')),
  ];
}

function finishingRules(pdk: Pdk): Rule[] {
  const { finishing } = pdk;
  if (!finishing) return [];
  const pin = companionOf(pdk, padMetal(pdk), 'pin');
  return [
    ...finishingLayers(pdk).flatMap(({ name, gds }) => drawingRules(pdk, gdsLayer(gds, name))),
    ...finishing.fill.flatMap((fill) => fillRules(pdk, fill)),
    ...finishing.slits.flatMap((slits) => slitRules(pdk, slits)),
    ...sealRingRules(pdk),
    ...padRules(pdk),
    ...(pin ? rule('enclosure', 'minEnclosure', pin, 0, { other: drawnLayer(padMetal(pdk)) }) : []),
  ];
}

function companionRules(shapes: DerivedLayer, stated: FillRule | SlitRule, from: (key: string) => Details): Rule[] {
  return [
    ...rule('width', 'minWidth', shapes, stated.minSizeNm, from('minSize')),
    ...rule('max-length', 'maxLength', shapes, stated.maxSizeNm, from('maxSize')),
    ...stated.clearances.flatMap(({ layer, spaceNm }) =>
      rule('clearance', 'minSpace', shapes, spaceNm, { other: drawnLayer(layer), ...from(`clearance.${layer}`) }),
    ),
  ];
}

function fillRules(pdk: Pdk, stated: FillRule): Rule[] {
  const { layer, across, noFill } = stated;
  const fill = companionOf(pdk, layer, 'fill') as DerivedLayer;
  const from = (key: string): Details => ({ figures: [`finishing.fill.${layer}.${key}`] });
  const [crossed, blocked] = [across && companionOf(pdk, across.layer, 'fill'), companionOf(pdk, layer, 'nofill')];
  const overhang = { other: fill, mayCross: true, ...from('across.overhang') };
  return [
    ...companionRules(fill, { ...stated, clearances: fillClearances(pdk, stated) }, from),
    ...rule('space', 'minSpace', fill, stated.minSpaceNm, from('minSpace')),
    ...rule('die-edge', 'minEnclosure', fill, 0, { other: DIE }),
    ...(crossed ? rule('overhang', 'minEnclosure', crossed, across?.overhangNm, overhang) : []),
    ...(blocked ? rule('max-length', 'maxLength', blocked, noFill?.maxSizeNm, from('noFill.maxSize')) : []),
  ];
}

function slitRules(pdk: Pdk, stated: SlitRule): Rule[] {
  const { layer, exempt, share } = stated;
  const [metal, slits] = [drawnLayer(layer), companionOf(pdk, layer, 'slit') as DerivedLayer];
  const from = (key: string): Details => ({ figures: [`finishing.slits.${layer}.${key}`] });
  const unslit = [...exempt.map(drawnLayer), slits].reduce((rest, other) => combined(rest, 'not', other), metal);
  const plates =
    share && called(`A plate of ${layer}`, combined(sized(metal, 'wider', share.overNm), 'touching', slits));
  return [
    ...companionRules(slits, { ...stated, clearances: slitClearances(pdk, stated) }, from),
    ...rule('enclosure', 'minEnclosure', slits, stated.enclosureNm, { other: metal, ...from('enclosure') }),
    ...exempt.flatMap((other) =>
      forbid('slit-place', combined(slits, 'and', drawnLayer(other)), `of ${slits.label} lies in ${other}`),
    ),
    ...rule(
      'unslit-width',
      'maxWidth',
      called(`${layer} with no slit`, unslit),
      stated.maxMetalWidthNm,
      from('maxMetalWidth'),
    ),
    ...(plates ? rule('slit-share', 'minShare', plates, share?.min, { other: slits, ...from('share.min') }) : []),
  ];
}

/** A die with no ring at all is one fault, and not one for each band. A cell with no outline is no die. */
function sealRingRules(pdk: Pdk): Rule[] {
  const { bands = [], padSpaceNm } = pdk.finishing?.sealRing ?? {};
  if (bands.length === 0) return [];
  const rings = bands.map(({ layer }) => sealRingOn(layer));
  const [innermost] = bands.toSorted((a, b) => b.insetNm + b.widthNm - a.insetNm - a.widthNm);
  const ring = called('the seal ring', sealRingOn(innermost.layer));
  const sealed = rings.map((band) => combined(DIE, 'touching', band)).reduce((a, b) => combined(a, 'or', b));
  return [
    ...forbid('seal-ring', combined(DIE, 'avoiding', sealed), 'of die has no seal ring', { layer: pdk.roles.outline }),
    ...bands.flatMap(({ layer, widthNm }, index) => {
      const width = { figures: [`finishing.sealRing.bands.${layer}.width`] };
      const isVia = pdk.layers.some(({ name, kind }) => name === layer && kind === 'via');
      const broken = `of die has a seal ring with no unbroken band of ${layer}`;
      return [
        ...forbid('seal-ring', combined(sealed, 'avoiding', rings[index]), broken, { layer }),
        ...rule('seal-ring', 'minWidth', rings[index], widthNm, width),
        ...(isVia ? rule('seal-ring', 'maxWidth', rings[index], widthNm, width) : []),
      ];
    }),
    ...rule('pad-to-ring', 'minSpace', circuitOn(pdk, pdk.roles.padOpening), padSpaceNm, {
      other: ring,
      figures: ['finishing.sealRing.padSpace'],
    }),
  ];
}

function padRules(pdk: Pdk): Rule[] {
  const { padMarker, padLeadNm } = pdk.finishing ?? {};
  const { name: opening, enclosureNm } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const marker =
    padMarker === undefined
      ? called('a pad', sized(circuitOn(pdk, opening), 'grown', enclosureNm))
      : drawnLayer(padMarker);
  const openings = combined(drawnLayer(opening), 'and', marker);
  const lead = { other: marker, figures: ['finishing.padLead'] };
  return [
    ...(padMarker === undefined
      ? []
      : rule('enclosure', 'minEnclosure', marker, 0, { other: drawnLayer(padMetal(pdk)) })),
    ...pdk.layers
      .filter(({ kind }) => kind === 'metal')
      .map(({ name }) => called(name, combined(drawnLayer(name), 'touching', openings)))
      .flatMap((metal) => rule('pad-lead', 'minExit', metal, padLeadNm, lead)),
  ];
}

function listedRule(pdk: Pdk, listed: ListedRule, each?: string): Rule {
  const {
    name,
    check,
    limitNm,
    limit = limitNm ?? 0,
    widerThanNm,
    outside,
    runNm,
    isDiagonal,
    mayCross,
    note,
  } = listed;
  const read = (text: string): DerivedLayer => parseDerivedLayer(text, pdk, each);
  const of = read(listed.layer);
  const other = listed.other === undefined ? undefined : read(listed.other);
  const plain = {
    name,
    layer: sourcesOf(of)[0].label,
    check,
    of,
    other,
    limit,
    runNm,
    isDiagonal,
    mayCross,
    remark: note,
  };
  if (widerThanNm === undefined) return plain;
  const wide = sized(outside === undefined ? of : combined(of, 'not', read(outside)), 'wider', widerThanNm);
  const label = `${of.label} wider than ${formatLength(widerThanNm)}`;
  return { ...plain, of: called(label, wide), other: other ?? of, mayCross: mayCross || !other };
}
