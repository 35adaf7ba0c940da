import { formatPlace } from '../../base/format.js';
import { rectCentre, rectGap, rectHeight, rectWidth } from '../../geometry/shapes.js';
import type { DrawnCoil } from '../coils.js';
import type { Masks } from '../masks.js';
import { placeUm, type Violation } from '../verdict.js';
import { findingsOf } from './apply-rule.js';
import { foreignMetalChecks } from './device-rules.js';
import type { Finding, RuleCheck } from './finding.js';
import { needsOutline, type Rule } from './rule-list.js';
import { RuleLayers } from './rule-shapes.js';

/** For each rule on each layer. */
export const MAX_FINDINGS = 1000;

export function checkRules(
  masks: Masks,
  rules: Rule[],
  coils: DrawnCoil[],
): { violations: Violation[]; warnings: string[] } {
  const layers = new RuleLayers(masks);
  const checks: RuleCheck[] = [
    outlineCheck(masks),
    ...rules
      .filter((rule) => layers.dies.items.length > 0 || !needsOutline(rule))
      .map((rule) => ({ rule: rule.name, layer: rule.layer, findings: findingsOf(rule, layers), remark: rule.remark })),
    ...foreignMetalChecks(masks, coils),
  ];
  const violations: Violation[] = [];
  const warnings: string[] = [];
  for (const check of checks) {
    const { rule, layer, findings } = check;
    const found = firstOf(findings, MAX_FINDINGS + 1);
    if (found.length > MAX_FINDINGS)
      warnings.push(`The ${rule} check of ${layer} stopped after ${MAX_FINDINGS} faults.`);
    violations.push(...mergeNeighbours(found.slice(0, MAX_FINDINGS)).map((finding) => violationOf(check, finding)));
  }
  return { violations, warnings };
}

/** Beside a sound outline, a stray line is harmless: metal that has no outline round it breaks `die-edge`. */
function outlineCheck(masks: Masks): RuleCheck {
  const layer = masks.pdk.roles.outline;
  const { dies, unclosed } = masks.outlines();
  const message = `A line on ${layer} does not close, so the die has no edge to check against`;
  return {
    rule: 'outline',
    layer,
    findings: dies.length > 0 ? [] : unclosed.map(({ bounds }) => ({ box: bounds, message })),
  };
}

function firstOf(findings: Iterable<Finding>, count: number): Finding[] {
  const first: Finding[] = [];
  for (const finding of findings) if (first.push(finding) === count) break;
  return first;
}

/** One fault shows in several pairs of edges. Of those that touch, the least and then the longest speaks for all. */
function mergeNeighbours(findings: Finding[]): Finding[] {
  const extent = ({ box }: Finding): number => rectWidth(box) + rectHeight(box);
  const kept: Finding[] = [];
  for (const finding of findings.toSorted(
    (a, b) => (a.measuredNm ?? 0) - (b.measuredNm ?? 0) || extent(b) - extent(a),
  )) {
    const isTold = finding.measuredNm !== undefined && kept.some(({ box }) => rectGap(box, finding.box) <= 0);
    if (!isTold) kept.push(finding);
  }
  return kept;
}

function violationOf({ rule, layer, remark }: RuleCheck, { box, measuredNm, message }: Finding): Violation {
  return {
    rule,
    layer,
    atUm: placeUm(rectCentre(box)),
    message: `${message}${remark ? ` (${remark})` : ''}, at ${formatPlace(rectCentre(box))}`,
    ...(measuredNm === undefined ? {} : { measuredUm: Math.round(measuredNm) / 1000 }),
    boxUm: [...placeUm({ x: box.x0, y: box.y0 }), ...placeUm({ x: box.x1, y: box.y1 })],
  };
}
