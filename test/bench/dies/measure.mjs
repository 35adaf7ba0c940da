// Builds one die in a process of its own, and prints its figures as JSON.
//   node measure.mjs PACKAGE FILE SEED [DIE]
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [folder, file, seed, die] = process.argv.slice(2);
const { build, loadDesign } = await import(pathToFileURL(join(folder, 'dist', 'index.js')).href);

const { design, pdk } = loadDesign(file, die ? { die } : {});
const { layout, report } = build(design, pdk, { seed: Number(seed) });

const figuresOf = (value) => (typeof value === 'number' ? [value] : Object.values(value));
const changes = layout.parts
  .filter((part) => part.nominal !== undefined)
  .flatMap(({ nominal, cell }) => figuresOf(nominal).map((from, mode) => figuresOf(cell.achieved)[mode] / from - 1))
  .map(Math.abs)
  .sort((a, b) => a - b);
const lengthNm = ({ points }) =>
  points.slice(1).reduce((sum, { x, y }, index) => sum + Math.hypot(x - points[index].x, y - points[index].y), 0);
const signalWires = layout.wiring.filter(({ net }) => net !== 'gnd').flatMap(({ conductors }) => conductors.wires);
const isAuto = design.die.widthNm === undefined || design.die.heightNm === undefined;
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
const rounded = (figure) => Number(figure.toPrecision(4));

console.log(
  JSON.stringify({
    status: report.status,
    isAuto,
    areaMm2: rounded(isAuto ? report.die.areaMm2 : report.area.coreMm2),
    marginDb: rounded(Math.min(...report.goals.map((goal) => goal.marginDb))),
    medianChange: rounded((changes[(changes.length - 1) >> 1] + changes[changes.length >> 1]) / 2),
    wireMm: rounded(signalWires.reduce((sum, wire) => sum + lengthNm(wire), 0) / 1e6),
    warnings: report.warnings.length,
    cpuS: rounded((userCPUTime + systemCPUTime) / 1e6),
    peakMb: Math.round(maxRSS / 1024),
  }),
);
