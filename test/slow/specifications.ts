// Builds the examples that have bands, terminations or a package, and has scikit-rf judge their bare Touchstone files.
// Other designs may be given as arguments.
import { join } from 'node:path';
import { loadDesign } from '../../src/apps/node/load.js';
import { saveBuild } from '../../src/apps/node/outputs.js';
import { build } from '../../src/flow/build.js';
import { describeGoal, describeWhere } from '../../src/report/goal-text.js';
import { judgedByScikitRf } from '../support/judge.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

const examples = ['diplexer', 'balun'].map((name) => join(projectRoot, 'examples', `${name}.yaml`));
for (const path of process.argv.length > 2 ? process.argv.slice(2) : examples) {
  const { design, pdk } = loadDesign(path);
  const result = build(design, pdk);
  const { paths } = await saveBuild(scratchFolder(), design, pdk, result);
  const { values } = judgedByScikitRf(design, ...paths.filter((file) => /\.s\dp$/.test(file)));
  console.log(`${design.name}: ${result.report.status}`);
  if (result.report.status !== 'ok') process.exitCode = 1;
  for (const [row, goal] of result.report.goals.entries()) {
    const value = goal.measure?.value ?? goal.valueDb;
    console.log(
      `  ${describeGoal(goal)}, ${describeWhere(goal)}: ${value.toPrecision(6)}, by scikit-rf ${values[row].toPrecision(6)}`,
    );
    if (!(Math.abs(values[row] / value - 1) < (goal.measure?.unit === 's' ? 1e-2 : 1e-5))) process.exitCode = 1;
  }
}
