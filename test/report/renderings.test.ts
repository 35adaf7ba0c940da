import { describe, expect, it } from 'vitest';
import { reportMarkdown } from '../../src/report/markdown.js';
import { reportText } from '../../src/report/terminal.js';
import { smallReport, VIOLATION } from './small-die.js';

/** Either rendering, with table cells divided by a bare `|`. */
const RENDERINGS = {
  terminal: (report) => reportText(report, { colour: false }).replace(/ {2,}/g, '|'),
  markdown: (report) =>
    reportMarkdown(report)
      .replaceAll('**', '')
      .replace(/ ?\| ?|(?<=^- [\w-]+): /gm, '|'),
};

describe.each(Object.entries(RENDERINGS))('the %s report', (_, render) => {
  it.each([
    '4.5 × 2.2 mm = 9.9 mm², 6.345e-4 λ0² at 2.4 GHz',
    '1.98 mm², 20.0 % of the die',
    '1.5 nH|1.503 nH|+0.20 %|41.3|200.0 × 150.0|0.0300',
    'M3|5/0|1237500.0|12.50 %',
    'Goal|At|Untuned|Tuned|Margin|Result',
    'S21 ≥ −3.7|2.4 GHz|−4.40|−3.45|+0.25|met',
    'Lcom|2 nH / 500 pH|2.1 nH / 450 pH|+5.0 / −10.0 %',
    'P1 to P2 and P3|1.8 GHz|0.012 dB|−0.34°',
    'L1|1.52 nH|39.5|21.4 GHz',
    'S11 ≤ −23|1.8 GHz|! −21.90|88.0 %',
    '87.4 % (500 Monte Carlo samples, seed 1)',
    'L1|S11 at 1.8 GHz|0.0123',
    'Warning|the sweep passes 9.6 GHz',
    'S-parameters|simulated, not measured',
    '70 of its 72 figures assumed',
  ])('has %s', (line) => {
    expect(render(smallReport())).toContain(line);
  });

  it('says by how much a goal is missed', () => {
    const [first, second] = smallReport().goals;
    const goals = [first, { ...second, valueDb: -3.82, marginDb: -0.12, met: false }];
    const text = render(smallReport({ status: 'missed-goals', goals }));
    expect(text).toContain('MISSED GOALS');
    expect(text).toContain('1 of 2 missed, the worst by 0.12 dB (S21 at 2.4 GHz)');
  });

  it('claims no simulation or tuning for a draft', () => {
    const components = smallReport().components.map((part) => ({ ...part, extracted: undefined }));
    const text = render(
      smallReport({ stage: 'draft', components, goals: [], balance: [], corners: undefined, extraction: undefined }),
    );
    expect(text).toContain('not extracted');
    expect(text).not.toMatch(/simulated|Goals|Nominal|undefined|NaN/);
  });

  it('lists faults with their places, and says how many it leaves out', () => {
    const checks = { violations: Array(60).fill(VIOLATION), lvs: { match: true, mismatches: [] } };
    const text = render(smallReport({ status: 'failed-checks', checks }));
    expect(text).toContain('do not tape out');
    expect(text).toContain('50|DRC space|(400, 200) µm|M3 is 8 µm apart');
    expect(text).toContain('The first 50 of 60');
  });
});

it('keeps names as text in Markdown', () => {
  const name = '<img src=x> a|b *c* [d](e) _f_ out_a\n# g';
  const markdown = reportMarkdown(smallReport({ components: [{ ...smallReport().components[0], name }] }));
  expect(markdown).toContain('| &lt;img src=x&gt; a\\|b \\*c\\* \\[d\\](e) \\_f\\_ out_a \\# g |');
});

it('writes escape codes only for its own colours', () => {
  const report = smallReport({ name: 'a\u001b[2Jb' });
  const plain = reportText(report, { colour: false });
  expect(plain).not.toContain('\u001b');
  const coloured = reportText(report, { colour: true }).replaceAll('\u001b', '^');
  expect(coloured).toContain('^[32mclean^[0m');
  expect(coloured.replace(/\^\[\d+m/g, '')).toBe(plain);
});
