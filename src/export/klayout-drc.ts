import { formatLength } from '../base/format.js';
import type { DerivedLayer } from '../pdk/derived-layer.js';
import { type Layer, layerNamed, type Pdk } from '../pdk/pdk.js';
import { LEAST_WOUND_PERIMETER, MOST_LEADS } from '../verify/coils.js';
import { needsOutline, type Rule, ruleList } from '../verify/drc/rule-list.js';
import { type Cut, describeCut } from '../verify/drc/shape-rules.js';
import { LEAST_LINE_PERIMETER, WIDEST_LINE_NM } from '../verify/outlines.js';
import { deckOpening, JOINED_PIECES, maskOf, ruby, rubyLength } from './klayout-ruby.js';

const HEADING = `# KLayout DRC deck, written by ipd export klayout.
# Batch: klayout -b -r THIS_FILE -rd input=DIE.gds [-rd top=CELL] [-rd report=DIE.lyrdb]
# In the editor it checks the current layout.
`;

const HELPERS = `faults = 0
rule = lambda do |name, description, errors|
  faults += errors.count
  puts "#{name}: #{errors.count} (#{description})" unless errors.is_empty?
  errors.output(name, description)
end

# The edges for whose run and rise the block is true.
edges_where = lambda do |layer, &test|
  result = edge_layer
  layer.data.each_merged do |polygon|
    polygon.each_edge { |edge| result.data.insert(edge) if test.(edge.dx.abs, edge.dy.abs) } unless polygon.is_box?
  end
  result
end
slanted = lambda { |layer| edges_where.(layer) { |run, rise| run > 0 && rise > 0 } }

short_exits = lambda do |metal, marker, length|
  lead = metal - marker
  (lead.edges & marker).extended_in(length) - lead
end

small_share = lambda do |plates, other, least|
  result = polygon_layer
  plates.data.each_merged do |plate|
    result.data.insert(plate) if (other.data & RBA::Region.new(plate)).area < least * plate.area
  end
  result
end

# The layer's shapes in each die that holds no other and for which the block is true.
in_dies_where = lambda do |layer, &test|
  boxes = dies.map { |die| die.data.bbox }
  inner = dies.reject { |die| boxes.any? { |box| box != die.data.bbox && box.inside?(die.data.bbox) } }
  (dies.empty? ? [layer.merged] : inner.map { |die| (layer & die).merged }).select(&test).inject(polygon_layer, :+)
end

unenclosed = lambda do |inner, outer, distance|
  (inner - outer).edges + inner.enclosed(outer, distance, euclidian).first_edges
end

# Each polygon of the outline layer is a die of its own, even where two abut.
near_die_edge = lambda do |layer, distance|
  result = (layer - dies.inject(polygon_layer, :+)).edges
  dies.inject(result) { |errors, die| errors + layer.enclosed(die, distance, euclidian).first_edges }
end

# The last window is flush with the edge of the die.
wrong_density = lambda do |layer, least, most, window, step|
  result = polygon_layer
  dies.each do |die|
    box = die.data.bbox
    side = window ? (window / source.layout.dbu).round : [box.width, box.height].max
    starts = lambda { |low, high| low.step(high - side - 1, step ? (step / source.layout.dbu).round : (side + 1) / 2).to_a + [[low, high - side].max] }
    starts.(box.left, box.right).product(starts.(box.bottom, box.top)).each do |x, y|
      part = die.data & RBA::Region.new(RBA::Box.new(x, y, x + side, y + side))
      result.data.insert(part) unless part.is_empty? || ((layer.data & part).area.to_f / part.area).between?(least, most)
    end
  end
  result
end
`;

