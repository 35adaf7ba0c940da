import { UnmetError } from '../base/errors.js';
import { skinDepthUm, UM_PER_NM } from '../em/constants.js';
import { conductingLayer } from '../em/green/conducting-layer.js';
import type { Bar, Mesh, Port, Post } from '../em/mesh/mesh.js';
import { meshConductors } from '../em/mesh/mesher.js';
import { type Contact, connectedPieces, contactDifference, isWithinOnePiece } from '../em/solve/network.js';
import { boundsOfPoints, grow, rectCentre, rectCorners, rectHeight, rectWidth } from '../geometry/shapes.js';
import { type Conductors, joinConductors, placeConductors, placeTap } from '../layout/conductors.js';
import { dieConductors, type Layout, type PlacedPart } from '../layout/layout.js';
import type { Stack } from '../pdk/pdk.js';

export interface FastHenryModel {
  title: string;
  conductors: Conductors;
  ports: (Port & { name: string })[];
}

/** The coils where they lie on the die, with no wiring: one port for a spiral, two for a common inductor. */
export function coilsModel(name: string, coils: readonly PlacedPart[]): FastHenryModel {
  return {
    title: `${name}: coils in place, without their wiring`,
    conductors: joinConductors(coils.map(({ placement, cell }) => placeConductors(placement, cell.conductors))),
    ports: coils.flatMap(({ name, placement, cell: { terminals } }) => {
      const minus = [placeTap(placement, terminals[terminals.length - 1])];
      return terminals.slice(0, -1).map((terminal) => ({
        name: terminals.length > 2 ? `${name}.${terminal.name}` : name,
        plus: placeTap(placement, terminal),
        minus,
      }));
    }),
  };
}

export function dieModel(layout: Layout): FastHenryModel {
  return {
    title: `${layout.name}: all metal, with every capacitor shorted`,
    conductors: dieConductors(layout),
    ports: layout.ports.map(({ name, signal, grounds }) => ({ name, plus: signal, minus: grounds })),
  };
}

/** Filaments across and through a bar. */
type Filaments = (bar: { widthUm: number; thicknessUm: number; skinDepthUm: number }) => [number, number];

const MOST_FILAMENTS = 11;

/** FastHenry doubles each filament's size toward the middle, so 2k + 1 of them leave 1/(3·2^k − 2) at the surface. */
function filamentsFor(sizeUm: number, surfaceUm: number): number {
  return Math.min(2 * Math.max(Math.ceil(Math.log2((sizeUm / surfaceUm + 2) / 3)), 0) + 1, MOST_FILAMENTS);
}

const resolveSkinDepth: Filaments = ({ widthUm, thicknessUm, skinDepthUm }) => [
  filamentsFor(widthUm, skinDepthUm),
  filamentsFor(thicknessUm, 0.8 * skinDepthUm),
];

function decimal(value: number): string {
  return String(Number(value.toPrecision(10)));
}

function assignments(figures: Record<string, number>): string {
  return Object.entries(figures)
    .map(([key, value]) => `${key}=${decimal(value)}`)
    .join(' ');
}

/** FastHenry reads lines of limited length, and knows no escapes. */
function commentText(text: string): string {
  return text.replace(/[^ -~]/g, '?').slice(0, 200);
}

/** FastHenry has no distributed contacts, so each goes to the node that takes most of its current. */
function mainNode(contact: Contact, sign: 1 | -1 = 1): number {
  return contact.reduce((best, each) => (sign * each.weight > sign * best.weight ? each : best)).node;
}

/** Names a FastHenry node for each place, and joins all the places of one electrical node. */
class Deck {
  readonly nodes: string[] = [];
  readonly segments: string[] = [];
  readonly joins: string[] = [];
  readonly planeNodes: string[] = [];
  private readonly nameAtPlace = new Map<string, string>();
  private readonly firstNameOfNode = new Map<number, string>();

