import { escapeXml } from '../base/xml.js';
import { layerColours, layersFromBottom } from '../pdk/colours.js';
import { finishingLayers } from '../pdk/finishing.js';
import type { GdsLayer, Layer, Pdk } from '../pdk/pdk.js';

/** KLayout's stock fill patterns. Neighbouring metals are hatched in opposite directions, so that both show. */
const PATTERNS = { solid: 'I0', hollow: 'I1', dotted: 'I2', coarseDots: 'I3', hatches: ['I5', 'I9'] };

/** A KLayout layer properties file (`.lyp`): the name and the colour of each layer and of its pin texts. Fill starts hidden. */
export function layerProperties(pdk: Pdk): string {
  const colours = layerColours(pdk);
  const layers = layersFromBottom(pdk);
  const metals = layers.filter((layer) => layer.kind === 'metal');
  const patternOf = (layer: Layer): string =>
    layer.kind === 'metal'
      ? PATTERNS.hatches[metals.indexOf(layer) % PATTERNS.hatches.length]
      : {
          via: PATTERNS.solid,
          backVia: PATTERNS.solid,
          mask: PATTERNS.coarseDots,
          film: PATTERNS.dotted,
          opening: PATTERNS.coarseDots,
          marker: PATTERNS.hollow,
        }[layer.kind];
  const colourOf = ({ name }: Layer): string => colours.get(name) as string;
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<layer-properties>',
    ...layers.map((layer) => entry(layer.name, layer.gds, colourOf(layer), patternOf(layer))),
    ...metals.map((metal) =>
      entry(
        `${metal.name}.${pdk.finishing?.padPin ? 'text' : 'pin'}`,
        { ...metal.gds, datatype: pdk.pinDatatype },
        colourOf(metal),
        PATTERNS.hollow,
      ),
    ),
    ...finishingLayers(pdk).map(({ name, gds, of, purpose }) =>
      entry(
        name,
        gds,
        colours.get(of) as string,
        purpose === 'slit' ? PATTERNS.solid : PATTERNS.hollow,
        purpose !== 'fill',
      ),
    ),
    '</layer-properties>',
    '',
  ].join('\n');
}

function entry(name: string, { layer, datatype }: GdsLayer, colour: string, pattern: string, isVisible = true): string {
  return [
    ' <properties>',
    `  <frame-color>${colour}</frame-color>`,
    `  <fill-color>${colour}</fill-color>`,
    `  <dither-pattern>${pattern}</dither-pattern>`,
    `  <visible>${isVisible}</visible>`,
    `  <name>${escapeXml(name)} ${layer}/${datatype}</name>`,
    `  <source>${layer}/${datatype}@1</source>`,
    ' </properties>',
  ].join('\n');
}
