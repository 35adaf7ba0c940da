import { build } from '../../src/flow/build.js';
import { dieConductors } from '../../src/layout/layout.js';
import { example } from '../support/fixtures.js';

/** An example's die, as `extract` takes it. */
export function drawnDie(name, stage) {
  const { design, pdk } = example(name);
  const { layout } = build(design, pdk, { stage });
  const ports = layout.ports.map(({ signal, grounds }) => ({ plus: signal, minus: grounds }));
  return { design, pdk, conductors: dieConductors(layout), ports };
}
