const mean = (figures) => figures.reduce((sum, figure) => sum + figure, 0) / figures.length;

/** One seed moves a die's area by about this much, so a mean over many does not move so far by chance. */
const AREA_NOISE = 1.03;

const COLUMNS = [
  { title: 'area, mm²', key: 'areaMm2', digits: 3 },
  { title: 'worst margin, dB', key: 'marginDb', digits: 2, over: (figures) => Math.min(...figures) },
  { title: 'median change, %', key: 'medianChange', digits: 0, scale: 100 },
  { title: 'wire, mm', key: 'wireMm', digits: 2 },
  { title: 'CPU, s', key: 'cpuS', digits: 0 },
];

const passing = (dies) => dies.filter(({ status }) => status === 'ok').length;
const baselineOf = (die, baseline) => baseline.find(({ name, seed }) => name === die.name && seed === die.seed);

function meanRatio(dies, baseline, key) {
  const ratios = dies.flatMap((die) => die[key] / baselineOf(die, baseline)?.[key] || []);
  return Math.exp(mean(ratios.filter(Number.isFinite).map(Math.log)));
}

/** Markdown, with a row for each circuit: the mean over its seeds, and the baseline's in brackets. */
export function tableOf(dies, baseline) {
  const rows = [...new Set(dies.map(({ name }) => name))].map((name) => {
    const now = dies.filter((die) => die.name === name);
    const before = now.flatMap((die) => baselineOf(die, baseline) ?? []);
    const beside = (figureOf) => `${figureOf(now)} (${before.length > 0 ? figureOf(before) : '–'})`;
    return [
      name,
      now[0].isAuto ? 'auto' : 'fixed',
      beside((some) => `${passing(some)}/${some.length}`),
      ...COLUMNS.map(({ key, digits, scale = 1, over = mean }) =>
        beside((some) => (scale * over(some.map((die) => die[key]))).toFixed(digits)),
      ),
    ];
  });
  const ratios = COLUMNS.map(({ key, over }) => {
    const ratio = meanRatio(key === 'areaMm2' ? dies.filter(({ isAuto }) => isAuto) : dies, baseline, key);
    return over || Number.isNaN(ratio) ? '' : `× ${ratio.toFixed(2)}`;
  });
  const header = ['circuit', 'die', 'goals met', ...COLUMNS.map(({ title }) => title)];
  return [header, header.map(() => '---'), ...rows, ['geometric mean, to the baseline', '', '', ...ratios]]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

export function regressions(dies, baseline) {
  const compared = dies.filter((die) => baselineOf(die, baseline));
  const lost = passing(compared.map((die) => baselineOf(die, baseline))) - passing(compared);
  const areaRatio = meanRatio(
    compared.filter(({ isAuto }) => isAuto),
    baseline,
    'areaMm2',
  );
  return [
    ...(lost > 0 ? [`${lost} fewer dies meet their goals`] : []),
    ...(areaRatio > AREA_NOISE ? [`auto dies are ${areaRatio.toFixed(2)} times as large`] : []),
  ];
}
