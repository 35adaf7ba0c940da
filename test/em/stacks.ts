// The stacks on which the reference figures were obtained. They do not follow edits of the PDK files.
const nm = (um) => Math.round(um * 1000);
const gds = { layer: 0, datatype: 0 };

export function metal(name, zBottomUm, thicknessUm, conductivitySPerM, spaceUm, widthBiasUm = 0) {
  const slab = { zBottomNm: nm(zBottomUm), thicknessNm: nm(thicknessUm) };
  const rules = { minWidthNm: nm(spaceUm), minSpaceNm: nm(spaceUm) };
  return { kind: 'metal', name, gds, ...slab, ...rules, conductivitySPerM, widthBiasNm: nm(widthBiasUm) };
}

export function via(name, below, above, zBottomUm, thicknessUm, resistancePerCutOhm) {
  const slab = { zBottomNm: nm(zBottomUm), thicknessNm: nm(thicknessUm) };
  return { kind: 'via', name, gds, below, above, ...slab, resistancePerCutOhm };
}

export function dielectric(fromUm, toUm, permittivity, { lossTangent = 0, ohmCm = Infinity } = {}) {
  const slab = { zBottomNm: nm(fromUm), thicknessNm: nm(toUm) - nm(fromUm) };
  return { name: `from ${fromUm}`, ...slab, permittivity, lossTangent, conductivitySPerM: 100 / ohmCm };
}

export const copperOnSilicon = {
  layers: [
    metal('M1', 1, 1, 5.8e7, 5),
    via('VIA1', 'M1', 'M2', 2, 0.2, 0.2 / 36 / 58),
    metal('M2', 2.2, 0.65, 5.8e7, 5),
    via('VIA2', 'M2', 'M3', 2.85, 5, 5 / 36 / 58),
    metal('M3', 7.85, 10, 5.8e7, 10),
    { kind: 'film', name: 'RES', gds, zBottomNm: 1000, thicknessNm: 50, minWidthNm: 5000, minSpaceNm: 5000 },
  ],
  dielectrics: [
    dielectric(-500, 0, 11.9, { ohmCm: 3000 }),
    dielectric(0, 2.2, 6.7, { lossTangent: 0.002 }),
    dielectric(2.2, 20.85, 2.65, { lossTangent: 0.002 }),
  ],
};