  nameAt(node: number, x: number, y: number, z: number): string {
    const place = `x=${decimal(x)} y=${decimal(y)} z=${decimal(z)}`;
    const known = this.nameAtPlace.get(`${node} ${place}`);
    if (known) return known;
    const name = `N${this.nodes.length + 1}`;
    this.nameAtPlace.set(`${node} ${place}`, name);
    this.nodes.push(`${name} ${place}`);
    const first = this.firstNameOfNode.get(node);
    if (first) this.joins.push(`.equiv ${first} ${name}`);
    else this.firstNameOfNode.set(node, name);
    return name;
  }

  /** FastHenry takes the plane's nearest node, and lets segments reach it only by `.equiv`. */
  nameOnPlane(x: number, y: number, z: number): string {
    const number = this.planeNodes.length + 1;
    const name = this.nameAt(-number, x, y, z);
    this.planeNodes.push(`+ Nback${number} (${[x, y, z].map(decimal).join(',')})`);
    this.joins.push(`.equiv Nback${number} ${name}`);
    return name;
  }

  /** A node that only shorts touch has no place, and needs none. */
  endsOf(branch: Contact): string {
    return [mainNode(branch), mainNode(branch, -1)]
      .map((node) => this.firstNameOfNode.get(node) ?? this.nameAt(node, 0, 0, 0))
      .join(' ');
  }

  addSegment(ends: string[], figures: Record<string, number>): void {
    this.segments.push([`E${this.segments.length + 1}`, ...ends, assignments(figures)].join(' '));
  }
}

function addBar(deck: Deck, stack: Stack, bar: Bar, frequencyHz: number, filaments: Filaments): void {
  const { zBottomNm, thicknessNm } = conductingLayer(stack, bar.layer);
  const thicknessUm = thicknessNm * UM_PER_NM;
  const ends = [bar.from, bar.to].map((contact, end) => {
    const along = (end - 0.5) * bar.length;
    const [x, y] = [bar.x + along * bar.alongX, bar.y + along * bar.alongY].map((um) => Math.round(um * 1e4) / 1e4);
    return deck.nameAt(mainNode(contact), x, y, (zBottomNm + thicknessNm / 2) * UM_PER_NM);
  });
  const sigma = bar.length / (bar.width * thicknessUm * bar.dcResistanceOhm);
  const [nwinc, nhinc] = filaments({
    widthUm: bar.width,
    thicknessUm,
    skinDepthUm: skinDepthUm(sigma * 1e6, frequencyHz),
  });
  deck.addSegment(ends, { w: bar.width, h: thicknessUm, sigma, nwinc: bar.inPlate ? 1 : nwinc, nhinc });
}

function addPost(deck: Deck, { rect, zBottomNm, thicknessNm, branch, resistanceOhm, isWall }: Post): void {
  const { x, y } = rectCentre(rect);
  const ends = ([1, -1] as const).map((sign, end) => {
    const place = [x * UM_PER_NM, y * UM_PER_NM, (zBottomNm + end * thicknessNm) * UM_PER_NM] as const;
    return isWall && end === 0 ? deck.nameOnPlane(...place) : deck.nameAt(mainNode(branch, sign), ...place);
  });
  const [w, h] = [rectWidth(rect) * UM_PER_NM, rectHeight(rect) * UM_PER_NM];
  deck.addSegment(ends, { w, h, sigma: (thicknessNm * UM_PER_NM) / (w * h * resistanceOhm), wx: 1, wy: 0, wz: 0 });
}

/** The plane reaches this many substrate thicknesses past the metal, in cells of a quarter of one, if so few serve. */
const PLANE_MARGIN = 3;
const MOST_PLANE_CELLS = 60;

