import { InputError } from '../base/errors.js';
import { fileStem } from '../input/file-name.js';
import { checkTree } from '../input/schema.js';
import { locate } from '../input/tree.js';
import { checkPdk } from './check-pdk.js';
import { type ReadBase, readExtended } from './extend.js';
import type { PadStyle, Pdk } from './pdk.js';
import { type PdkFile, pdkSchema } from './pdk-schema.js';
import { capacitorOf } from './sections/capacitor.js';
import { figuresIn, stated } from './sections/figures.js';
import { finishingOf } from './sections/finishing.js';
import { layersOf } from './sections/layers.js';
import type { Refuse } from './sections/references.js';
import { resistorsOf } from './sections/resistors.js';
import { rolesOf } from './sections/roles.js';
import { rulesOf } from './sections/rules.js';
import { backMetalOf, dielectricsOf } from './sections/slabs.js';

export type { ReadBase };

/** Reads and validates a PDK file, YAML or JSON. `readBase` is needed only when it extends another. */
export function parsePdk(text: string, file: string, readBase?: ReadBase): Pdk {
  const tree = readExtended(text, file, readBase);
  const entries = checkTree(tree, pdkSchema);
  const refuse: Refuse = (keys, reason) => {
    const isRenamed = entries.roles.crossing && keys.join('.') === 'roles.underpass';
    const path = isRenamed ? ['roles', 'crossing'] : keys;
    throw new InputError(`${path.join('.')}: ${reason}`, locate(tree, path));
  };
  const { pads, tolerances, wafer, wiring } = entries;
  const dielectrics = dielectricsOf(entries, tree);
  const layers = layersOf(entries.layers, tree, -(dielectrics[0]?.zBottomNm ?? 0), refuse);
  const capacitor = capacitorOf(entries.capacitor);
  const resistors = entries.resistors && resistorsOf(entries.resistors, tree, layers, refuse);
  const pdk: Pdk = {
    name: entries.name ?? fileStem(file),
    description: entries.description ?? (entries.extends ? `Based on ${entries.extends}` : ''),
    gridNm: entries.grid.value,
    pinDatatype: entries.pinDatatype.value,
    dieEdgeNm: entries.dieEdge.value,
    layers,
    dielectrics,
    ...rolesOf(entries.roles, { layers, capacitor, resistors }, refuse),
    capacitor,
    ...stated({
      version: entries.version === 2 ? (2 as const) : undefined,
      sources: entries.sources,
      backMetal: entries.backMetal && backMetalOf(entries.backMetal),
      wiring: wiring && stated({ widthNm: wiring.width?.value, spaceNm: wiring.space?.value }),
      resistors,
      rules: entries.rules && rulesOf(entries.rules, tree, refuse),
      derivedLayers: entries.derivedLayers,
      finishing: entries.finishing && finishingOf(entries.finishing),
    }),
    pads: {
      probe: padStyleOf(pads.probe),
      bond: padStyleOf(pads.bond ?? pads.probe),
      ...(pads.bump && { bump: padStyleOf(pads.bump) }),
    },
    tolerances: {
      capacitance: tolerances.capacitance.value,
      sheetResistance: tolerances.sheetResistance?.value ?? 0,
      coilThickness: tolerances.coilThickness.value,
      lineWidthNm: tolerances.lineWidth.value,
    },
    wafer: wafer && {
      diameterNm: wafer.diameter.value,
      scribeNm: wafer.scribe.value,
      edgeExclusionNm: wafer.edgeExclusion.value,
    },
    figures: figuresIn(entries, []),
  };
  if (pdk.roles.film !== '' && !tolerances.sheetResistance) refuse(['tolerances'], '"sheetResistance" is missing');
  checkPdk(pdk, refuse);
  return pdk;
}

function padStyleOf({ size, pitch }: PdkFile['pads']['probe']): PadStyle {
  return { sizeNm: size.value, pitchNm: pitch.value };
}
