import { describe, expect, it } from 'vitest';
import { anonymousColour, layerColours } from '../../src/pdk/colours.js';
import { ipd3, ipd3With } from '../support/fixtures.js';

/** On linear RGB, for complete loss of one cone. Machado, Oliveira and Fernandes, IEEE TVCG 15(6), 2009. */
const VISION = {
  normal: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protan: [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  deutan: [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  tritan: [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
};
const TO_XYZ_OVER_WHITE = [0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0178, 0.1095, 0.8728];

function lab(hex, vision) {
  const times = (matrix, vector) =>
    [0, 3, 6].map((row) => vector.reduce((sum, value, column) => sum + matrix[row + column] * value, 0));
  const linear = [1, 3, 5]
    .map((at) => Number.parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
  const seen = times(vision, linear).map((level) => Math.min(Math.max(level, 0), 1));
  const [x, y, z] = times(TO_XYZ_OVER_WHITE, seen).map((ratio) =>
    ratio > 0.008856 ? Math.cbrt(ratio) : 7.787 * ratio + 16 / 116,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

describe('layer colours', () => {
  it.each(Object.entries(VISION))('keeps every two made layers 20 CIELAB units apart in %s vision', (_, vision) => {
    const pdk = ipd3();
    const colours = layerColours(pdk);
    const made = pdk.layers
      .filter(({ kind }) => kind !== 'marker')
      .map(({ name }) => ({ name, lab: lab(colours.get(name), vision) }));
    for (const [index, a] of made.entries()) {
      for (const b of made.slice(0, index)) {
        expect(
          Math.hypot(...a.lab.map((value, axis) => value - b.lab[axis])),
          `${a.name} and ${b.name}`,
        ).toBeGreaterThan(20);
      }
    }
  });

  it('gives each layer of a larger process its own colour, and a role the same colour', () => {
    const extra = Array.from({ length: 20 }, (_, index) => `X${index}: { kind: marker, gds: ${100 + index}/0 }`);
    const pdk = ipd3With(`layers: { ${extra.join(', ')} }`);
    const colours = layerColours(pdk);
    expect(new Set(colours.values()).size).toBe(pdk.layers.length);
    expect(colours.get(pdk.roles.coil)).toBe(layerColours(ipd3()).get('M3'));
  });

  it('has distinct colours for a hundred unknown layers', () => {
    const colours = Array.from({ length: 100 }, (_, index) => anonymousColour(index));
    expect(colours.filter((colour) => !/^#[0-9a-f]{6}$/.test(colour))).toEqual([]);
    expect(new Set(colours).size).toBe(100);
  });
});
