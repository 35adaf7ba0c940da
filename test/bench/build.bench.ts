import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ladderText } from '../support/netlists.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

const PEAK_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;

/** The median of whole processes, each from a cold start to its last file. */
function timedBuild(path, flags, runs = 1, folder = scratchFolder()) {
  const main = join(projectRoot, 'dist', 'cli', 'main.js');
  const samples = Array.from({ length: runs }, () => {
    const start = performance.now();
    const args = ['--import', PEAK_MEMORY, main, 'build', path, '-o', folder, '--json', ...flags];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1 << 26 });
    if (status !== 0) throw new Error(stderr.trim().split('\n').at(-2));
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: Number(stderr.match(/peak (\d+)/)[1]) / 1024,
      report: JSON.parse(stdout),
    };
  });
  return samples.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

function row(what, { seconds, megabytes }, mostSeconds, mostMegabytes) {
  return {
    what,
    measured: `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
    target: `${mostSeconds} s, ${mostMegabytes} MB`,
    met: seconds <= mostSeconds && megabytes < mostMegabytes,
  };
}

export async function run() {
  const divider = join(projectRoot, 'examples', 'dual-band-wilkinson.yaml');
  const [short, long] = [21, 210].map((parts) => {
    const path = join(scratchFolder(), 'ladder.yaml');
    writeFileSync(path, ladderText(parts));
    return timedBuild(path, ['--draft'], parts < 100 ? 3 : 1);
  });
  const ratio = long.seconds / short.seconds;
  const smallest = timedBuild(divider, ['--die', 'auto']);
  const { areaMm2 } = smallest.report.die;
  const folder = scratchFolder();
  const tuned = timedBuild(divider, [], 1, folder);
  const saved = join(folder, 'dual_band_wilkinson.layout.yaml');
  const corrected = join(folder, 'corrected.yaml');
  writeFileSync(corrected, 'extends: ipd3\ncapacitor: { perArea: 0.32 fF/um2 }\n');
  const retuned = timedBuild(saved, ['--retune', '--pdk', corrected]).seconds / tuned.seconds;
  return [
    row('the divider with `--draft`, median of 5', timedBuild(divider, ['--draft'], 5), 3, 300),
    row('the divider, tuned', tuned, 60, 1000),
    row('its saved die with `--draft`, median of 5', timedBuild(saved, ['--draft'], 5), 1.5, 300),
    {
      what: 'its `--retune` for 8 % more capacitance, over the tuned build',
      measured: `${retuned.toFixed(2)} ×`,
      target: '0.33 ×',
      met: retuned <= 1 / 3,
    },
    row('the divider with `--die auto`, tuned', smallest, 300, 1000),
    { what: 'the area of that die', measured: `${areaMm2.toFixed(2)} mm²`, target: '2.5 mm²', met: areaMm2 <= 2.5 },
    row('a ladder of 210 parts with `--draft`', long, 30, 1000),
    { what: 'its time over that of 21 parts', measured: `${ratio.toFixed(1)} ×`, target: '20 ×', met: ratio <= 20 },
  ];
}
