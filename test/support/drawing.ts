import { pinText } from '../../src/gds/from-layout.js';
import { emptyCell, libraryOf } from '../../src/gds/library.js';
import { rectCorners } from '../../src/geometry/shapes.js';
import { layerNamed } from '../../src/pdk/pdk.js';
import { designFrom } from './fixtures.js';

export const point = (xUm, yUm) => ({ x: Math.round(xUm * 1000), y: Math.round(yUm * 1000) });

/** A flat layout drawn by hand in µm, so that the checks are tested on shapes that our generators did not make. */
export class Drawing {
  cell = emptyCell('top');

  constructor(readonly pdk) {}

  get library() {
    return libraryOf('drawing', [this.cell]);
  }

  polygon(layer, ...corners) {
    this.cell.polygons.push({ ...layerNamed(this.pdk, layer).gds, points: corners.map(([x, y]) => point(x, y)) });
    return this;
  }

  box(layer, x0, y0, x1, y1) {
    return this.polygon(layer, ...rectCorners({ x0, y0, x1, y1 }).map(({ x, y }) => [x, y]));
  }

  square(layer, x, y, side) {
    return this.box(layer, x - side / 2, y - side / 2, x + side / 2, y + side / 2);
  }

  wire(layer, widthUm, ...corners) {
    const points = corners.map(([x, y]) => point(x, y));
    const { gds } = layerNamed(this.pdk, layer);
    this.cell.paths.push({ ...gds, points, width: widthUm * 1000, pathType: 0, extensions: [0, 0] });
    return this;
  }

  /** From M1 to M3 of ipd3. */
  via(x, y) {
    for (const metal of ['M1', 'M2', 'M3']) this.square(metal, x, y, 20);
    return this.square('VIA1', x, y, 6).square('VIA2', x, y, 6);
  }

  capacitor(name, x, y, side) {
    this.square('M1', x, y, side + 6)
      .square('M2', x, y, side)
      .square('CAP', x, y, side);
    return this.square('VIA2', x, y, 6).square('M3', x, y, 20).text('NAME', name, x, y);
  }

  pad(name, x, y) {
    this.cell.texts.push(pinText(name, { layer: 'M3', at: point(x, y) }, this.pdk));
    return this.square('M3', x, y, 80).square('PAD', x, y, 70);
  }

  text(layer, text, x, y) {
    this.cell.texts.push({ ...layerNamed(this.pdk, layer).gds, text, at: point(x, y) });
    return this;
  }

  /** Removes the polygons of a layer whose first corner is within reach of a place. */
  erase(layer, x, y, reachUm) {
    const isThere = ({ points: [corner] }) => Math.hypot(corner.x / 1000 - x, corner.y / 1000 - y) <= reachUm;
    const { gds } = layerNamed(this.pdk, layer);
    this.cell.polygons = this.cell.polygons.filter((polygon) => polygon.layer !== gds.layer || !isThere(polygon));
    return this;
  }
}

/**
 * 40 × 40 µm is 1600 × 0.2966 + 160 × 0.087 fF. The film is 4 + 9 + 4 squares and two corners of 0.559.
 * Wheeler's formula as Mohan modified it gives about 0.6 nH for the coil's 1.9 turns.
 */
export const SAMPLE_YAML = `
name: sample
frequencies: [2GHz]
ports: { P1: { net: in }, P2: { net: out } }
components:
  C1: { type: capacitor, value: 488.48fF, nets: [in, gnd] }
  L1: { type: inductor, value: 0.64nH, nets: [in, out] }
  C2: { type: capacitor, value: 1088.64fF, nets: [gnd, out] }
  R1: { type: resistor, value: 181.18ohm, nets: [out, gnd] }
`;

export const sampleDesign = () => designFrom(SAMPLE_YAML);

/** The circuit of SAMPLE_YAML on ipd3. The coil's turns are 20 µm wide, 20 µm apart. */
export function sampleDie(pdk) {
  const die = new Drawing(pdk).box('OUTLINE', 0, 0, 1200, 600);
  die.pad('P1', 100, 350).pad('P2', 1100, 360).pad('GND', 100, 100).pad('GND', 1100, 100);
  die
    .wire('M3', 40, [100, 100], [1100, 100])
    .wire('M3', 20, [100, 350], [300, 350])
    .wire('M3', 20, [560, 360], [1100, 360]);

  die.box('IND', 300, 250, 520, 470).text('NAME', 'L1', 330, 440);
  const turns = [
    [300, 350],
    [320, 350],
    [320, 270],
    [500, 270],
    [500, 450],
    [360, 450],
    [360, 310],
    [460, 310],
  ];
  die.wire('M3', 20, ...turns, [460, 410], [410, 410], [410, 360]);
  die.via(410, 360).wire('M1', 20, [410, 360], [560, 360]).via(560, 360);

  die.capacitor('C1', 220, 350, 40).wire('M1', 20, [220, 350], [220, 100]).via(220, 100);
  die.capacitor('C2', 700, 360, 60).wire('M1', 20, [700, 360], [700, 100]).via(700, 100);

  die.via(850, 360).wire('M1', 20, [850, 360], [850, 280]).via(950, 100).wire('M1', 20, [950, 100], [950, 190]);
  return die.wire('RES', 10, [850, 285], [850, 235], [950, 235], [950, 185]).text('NAME', 'R1', 900, 235);
}
