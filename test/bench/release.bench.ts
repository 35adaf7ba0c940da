// The divider's times as ratios to release c74259f. IPD_BASELINE is the path of a built checkout of that commit, which
// is then timed in turn with this one. Without it the stored times serve, and hold only on their own machine.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { projectRoot } from '../support/outside.js';
import { timedBuild } from './timed-build.js';

const stored = JSON.parse(readFileSync(new URL('release-baseline.json', import.meta.url), 'utf8'));
const baseline = process.env.IPD_BASELINE && resolve(process.env.IPD_BASELINE);

const divider = (root, flags, runs) =>
  timedBuild(join(root, 'examples', 'dual-band-wilkinson.yaml'), flags, { root, runs });

/** Each checkout extracts its own draft, with its own scripts. */
function sweep(root) {
  const node = (args, input) =>
    execFileSync(process.execPath, ['--import', 'tsx', ...args], { cwd: root, input, maxBuffer: 1 << 26 });
  const draw = `import { drawnDie } from './test/${root === projectRoot ? 'em' : 'extract'}/drawn-die.ts';
    console.log(JSON.stringify(drawnDie('dual-band-wilkinson', 'draft')));`;
  const die = node(['--input-type=module', '--eval', draw]);
  return JSON.parse(node([join('test', 'bench', 'solver-sweep.ts')], die));
}

const CASES = {
  draft: {
    what: 'the divider with `--draft`, median of 5',
    times: 2,
    measure: (root) => divider(root, ['--draft'], 5),
  },
  sweep: { what: 'its extraction at 101 frequencies, in a fresh process', times: 2.5, measure: sweep },
  tuned: { what: 'the divider, tuned', times: 2.5, measure: (root) => divider(root, []) },
  auto: { what: 'the divider with `--die auto`', times: 3, measure: (root) => divider(root, ['--die', 'auto']) },
};

/** IPD_BENCH_CASES may list some of them, such as `draft,sweep`. */
export async function run() {
  const basis = baseline ? 'measured' : `stored, on ${stored.machine}`;
  return (process.env.IPD_BENCH_CASES?.split(',') ?? Object.keys(CASES)).flatMap((name) => {
    const { what, times, measure } = CASES[name];
    const beforeS = baseline ? measure(baseline).seconds : stored.seconds[name];
    const { seconds, megabytes, report } = measure(projectRoot);
    const speed = {
      what: `${what}, against ${beforeS.toFixed(1)} s for ${stored.commit} (${basis})`,
      measured: `${(beforeS / seconds).toFixed(1)} × as fast: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
      target: `${times} ×, 1000 MB`,
      met: beforeS >= times * seconds && megabytes < 1000,
    };
    if (name !== 'auto') return [speed];
    const { areaMm2 } = report.die;
    return [
      speed,
      { what: 'the area of that die', measured: `${areaMm2.toFixed(2)} mm²`, target: '1.3 mm²', met: areaMm2 <= 1.3 },
    ];
  });
}