function backPlaneLines({ backMetal, dielectrics }: Stack, { bars }: Mesh, frequencyHz: number): string[] {
  if (!backMetal) return [];
  const depthUm = -dielectrics[0].zBottomNm * UM_PER_NM;
  const ends = bars.flatMap(({ x, y, alongX, alongY, length }) =>
    [-0.5, 0.5].map((half) => ({ x: x + half * length * alongX, y: y + half * length * alongY })),
  );
  const plane = grow(boundsOfPoints(ends), PLANE_MARGIN * depthUm);
  const thick = backMetal.thicknessNm * UM_PER_NM;
  const z = -depthUm - thick / 2;
  const cells = (sideUm: number): number => Math.min(Math.ceil((4 * sideUm) / depthUm), MOST_PLANE_CELLS);
  const corners = rectCorners(plane)
    .slice(0, 3)
    .map(({ x, y }, at) => ({ [`x${at + 1}`]: x, [`y${at + 1}`]: y, [`z${at + 1}`]: z }));
  const mesh = {
    thick,
    seg1: cells(rectWidth(plane)),
    seg2: cells(rectHeight(plane)),
    sigma: backMetal.conductivitySPerM * 1e-6,
    nhinc: Math.min(filamentsFor(thick, skinDepthUm(backMetal.conductivitySPerM, frequencyHz)), 3),
  };
  return ['Gback', ...[...corners, mesh].map((figures) => `+ ${assignments(figures)}`)];
}

function shortsOf(mesh: Mesh, { capacitances }: Conductors): Contact[] {
  return [
    ...mesh.shorts.filter((short) => short !== mesh.backMetal),
    ...capacitances.map(({ top, bottom }) => contactDifference(mesh.contactAt(top), mesh.contactAt(bottom))),
  ];
}

/** An input file for FastHenry 2. Its result, Zc.mat, has the ports in the order in which the header lists them. */
export function fastHenryDeck(
  stack: Stack,
  { title, conductors, ports }: FastHenryModel,
  frequencyHz: number,
  filaments: Filaments = resolveSkinDepth,
): { text: string; portNames: string[] } {
  const mesh = meshConductors(stack, conductors, ports, { longestBarNm: Infinity, plateCells: 2, mitred: false });
  const deck = new Deck();
  for (const bar of mesh.bars) addBar(deck, stack, bar, frequencyHz, filaments);
  for (const post of mesh.posts) addPost(deck, post);
  const shorts = shortsOf(mesh, conductors);
  for (const short of shorts) deck.joins.push(`.equiv ${deck.endsOf(short)}`);
  const pieces = connectedPieces([
    ...mesh.bars.map(({ from, to }) => contactDifference(from, to)),
    ...mesh.posts.map(({ branch }) => branch),
    ...shorts,
  ]);
  const probes = ports.map(({ name }, index) => ({ name, contact: mesh.ports[index] }));
  const closed = probes.filter(({ contact }) => isWithinOnePiece(pieces, contact));
  if (closed.length === 0)
    throw new UnmetError('No metal leads from any port back to its ground, so FastHenry has nothing to solve');
  const externals = closed.map(({ contact }, index) => `.external ${deck.endsOf(contact)} port${index + 1}`);
  const lines = [
    `* ${commentText(title)}`,
    '* No capacitance and no substrate. For mutual terms to better than 3 %, run with -s ludecomp -m direct.',
    ...closed.map(({ name }, index) => `* port${index + 1} is ${commentText(name)}`),
    ...probes
      .filter((probe) => !closed.includes(probe))
      .map(({ name }) => `* left out, as no metal closes it: ${commentText(name)}`),
    '.units um',
    ...backPlaneLines(stack, mesh, frequencyHz),
    ...deck.planeNodes,
    ...deck.nodes,
    ...deck.segments,
    ...deck.joins,
    ...externals,
    `.freq fmin=${decimal(frequencyHz)} fmax=${decimal(frequencyHz)} ndec=1`,
    '.end',
  ];
  return { text: `${lines.join('\n')}\n`, portNames: closed.map(({ name }) => name) };
}
