import { readFileSync } from 'node:fs';
import { conductorsOf } from '../../src/layout/conductors.js';

export const um = (x, y) => ({ x: Math.round(x * 1000), y: Math.round(y * 1000) });
export const tap = (layer, x, y) => ({ layer, at: um(x, y) });
export const wire = (layer, widthUm, ...points) => ({
  layer,
  widthNm: Math.round(widthUm * 1000),
  points: points.map(([x, y]) => um(x, y)),
});

export function idealVia(bottom, top, x, y) {
  const at = um(x, y);
  return { bottom, top, at, landing: { x0: at.x, y0: at.y, x1: at.x, y1: at.y }, cuts: [] };
}

export function fixtureText(name) {
  return readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
}

/** The FastHenry structures, as conductors and ports with their reference results. */
export function fastHenryCases() {
  return JSON.parse(fixtureText('fasthenry.json')).structures.map(({ name, wires, ports, results }) => ({
    name,
    conductors: conductorsOf({
      wires: wires.map(({ layer, width, points }) => wire(layer, width, ...points)),
      vias: wires.filter(({ via }) => via).map(({ via }) => idealVia('M1', 'M3', ...via)),
    }),
    ports: ports.map(({ plus, minus }) => ({
      plus: tap(plus.layer, ...plus.at),
      minus: tap(minus.layer, ...minus.at),
    })),
    results,
  }));
}

export function plate(layer, x0, y0, x1, y1) {
  const [low, high] = [um(x0, y0), um(x1, y1)];
  return { layer, rect: { x0: low.x, y0: low.y, x1: high.x, y1: high.y } };
}

/** A stack of 2 × 2 cuts of 6 µm between metals of `copperOnSilicon`. */
export function viaStack(bottom, top, x, y) {
  const layers = [...(bottom === 'M1' ? ['VIA1'] : []), ...(top === 'M3' ? ['VIA2'] : [])];
  const cuts = layers.flatMap((layer) =>
    [-9, 3].flatMap((dx) => [-9, 3].map((dy) => plate(layer, x + dx, y + dy, x + dx + 6, y + dy + 6))),
  );
  return { bottom, top, at: um(x, y), landing: plate(top, x - 11, y - 11, x + 11, y + 11).rect, cuts };
}