/** Defines `dies`, each a layer of its own, as `readOutlines` finds them. */
function outlineReading(pdk: Pdk): string {
  const { layer, datatype } = layerNamed(pdk, pdk.roles.outline).gds;
  return `# A die is a filled polygon, what the centre-lines of paths enclose, or a thin frame up to its outer edge.
widest_line = ${WIDEST_LINE_NM / 1000}.0 / source.layout.dbu
lines, filled, outline_index = RBA::Edges.new, [], source.layout.find_layer(${layer}, ${datatype})
shapes = outline_index && source.cell_obj.begin_shapes_rec(outline_index)
until !shapes || shapes.at_end?
  shape = shapes.shape
  if shape.is_path? && shape.path_width.abs <= widest_line
    shape.path.each_point.each_cons(2) { |from, to| lines.insert(RBA::Edge.new(from, to).transformed(shapes.trans)) }
  elsif shape.polygon
    polygon = shape.polygon.transformed(shapes.trans)
    polygon.area == 0 ? polygon.each_edge { |edge| lines.insert(edge) } : filled.concat(RBA::Region.new(polygon).merge.each.map(&:dup))
  end
  shapes.next
end
${maskOf(pdk.roles.outline)} = polygon_layer.tap { |drawn| filled.each { |polygon| drawn.data.insert(polygon) } }
thin, solid = filled.partition do |polygon|
  width = 2.0 * polygon.area / polygon.perimeter
  width <= widest_line && polygon.perimeter >= ${LEAST_LINE_PERIMETER} * width
end
lines.merged_semantics = false
strokes = lines.extended(1, 1, 1, 1, false).merged
frames = thin.select { |frame| frame.holes > 0 } + RBA::Region.new(thin.select { |bar| bar.holes == 0 }).merged.each.map(&:dup)
framed = frames.flat_map { |frame| RBA::Region.new(frame).send(frame.holes == 1 ? :hulls : :holes).each.map(&:dup) }
dies = (solid + strokes.holes.each.map { |hole| hole.sized(1) } + framed).map { |polygon| polygon_layer.tap { |die| die.data.insert(polygon) } }
unclosed = polygon_layer
(strokes.each.map(&:dup) + frames).each { |line| unclosed.data.insert(line) } if dies.empty?
puts "DRC note: there is no outline, so die edge and density were not checked" if dies.empty?
`;
}

/** A KLayout DRC script with every rule of the PDK, under the names that `ipd check` gives them. */
export function drcDeck(pdk: Pdk): string {
  return [
    HEADING,
    ...deckOpening(pdk),
    `$report ? report(${ruby(`${pdk.name} DRC`)}, $report) : report(${ruby(`${pdk.name} DRC`)})`,
    '',
    outlineReading(pdk),
    HELPERS,
    JOINED_PIECES,
    rule(pdk.roles.outline, 'outline', 'line that does not close', 'unclosed'),
    ...listedRules(pdk),
    '',
    ...coilRules(pdk),
    '',
    'puts faults == 0 ? "DRC: clean" : "DRC: #{faults} markers"',
    '',
  ].join('\n');
}

function rule(layer: string, name: string, description: string, errors: string): string {
  return `rule.(${ruby(`${layer} ${name}`)}, ${ruby(description.replaceAll('µ', 'u'))}, ${errors})`;
}

const OPERATORS = { and: '&', or: '|', not: '-' };
const SELECTIONS = { touching: 'interacting', avoiding: 'not_interacting', inside: 'inside' };
const FILTERS = { holes: 'holes', rings: 'with_holes(1, nil)', squares: 'squares' };

/** Each derived layer is made once, just before the first rule that needs it. */
function listedRules(pdk: Pdk): string[] {
  const lines = ['derived = []'];
  const names = new Map<string, string>();
  const nameOf = (layer: DerivedLayer): string => {
    if (layer.op === 'layer') return maskOf(layer.name);
    if (!names.has(layer.key)) {
      const definition = derivation(layer, pdk, nameOf);
      names.set(layer.key, `derived[${names.size}]`);
      lines.push(`${names.get(layer.key)} = ${definition}`);
    }
    return names.get(layer.key) as string;
  };
  for (const each of ruleList(pdk)) {
    const [fault, errors] = errorsOf(each, nameOf(each.of), nameOf(each.other ?? each.of));
    const description = `${each.of.label}: ${fault}${each.remark ? ` (${each.remark})` : ''}`;
    const name = each.other ? `${each.name} with ${each.other.label}` : each.name;
    lines.push(rule(each.layer, name, description, errors) + (needsOutline(each) ? ' if dies.any?' : ''));
  }
  return lines;
}

