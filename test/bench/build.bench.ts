import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ladderText } from '../support/netlists.js';
import { projectRoot, scratchFolder } from '../support/outside.js';
import { timedBuild } from './timed-build.js';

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
    return timedBuild(path, ['--draft'], { runs: parts < 100 ? 3 : 1 });
  });
  const ratio = long.seconds / short.seconds;
  const folder = scratchFolder();
  const tuned = timedBuild(divider, [], { folder });
  const saved = join(folder, 'dual_band_wilkinson.layout.yaml');
  const corrected = join(folder, 'corrected.yaml');
  writeFileSync(corrected, 'extends: ipd3\ncapacitor: { perArea: 0.32 fF/um2 }\n');
  const retuned = timedBuild(saved, ['--retune', '--pdk', corrected]).seconds / tuned.seconds;
  const onSilicon = timedBuild(join(projectRoot, 'examples', 'sg13g2-divider.yaml'), ['--draft', '--die', '1x1mm'], {
    runs: 3,
  });
  return [
    row("the divider's saved die with `--draft`, median of 5", timedBuild(saved, ['--draft'], { runs: 5 }), 1.5, 300),
    {
      what: 'its `--retune` for 8 % more capacitance, over the tuned build',
      measured: `${retuned.toFixed(2)} ×`,
      target: '0.33 ×',
      met: retuned <= 1 / 3,
    },
    row('a finished `sg13g2` die of 1 mm² with `--draft`, median of 3', onSilicon, 10, 500),
    row('a ladder of 210 parts with `--draft`', long, 30, 1000),
    { what: 'its time over that of 21 parts', measured: `${ratio.toFixed(1)} ×`, target: '20 ×', met: ratio <= 20 },
  ];
}
