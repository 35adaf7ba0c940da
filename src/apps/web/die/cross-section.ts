import { type Container, SVG } from '@svgdotjs/svg.js';
import { layerColours, layersFromBottom } from '../../../pdk/colours.js';
import type { Dielectric, FilmLayer, MetalLayer, Pdk, Slab, ViaLayer } from '../../../pdk/pdk.js';
import { significant } from '../../../report/numbers.js';
import { addText } from '../../../report/svg-canvas.js';

type Made = MetalLayer | ViaLayer | FilmLayer;

export const ASSUMED_MARK = '*';

const FRAME = { left: 44, right: 236, width: 380, top: 10 };
const LINE_PX = 15;
const BAND_PX = { least: 9, most: 64, perRootUm: 19 };

/** The stack from the side. Heights go as the root of thickness, or the thin layers could not be seen. */
export function crossSection(pdk: Pdk): SVGSVGElement {
  const made = layersFromBottom(pdk).filter((layer): layer is Made => 'thicknessNm' in layer);
  const levels = levelsOf([...made, ...pdk.dielectrics]);
  const yOf = (zNm: number): number => levels.get(zNm) as number;
  const svg = SVG()
    .addClass('cross-section')
    .attr({ role: 'img', 'aria-label': `Cross-section of ${pdk.name}` });
  for (const [index, dielectric] of pdk.dielectrics.entries()) {
    const [top, bottom] = [yOf(topOf(dielectric)), yOf(dielectric.zBottomNm)];
    const kind = dielectric.conductivitySPerM > 0 ? 'substrate' : `dielectric-${index % 2}`;
    svg
      .element('rect')
      .attr({ class: kind, x: FRAME.left, y: top, width: FRAME.right - FRAME.left, height: bottom - top });
  }
  const colours = layerColours(pdk);
  for (const layer of made) {
    const [y, bottom] = [yOf(topOf(layer)), yOf(layer.zBottomNm)];
    for (const [x, width] of piecesOf(layer)) {
      svg
        .element('rect')
        .attr({ class: 'made', x: FRAME.left + x, y, width, height: bottom - y, fill: colours.get(layer.name) });
    }
  }
  drawHeights(svg, levels);
  const captions = [
    ...made.map((layer) => ({
      y: (yOf(layer.zBottomNm) + yOf(topOf(layer))) / 2,
      x: rightEdgeOf(layer),
      lines: layerLines(pdk, layer),
    })),
    ...pdk.dielectrics.map((slab) => ({
      y: freeHeightIn(slab, made, yOf),
      x: FRAME.right - 6,
      lines: dielectricLines(pdk, slab),
    })),
  ];
  const bottom = Math.max(drawCaptions(svg, captions), ...levels.values());
  return svg.viewbox(0, 0, FRAME.width, bottom + 8).node;
}

function topOf({ zBottomNm, thicknessNm }: Slab): number {
  return zBottomNm + thicknessNm;
}

/** The y of each height at which something starts or ends, from the top down. */
function levelsOf(slabs: Slab[]): Map<number, number> {
  const heightsNm = [...new Set(slabs.flatMap((slab) => [slab.zBottomNm, topOf(slab)]))].sort((a, b) => b - a);
  let y = FRAME.top;
  return new Map(
    heightsNm.map((zNm, index) => {
      const bandPx = BAND_PX.perRootUm * Math.sqrt((heightsNm[index - 1] - zNm) / 1e3);
      if (index > 0) y += Math.min(Math.max(bandPx, BAND_PX.least), BAND_PX.most);
      return [zNm, y];
    }),
  );
}

/** Start and width of each piece drawn, from the frame's left. */
function piecesOf({ kind }: Made): [number, number][] {
  if (kind === 'via') return [34, 62, 90].map((x) => [x, 14]);
  return kind === 'film' ? [[108, 62]] : [[20, 98]];
}

function rightEdgeOf(layer: Made): number {
  return FRAME.left + Math.max(...piecesOf(layer).map(([x, width]) => x + width));
}

/** Near the top of a dielectric if nothing lies there, and otherwise near its bottom. */
function freeHeightIn(slab: Dielectric, made: Made[], yOf: (zNm: number) => number): number {
  const topIsFree = made.every((layer) => layer.zBottomNm >= topOf(slab) || topOf(layer) < topOf(slab));
  const [top, bottom] = [yOf(topOf(slab)), yOf(slab.zBottomNm)];
  const inset = Math.min((bottom - top) / 2, slab.conductivitySPerM > 0 ? 40 : 9);
  return topIsFree ? top + inset : bottom - inset;
}

function drawHeights(svg: Container, levels: Map<number, number>): void {
  let last = -Infinity;
  for (const [zNm, y] of levels) {
    if (y - last < 11) continue;
    last = y;
    addText(svg, significant(zNm / 1e3), FRAME.left - 5, y + 3, { class: 'height' });
  }
}

/** Each at its own height if there is room, and otherwise pushed down. Returns the y below the last. */
function drawCaptions(svg: Container, captions: { x: number; y: number; lines: string[] }[]): number {
  let next = FRAME.top + 4;
  for (const { x, y, lines } of captions.sort((a, b) => a.y - b.y)) {
    const top = Math.max(next, y - LINE_PX);
    svg.element('path').attr({ class: 'leader', d: `M${x} ${y}H${FRAME.right}L${FRAME.right + 18} ${top}h3` });
    for (const [index, line] of lines.entries()) {
      addText(svg, line, FRAME.right + 24, top + 4 + index * (LINE_PX - 3), { class: index === 0 ? 'name' : 'figure' });
    }
    next = top + lines.length * (LINE_PX - 3) + 4;
  }
  return next;
}

function marked(pdk: Pdk, text: string, owner: string, keys: string[]): string {
  const figures = pdk.figures.filter(({ path }) => keys.some((key) => path === `${owner}.${key}`));
  // A figure that the file does not state follows from others of the same layer.
  const basis = figures.length > 0 ? figures : pdk.figures.filter(({ path }) => path.startsWith(`${owner}.`));
  return basis.some(({ source }) => source === 'assumed') ? text + ASSUMED_MARK : text;
}

function layerLines(pdk: Pdk, layer: Made): string[] {
  const owner = `layers.${layer.name}`;
  const figures = [marked(pdk, `${significant(layer.thicknessNm / 1e3)} µm`, owner, ['thickness'])];
  if (layer.kind === 'metal')
    figures.push(marked(pdk, `${significant(layer.conductivitySPerM / 1e6, 3)} MS/m`, owner, ['conductivity']));
  if (layer.kind === 'film')
    figures.push(marked(pdk, `${significant(layer.sheetOhmPerSquare)} Ω/sq`, owner, ['sheetResistance']));
  return [layer.name, figures.join(', ')];
}

function dielectricLines(
  pdk: Pdk,
  { name, zBottomNm, thicknessNm, permittivity, lossTangent, conductivitySPerM }: Dielectric,
): string[] {
  const owner = `${zBottomNm < 0 ? 'substrate' : 'dielectrics'}.${name}`;
  const loss =
    conductivitySPerM > 0
      ? marked(pdk, `${significant(100 / conductivitySPerM)} Ω·cm`, owner, ['resistivity'])
      : marked(pdk, `tan δ ${significant(lossTangent)}`, owner, ['lossTangent']);
  const thickness = marked(pdk, `${significant(thicknessNm / 1e3)} µm`, owner, ['thickness']);
  return [
    `${name}, ${thickness}`,
    `${marked(pdk, `εr ${significant(permittivity)}`, owner, ['permittivity'])}, ${loss}`,
  ];
}