function derivation(
  layer: Exclude<DerivedLayer, { op: 'layer' }>,
  pdk: Pdk,
  nameOf: (layer: DerivedLayer) => string,
): string {
  switch (layer.op) {
    case 'gds':
      return `polygons(${layer.gds.layer}, ${layer.gds.datatype})`;
    case 'die':
      return 'dies.inject(polygon_layer, :|)';
    case 'rim':
      return `dies.inject(polygon_layer) { |rim, die| rim | (die - die.sized(-${rubyLength(pdk.dieEdgeNm)})) }`;
    case 'and':
    case 'or':
    case 'not':
      return `${nameOf(layer.of)} ${OPERATORS[layer.op]} ${nameOf(layer.other)}`;
    case 'touching':
    case 'avoiding':
    case 'inside':
      return `${nameOf(layer.of)}.${SELECTIONS[layer.op]}(${nameOf(layer.other)})`;
    case 'wider':
      return `${shrunk(nameOf(layer.of), layer.lengthNm)}.sized(${rubyLength(Math.floor(layer.lengthNm / 2))})`;
    case 'grown':
      return `${nameOf(layer.of)}.sized(${rubyLength(layer.lengthNm)})`;
    default:
      return `${nameOf(layer.of)}.${FILTERS[layer.op]}`;
  }
}

function shrunk(shapes: string, widthNm: number): string {
  return `${shapes}.sized(-${rubyLength(Math.floor(widthNm / 2))})`;
}

/** What breaks a rule, in words and in Ruby. */
function errorsOf(rule: Rule, shapes: string, others: string): [string, string] {
  const { limit, runNm, isDiagonal, mayCross } = rule;
  const [length, size, other] = [rubyLength(limit), formatLength(limit), rule.other?.label];
  const [areaUm2, pastNm] = [limit / 1e6, (lengthNm: number): string => `${rubyLength(lengthNm)} + 1.dbu`];
  const distance = `${length}, euclidian${runNm === undefined ? '' : `, projection_limits(${pastNm(runNm)}, nil)`}`;
  const edgesOf = (layer: string): string => (isDiagonal ? `slanted.(${layer})` : `${layer}.edges`);
  const isPlain = runNm === undefined && !isDiagonal;
  switch (rule.check) {
    case 'grid':
      return [`corner off the grid of ${size}`, `${shapes}.ongrid(${length})`];
    case 'angle':
      return [
        'edge at no multiple of 45 degrees',
        `edges_where.(${shapes}) { |run, rise| run > 0 && rise > 0 && run != rise }`,
      ];
    case 'orthogonal':
      return ['slanted edge', `slanted.(${shapes})`];
    case 'minDiagonal':
      return [`slanted edge under ${size}`, `slanted.(${shapes}).with_length(nil, ${length})`];
    case 'cut':
      return [`not ${describeCut(rule.cut as Cut)}`, `${shapes} - ${rightCuts(rule.cut as Cut, shapes)}`];
    case 'minWidth':
      return [`narrower than ${size}`, `${isPlain ? shapes : edgesOf(shapes)}.width(${distance})`];
    case 'maxWidth':
      return [`wider than ${size}`, shrunk(shapes, limit)];
    case 'maxLength':
      return [`longer than ${size}`, `${shapes}.with_bbox_max(${pastNm(limit)}, nil)`];
    case 'minArea':
      return [`smaller than ${areaUm2} um2`, `${shapes}.with_area(nil, ${areaUm2}.to_f)`];
    case 'maxArea':
      return [`larger than ${areaUm2} um2`, `${shapes}.with_area(${areaUm2} + source.layout.dbu**2, nil)`];
    case 'maxTotalArea':
      return [`more than ${areaUm2} um2 in all`, `in_dies_where.(${shapes}) { |part| part.area > ${areaUm2 + 5e-7} }`];
    case 'maxCount':
      return [`more than ${limit} shapes`, `in_dies_where.(${shapes}) { |part| part.count > ${limit} }`];
    case 'forbidden':
      return ['not allowed', shapes];
    case 'density': {
      const { min = 0, max = 1, windowNm, stepNm } = rule.density ?? {};
      const [window, step] = [windowNm, stepNm].map((lengthNm) => ruby(lengthNm && lengthNm / 1000));
      return [`density not from ${min} to ${max}`, `wrong_density.(${shapes}, ${min}, ${max}, ${window}, ${step})`];
    }
    case 'dieEdge':
      return [`less than ${size} inside the die`, `near_die_edge.(${shapes}, ${length})`];
    case 'minSpace': {
      if (isPlain && !other) return [`gap or notch under ${size}`, `${shapes}.space(${distance})`];
      const near = (a: string, b: string): string => `${edgesOf(a)}.separation(${b}.edges, ${distance}).first_edges`;
      const errors = [
        near(shapes, others),
        ...(other && isDiagonal ? [near(others, shapes)] : []),
        ...(other && !mayCross ? [`(${shapes} & ${others}).edges`] : []),
      ];
      return [`less than ${size} from ${other ?? 'itself'}`, errors.join(' + ')];
    }
    case 'minEnclosure': {
      const facing = `${others}.edges.enclosing(${shapes}.edges, ${distance})`;
      return [`less than ${size} inside ${other}`, mayCross ? facing : `unenclosed.(${shapes}, ${others}, ${length})`];
    }
    case 'abutment':
      return [`abuts ${other}`, `(${shapes}.edges & ${others}.edges) - (${shapes} & ${others}).edges`];
    case 'minExit':
      return [`straight for less than ${size} out of ${other}`, `short_exits.(${shapes}, ${others}, ${length})`];
    case 'minShare':
      return [`share of ${other} under ${limit}`, `small_share.(${shapes}, ${others}, ${limit})`];
  }
}

