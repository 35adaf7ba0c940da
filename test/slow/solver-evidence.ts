// Prints the quick tables of docs/internals/validation.md. The unit tests hold the same figures to their limits.

import { coplanarLine } from '../../src/em/coplanar.js';
import { seriesImpedance } from '../../src/em/inductance.js';
import { fastHenryDeck } from '../../src/export/fasthenry.js';
import { COATED_CASES, COATED_STACKS, extractedF, finiteDifferenceF } from '../em/coated-lines.js';
import {
  COPLANAR_LINES,
  coplanarClosedForm,
  extractedCoplanar,
  fastHenryErrors,
  ihpFigures,
  ihpLineErrors,
  matrixErrors,
  mohanErrors,
  thinMetalOn,
  withoutCapacitance,
  worst,
} from '../em/evidence.js';
import { IHP_DIES } from '../em/ihp-coil.js';
import {
  extractedMicrostrip,
  extractedViaH,
  goldfarbPucelH,
  hammerstadJensen,
  MICROSTRIPS,
  wheelerOhmPerUm,
} from '../em/microstrip.js';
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
  table("IHP's coil", 'figure', 'measured', 'ours', 'error');
  const figures = ihpFigures();
  for (const [key, unit, limit] of [
    ['inductanceH', 1e-9, 0.02],
    ['peakQ', 1, 0.07],
    ['selfResonanceHz', 1e9, 0.05],
    ['resistanceOhm', 1, Infinity],
  ]) {
    const shown = (value) => (value / unit).toPrecision(4);
    const measured = Object.values(IHP_DIES).map((die) => die[key]);
    const errors = measured.map((value) => percent(figures[key] / value - 1, limit));
    row(key, measured.map(shown).join(', '), shown(figures[key]), errors.join(', '));
  }
}

function measuredLine() {
  table("IHP's line", 'GHz', 'S21, dB', 'degrees', 'ours less that, dB', 'degrees');
  for (const { ghz, measuredDb, measuredDeg, db, deg } of ihpLineErrors())
    row(ghz, measuredDb, measuredDeg, db.toFixed(3), deg.toFixed(2));
}

function microstrip() {
  table('Microstrip at 10 GHz', 'w, t, h, εr', 'Z0', 'εeff', "the plane's loss", "the strip's");
  for (const line of MICROSTRIPS) {
    const [ours, theirs] = [extractedMicrostrip(line, 1e10), hammerstadJensen(line)];
    const stripOhm = extractedMicrostrip({ ...line, backSPerM: 1e14 }, 1e10).ohmPerUm;
    const { plane, strip } = wheelerOhmPerUm(line, 1e10);
    const ratios = ['impedanceOhm', 'effectivePermittivity'].map((key) => ours[key] / theirs[key]);
    row(
      [line.widthUm, line.thicknessUm, line.heightUm, line.permittivity].join(', '),
      ...[...ratios, (ours.ohmPerUm - stripOhm) / plane, stripOhm / strip].map((ratio) => percent(ratio - 1)),
    );
  }
  table('Vias, pH', 'side, h, w', 'Goldfarb and Pucel', 'from the centre', 'from the near wall');
  for (const [sideUm, heightUm, widthUm] of [
    [40, 100, 70],
    [30, 50, 50],
    [60, 200, 100],
    [80, 100, 110],
  ]) {
    const { fromCentre, fromWall } = extractedViaH({ ...MICROSTRIPS[0], heightUm, widthUm }, sideUm, 1e10);
    const henries = [goldfarbPucelH(sideUm, heightUm), fromCentre, fromWall];
    row([sideUm, heightUm, widthUm].join(', '), ...henries.map((each) => (each * 1e12).toFixed(1)));
  }
}

function coatedLines() {
  table('Coated lines', 'stack, width, gap', 'even', 'odd', 'taken as flat: even', 'odd');
  for (const [name, widthUm, gapUm] of COATED_CASES) {
    const theirs = finiteDifferenceF(COATED_STACKS[name], widthUm, gapUm);
    const errors = [true, false].flatMap((isConformal) => {
      const ours = extractedF(COATED_STACKS[name], widthUm, gapUm, isConformal);
      return ['even', 'odd'].map((mode) => percent(ours[mode] / theirs[mode] - 1));
    });
    row([name, widthUm, gapUm].join(', '), ...errors);
  }
}

function measuredSpirals() {
  const { count, median, rms, worst } = mohanErrors();
  table("Mohan's spirals", 'count', 'median', 'RMS', 'worst');
  row(count, ...[median, rms, worst].map((error) => percent(error)));
}

againstFixture();
coplanar();
microstrip();
coatedLines();
measuredCoil();
measuredLine();
measuredSpirals();
