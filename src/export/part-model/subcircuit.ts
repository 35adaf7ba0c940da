import { commentText } from '../../rf/comment.js';
import type { EquivalentCircuit } from './circuit.js';
import type { NodePair } from './matrices.js';

/** Plain R, L, C and K lines, which any SPICE reads. Ground is node 0. */
export function subcircuitText(name: string, pins: string[], circuit: EquivalentCircuit, comments: string[]): string {
  const nodeName = (node?: number): string => (node === undefined ? '0' : (pins[node] ?? `m${node - pins.length + 1}`));
  const ends = ([plus, minus]: NodePair): string[] => [nodeName(plus), nodeName(minus)];
  const { segments, resistancesOhm, inductancesH, skin, leads, shunts, relaxationsS } = circuit;
  const stages = [inductancesH, ...skin.map((section) => section.inductancesH)];
  const series = segments.flatMap((segment, at) => {
    const [from, to] = ends(segment);
    const joints = [...stages.map((_, stage) => `s${at + 1}_${stage}`), to];
    return [
      line(`R${at + 1}_0`, from, joints[0], resistancesOhm[at]),
      ...stages.flatMap((matrix, stage) => [
        line(`L${at + 1}_${stage}`, joints[stage], joints[stage + 1], matrix[at][at]),
        ...(stage > 0
          ? [line(`R${at + 1}_${stage}`, joints[stage], joints[stage + 1], skin[stage - 1].resistancesOhm[at])]
          : []),
      ]),
    ];
  });
  const couplings = stages.flatMap((matrix, stage) =>
    matrix.flatMap((row, second) =>
      row.slice(0, second).map((mutualH, first) => {
        const [a, b] = [first, second].map((at) => `${at + 1}_${stage}`);
        return line(`K${first + 1}_${b}`, `L${a}`, `L${b}`, mutualH / Math.sqrt(matrix[first][first] * row[second]));
      }),
    ),
  );
  const parallel = shunts.flatMap(({ nodes, capacitanceF, relaxingF }) => {
    const [from, to] = ends(nodes);
    const id = `${from}_${to}`;
    return [
      ...(capacitanceF > 0 ? [line(`C${id}`, from, to, capacitanceF)] : []),
      ...relaxingF.flatMap((farad, at) => {
        const inner = `${id}_${at + 1}`;
        return farad > 0
          ? [line(`C${inner}`, from, inner, farad), line(`R${inner}`, inner, to, relaxationsS[at] / farad)]
          : [];
      }),
    ];
  });
  return [
    ...comments.map((comment) => `* ${commentText(comment)}`),
    `.subckt ${name} ${pins.join(' ')}`,
    '* Conductors: resistance, inductance, and R-L sections for the skin and proximity effects',
    ...series,
    ...leads.map(({ nodes: [from, to], resistanceOhm }) =>
      line(`Rlead_${nodeName(to)}`, nodeName(from), nodeName(to), resistanceOhm),
    ),
    ...couplings,
    '* Capacitance, and R-C branches for the loss in the dielectrics and the substrate',
    ...parallel,
    `.ends ${name}`,
    '',
  ].join('\n');
}

function line(name: string, first: string, second: string, value: number): string {
  return `${name} ${first} ${second} ${value.toExponential(8)}`;
}