function rightCuts({ sizeNm, isOpening, minBarLengthNm }: Cut, cuts: string): string {
  const size = rubyLength(sizeNm);
  if (isOpening) return `${cuts}.rectangles.with_bbox_min(${size}, nil)`;
  const exact = `${cuts}.rectangles.with_bbox_min(${size})`;
  const bars = minBarLengthNm ? ` - ${exact}.with_bbox_max(${rubyLength(minBarLengthNm)}, nil)` : '';
  return `${exact}.with_bbox_max(${size})${bars}`;
}

function coilRules({ layers, roles, straps = {} }: Pdk): string[] {
  const marker = maskOf(roles.coilMarker);
  const description = `in ${roles.coilMarker} but not joined to the winding`;
  const foreign = ({ name, kind }: Layer): string[] => {
    if (kind === 'metal') return [rule(name, 'foreign-metal', description, `foreign[${ruby(name)}]`)];
    return kind === 'film' ? [rule(name, 'foreign-metal', description, `${maskOf(name)} & ${marker}`)] : [];
  };
  return [
    'foreign = metals.to_h { |name| [name, polygon_layer] }',
    `in_coils = (metals + vias.map(&:first)).to_h { |name| [name, (mask[name] & ${marker}).data] }`,
    `wiring = metals.to_h { |name| [name, (mask[name] - ${marker}).data] }`,
    'entered = polygon_layer',
    '# A lead that is doubled on the metal of a strap is still one lead.',
    `strap_metals = ${ruby([...(straps.coil ?? []), ...(straps.underpass ?? [])])}`,
    `${marker}.data.each_merged do |coil|`,
    '  groups, = joined_pieces.(in_coils.transform_values { |region| region.interacting(RBA::Region.new(coil)) })',
    '  groups.sort_by { |group| -group.sum { |_, polygon| polygon.area } }.each_with_index do |group, index|',
    '    mouths = group.map { |name, polygon| [name, (RBA::Region.new(polygon).sized(1) & wiring[name]).merged] }',
    '    doubled, own = mouths.partition { |name, _| strap_metals.include?(name) }.map { |some| some.map(&:last) }',
    '    own_mouths = own.reduce(RBA::Region.new, :+)',
    '    leads = own.sum(&:count) + doubled.sum { |mouth| mouth.not_interacting(own_mouths).count }',
    '    plan = RBA::Region.new(group.map(&:last)).merged',
    `    if index == 0 || (leads > 1 && plan.perimeter > ${LEAST_WOUND_PERIMETER} * plan.bbox.perimeter)`,
    `      entered.data.insert(coil) if leads > ${MOST_LEADS}`,
    '    else',
    '      group.each { |name, polygon| foreign[name].data.insert(polygon) }',
    '    end',
    '  end',
    'end',
    ...layers.flatMap(foreign),
    rule(roles.coilMarker, 'foreign-metal', `winding with more than ${MOST_LEADS} leads`, 'entered'),
  ];
}
