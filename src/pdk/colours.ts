import type { Layer, Pdk, Roles } from './pdk.js';

/**
 * From the palettes of Okabe and Ito and of Paul Tol. Layers that lie on each other differ in lightness as well as
 * in hue. A layer with two roles takes the colour of the first.
 */
const COLOUR_OF_ROLE: Readonly<Record<Exclude<keyof Roles, 'wire' | 'ground'>, string>> = {
  coil: '#e69f00',
  bottomPlate: '#0a5fb4',
  topPlate: '#6cc8f5',
  underpass: '#009e73',
  film: '#bb5a9a',
  padOpening: '#a83c00',
  coilMarker: '#44aa99',
  capacitorMarker: '#aa4499',
  name: '#777777',
  outline: '#8a9099',
};

const VIA_COLOURS = ['#3d2b1f', '#f5ee8a', '#332288', '#dddddd'];
const SPARE_COLOURS = ['#117733', '#cc6677', '#999933', '#882255', '#99ddff', '#bbcc33', '#ee8866', '#7a68c9'];

/** The colour of the nth layer that has no role. Past the palette, hues step by the golden angle. */
function spareColour(index: number): string {
  if (index < SPARE_COLOURS.length) return SPARE_COLOURS[index];
  const hueTwelfths = ((index * 137.508) % 360) / 30;
  const lightness = [0.42, 0.55, 0.68][index % 3];
  const channel = (offset: number): string => {
    const phase = (offset + hueTwelfths) % 12;
    const level = lightness - 0.28 * Math.max(-1, Math.min(phase - 3, 9 - phase, 1));
    return Math.round(255 * level)
      .toString(16)
      .padStart(2, '0');
  };
  return `#${channel(0)}${channel(8)}${channel(4)}`;
}

/** Colours for layers that no process describes: the most distinct ones first. */
export function anonymousColour(index: number): string {
  const { bottomPlate, coil, topPlate, film, padOpening } = COLOUR_OF_ROLE;
  const first = [bottomPlate, coil, topPlate, film, padOpening];
  return first[index] ?? spareColour(index - first.length);
}

/** A different `#rrggbb` for each layer of the process, by name. */
export function layerColours(pdk: Pdk): Map<string, string> {
  const colours = new Map<string, string>();
  for (const [role, colour] of Object.entries(COLOUR_OF_ROLE)) {
    const name = pdk.roles[role as keyof typeof COLOUR_OF_ROLE];
    if (!colours.has(name)) colours.set(name, colour);
  }
  const viasFromTop = layersFromBottom(pdk)
    .filter((layer) => layer.kind === 'via')
    .reverse();
  for (const [index, via] of viasFromTop.slice(0, VIA_COLOURS.length).entries()) {
    colours.set(via.name, VIA_COLOURS[index]);
  }
  let spares = 0;
  return new Map(pdk.layers.map(({ name }) => [name, colours.get(name) ?? spareColour(spares++)]));
}

/** Made layers by the height of their upper face, then openings, then markers. */
export function layersFromBottom(pdk: Pdk): Layer[] {
  const height = (layer: Layer): number => {
    if (layer.kind === 'marker') return Number.MAX_VALUE;
    return layer.kind === 'opening' || layer.kind === 'mask'
      ? Number.MAX_VALUE / 2
      : layer.zBottomNm + layer.thicknessNm;
  };
  return [...pdk.layers].sort((a, b) => height(a) - height(b));
}
