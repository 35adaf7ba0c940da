import { createSVGWindow } from 'svgdom';
import { describe, expect, it } from 'vitest';
import { sweepFrequencies } from '../../src/circuit/frequencies.js';
import { simulate } from '../../src/circuit/nodal.js';
import { plotSvg } from '../../src/report/plot.js';
import { networkPlotSvg } from '../../src/report/plot-network.js';
import { nominalValues } from '../circuit/support.js';
import { example } from '../support/fixtures.js';

function parsed(svg) {
  const root = createSVGWindow().document.documentElement;
  root.innerHTML = svg;
  return {
    texts: root.querySelectorAll('text').map((text) => text.textContent),
    all: (name) => root.querySelectorAll(name),
  };
}

const plotOf = (points, axes = {}) =>
  plotSvg({
    title: 't',
    rows: [[{ x: { label: 'x' }, y: { label: 'y' }, ...axes, series: [{ points, draw: 'both' }] }]],
  });

describe('plots', () => {
  it('put a point where the ticks say it is', () => {
    const { all } = parsed(
      plotOf(
        [
          { x: 1, y: -10 },
          { x: 3, y: -40 },
        ],
        { y: { label: 'y', min: -50, max: 0 } },
      ),
    );
    const tick = (label) => all('text').find((text) => text.textContent === label);
    expect(all('circle')[1].getAttribute('cx')).toBe(tick('3.0').getAttribute('x'));
    expect(Number(all('circle')[1].getAttribute('cy'))).toBe(Number(tick('−40').getAttribute('y')) - 4);
  });

  it.each([
    [[]],
    [[{ x: 0, y: 0 }]],
    [
      [
        { x: 1, y: 2 },
        { x: 2, y: 2 },
        { x: 3, y: Number.NaN },
      ],
    ],
  ])('stay finite for the points %j', (points) => {
    expect(plotOf(points)).not.toMatch(/NaN|Infinity/);
  });

  it('show schematic and layout with their goals, and keep names as text', () => {
    const design = { ...example('dual-band-wilkinson').design, name: '<img src=x onerror="a">&' };
    const [schematic, layout] = [undefined, 30].map((q) =>
      simulate(design, nominalValues(design), sweepFrequencies(design), { q }),
    );
    const { texts, all } = parsed(networkPlotSvg(design, { schematic, layout }));
    expect(texts).toEqual(
      expect.arrayContaining([
        `${design.name}: S-parameters`,
        'Schematic, ideal parts',
        'Layout, extracted',
        'S23',
        'goal',
      ]),
    );
    expect(all('img')).toHaveLength(0);
    expect(all('polyline')).toHaveLength(2 * (6 + 2));
  });
});
