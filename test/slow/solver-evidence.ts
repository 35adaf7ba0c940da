// Prints the quick tables of docs/internals/validation.md. The unit tests hold the same figures to their limits.

import { coplanarLine } from '../../src/em/coplanar.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import {
  COPLANAR_LINES,
  coplanarClosedForm,
  extractedCoplanar,
  fastHenryErrors,
  IHP_OXIDE_TOPS_UM,
  ihpFigures,
  matrixErrors,
  mohanErrors,
  thinMetalOn,
  withoutCapacitance,
  worst,
} from '../em/evidence.js';
import { IHP_DIES } from '../em/ihp-coil.js';
import { fastHenryCases } from '../em/references.js';
import { EXACT, fastHenryPath, runFastHenry } from '../em/run-fasthenry.js';
import { copperOnSilicon } from '../em/stacks.js';
import { percent, row, table } from '../em/tables.js';

function againstFixture() {
  table(
    'FastHenry fixture, worst of four frequencies',
    'structure',
    'sizing: L',
    'R',
    'die, square corners: L',
    'R',
    'die, mitred: L',
    'R',
  );
  const solvers = [seriesImpedance, withoutCapacitance({ squareCorners: true }), withoutCapacitance()];
  const errors = solvers.map((solve) => fastHenryErrors(solve));
  const of = (solver, name, quantity, term) =>
    worst(errors[solver].filter((each) => each.name === name).map((each) => each[quantity][term]));
  for (const { name } of fastHenryCases()) {
    const limits = (solver) => (solver < 2 ? [0.02, 0.08] : []);
    row(
      name,
      ...solvers.flatMap((_, solver) =>
        ['inductance', 'resistance'].map((quantity, index) =>
          percent(of(solver, name, quantity, 'self'), limits(solver)[index]),
        ),
      ),
    );
  }
  table('Mutual terms, sizing solver', 'structure', 'against', 'M', 'mutual R');
  for (const { name, conductors, ports, results } of fastHenryCases().filter(({ ports }) => ports.length > 1)) {
    row(name, 'fixture', percent(of(0, name, 'inductance', 'mutual')), percent(of(0, name, 'resistance', 'mutual')));
    if (!fastHenryPath) continue;
    const model = { title: name, conductors, ports: ports.map(({ plus, minus }) => ({ name, plus, minus: [minus] })) };
    const direct = results.slice(1).map(({ frequencyHz }) => {
      const deck = fastHenryDeck(copperOnSilicon, model, frequencyHz, ({ thicknessUm }) => [
        9,
        thicknessUm > 2 ? 7 : 2,
      ]);
      const [ours, theirs] = [
        seriesImpedance(copperOnSilicon, conductors, ports, frequencyHz),
        runFastHenry(deck, EXACT),
      ];
      return ['inductanceH', 'resistanceOhm'].map((key) => matrixErrors(ours[key], theirs[key]).mutual);
    });
    row(
      name,
      'FastHenry, direct solver',
      ...[0.02, 0.08].map((limit, index) => percent(worst(direct.map((each) => each[index])), limit)),
    );
  }
}

function coplanar() {
  table('Coplanar lines', 'signal, gap, ground (µm)', 'substrate', 'Z0', 'εeff', '3-D: Z0', 'εeff', '2-D: Z0', 'εeff');
  for (const line of COPLANAR_LINES) {
    const { signalUm, gapUm, groundUm, substrateUm, permittivity } = line;
    const section = { signalNm: 1000 * signalUm, gapNm: 1000 * gapUm, groundNm: 1000 * groundUm };
    const exact = coplanarClosedForm(line);
    const errors = [
      extractedCoplanar(thinMetalOn(line), 'TOP', line, 2e9),
      coplanarLine(thinMetalOn(line), 'TOP', section, 2e9),
    ].flatMap((ours) =>
      ['impedanceOhm', 'effectivePermittivity'].map((key) => percent(ours[key] / exact[key] - 1, 0.03)),
    );
    row(
      `${signalUm}, ${gapUm}, ${groundUm}`,
      `${substrateUm} µm, εr ${permittivity}`,
      `${exact.impedanceOhm.toFixed(1)} Ω`,
      exact.effectivePermittivity.toFixed(2),
      ...errors,
    );
  }
}

function measuredCoil() {
  table("IHP's coil", 'figure', 'measured', ...Object.keys(IHP_OXIDE_TOPS_UM));
  const figures = Object.values(IHP_OXIDE_TOPS_UM).map(ihpFigures);
  for (const [key, unit, limit] of [
    ['inductanceH', 1e-9, 0.02],
    ['peakQ', 1, 0.07],
    ['selfResonanceHz', 1e9, 0.05],
    ['resistanceOhm', 1, Infinity],
  ]) {
    const shown = (value) => (value / unit).toPrecision(4);
    const measured = Object.values(IHP_DIES).map((die) => die[key]);
    const errors = (ours, oxide) =>
      measured.map((value) => percent(ours[key] / value - 1, oxide === 'halfway' ? limit : undefined)).join(', ');
    row(
      key,
      measured.map(shown).join(', '),
      ...Object.keys(IHP_OXIDE_TOPS_UM).map(
        (oxide, index) => `${shown(figures[index][key])} (${errors(figures[index], oxide)})`,
      ),
    );
  }
}

function measuredSpirals() {
  const { count, median, rms, worst } = mohanErrors();
  table("Mohan's spirals", 'count', 'median', 'RMS', 'worst');
  row(count, ...[median, rms, worst].map((error) => percent(error)));
}

againstFixture();
coplanar();
measuredCoil();
measuredSpirals();
