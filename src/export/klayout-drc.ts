import { formatLength } from '../base/format.js';
import {
  type FilmLayer,
  type Layer,
  layerNamed,
  type MaskLayer,
  type MetalLayer,
  type OpeningLayer,
  type Pdk,
  type ViaLayer,
  viaEnclosureNm,
} from '../pdk/pdk.js';
import { LEAST_WOUND_PERIMETER, MOST_LEADS } from '../verify/coils.js';
import { capacitorLayers } from '../verify/drc/device-rules.js';
import { describeCut } from '../verify/drc/shape-rules.js';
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

slanted = lambda do |layer|
  result = edge_layer
  layer.data.each_merged do |polygon|
    polygon.each_edge { |edge| result.data.insert(edge) unless edge.dx == 0 || edge.dy == 0 || edge.dx.abs == edge.dy.abs }
  end
  result
end

unenclosed = lambda do |inner, outer, distance|
  (inner - outer).edges + inner.enclosed(outer, distance, euclidian).first_edges
end

# Each polygon of the outline layer is a die of its own, even where two abut.
near_die_edge = lambda do |layer, distance|
  result = (layer - dies.inject(polygon_layer, :+)).edges
  dies.inject(result) { |errors, die| errors + layer.enclosed(die, distance, euclidian).first_edges }
end

# Windows step by half their side; the last is flush with the edge of the die.
wrong_density = lambda do |layer, least, most, window|
  result = polygon_layer
  dies.each do |die|
    box = die.data.bbox
    side = window ? (window / source.layout.dbu).round : [box.width, box.height].max
    starts = lambda { |low, high| low.step(high - side - 1, (side + 1) / 2).to_a + [[low, high - side].max] }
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
    ...pdk.layers.flatMap((each) => [...layerRules(pdk, each), '']),
    ...capacitorRules(pdk),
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

function enclosureRule(inner: string, outer: string, minNm: number, filter = ''): string {
  const errors = `unenclosed.(${maskOf(inner)}${filter}, ${maskOf(outer)}, ${rubyLength(minNm)})`;
  return rule(inner, `enclosure by ${outer}`, `${inner} less than ${formatLength(minNm)} inside ${outer}`, errors);
}

function layerRules(pdk: Pdk, layer: Layer): string[] {
  const { name } = layer;
  const mask = maskOf(name);
  const rules = [
    rule(
      name,
      'grid',
      `corner off the grid of ${formatLength(pdk.gridNm)}`,
      `${mask}.ongrid(${rubyLength(pdk.gridNm)})`,
    ),
    rule(name, 'angle', 'edge at no multiple of 45 degrees', `slanted.(${mask})`),
  ];
  if (layer.kind === 'marker') return rules;
  if (layer.minSpaceNm) {
    const space = `${mask}.space(${rubyLength(layer.minSpaceNm)}, euclidian)`;
    rules.push(rule(name, 'space', `gap or notch under ${formatLength(layer.minSpaceNm)}`, space));
  }
  if (layer.kind === 'mask') return [...rules, ...sizeRules(layer)];
  if (layer.kind === 'via' || layer.kind === 'backVia') {
    const size = rubyLength(layer.sizeNm);
    const { isOpening, minBarLengthNm, stopsOn }: Partial<ViaLayer> = layer.kind === 'via' ? layer : {};
    const exact = `${mask}.rectangles.with_bbox_min(${size})`;
    const bars = minBarLengthNm ? ` - ${exact}.with_bbox_max(${rubyLength(minBarLengthNm)}, nil)` : '';
    const right = isOpening
      ? `${mask}.rectangles.with_bbox_min(${size}, nil)`
      : `${exact}.with_bbox_max(${size})${bars}`;
    const enclosed = (metal: string, filter?: string): string =>
      enclosureRule(name, metal, viaEnclosureNm(layer as ViaLayer, metal), filter);
    return [
      ...rules,
      rule(name, 'via-size', `not ${describeCut(layer)}`, `${mask} - ${right}`),
      ...(layer.kind === 'via'
        ? [
            enclosed(layer.below, stopsOn && `.not_interacting(${maskOf(stopsOn)})`),
            ...(stopsOn ? [enclosed(stopsOn, `.interacting(${maskOf(stopsOn)})`)] : []),
            enclosed(layer.above),
          ]
        : [enclosureRule(name, layer.above, layer.enclosureNm)]),
    ];
  }
  rules.push(...sizeRules(layer));
  if (layer.kind === 'opening') {
    const keepOuts = (layer.keepOut ?? []).map((other) =>
      rule(other, 'under-pad', `under an opening in ${name}`, `${maskOf(other)} & ${mask}`),
    );
    return [...rules, enclosureRule(name, layer.metal, layer.enclosureNm), ...keepOuts];
  }
  if (layer.kind === 'film' && layer.contactOverlapNm > 0) rules.push(...contactRules(layer));
  const edge = `near_die_edge.(${mask}, ${rubyLength(pdk.dieEdgeNm)})`;
  return [
    ...rules,
    `${rule(name, 'die-edge', `less than ${formatLength(pdk.dieEdgeNm)} inside the die`, edge)} if dies.any?`,
  ];
}

function sizeRules(layer: MetalLayer | FilmLayer | OpeningLayer | MaskLayer): string[] {
  const { name, minWidthNm, minAreaNm2, maxWidthNm, density } = layer;
  const mask = maskOf(name);
  const rules: string[] = [];
  if (minWidthNm) {
    const narrow = `${mask}.width(${rubyLength(minWidthNm)}, euclidian)`;
    rules.push(rule(name, 'width', `narrower than ${formatLength(minWidthNm)}`, narrow));
  }
  if (minAreaNm2) {
    const areaUm2 = minAreaNm2 / 1e6;
    rules.push(rule(name, 'min-area', `smaller than ${areaUm2} um2`, `${mask}.with_area(nil, ${areaUm2}.to_f)`));
  }
  if (maxWidthNm) {
    const errors = `${mask}.sized(-${rubyLength(Math.floor(maxWidthNm / 2))})`;
    rules.push(rule(name, 'max-width', `wider than ${formatLength(maxWidthNm)}`, errors));
  }
  if (density) {
    const { min = 0, max = 1, windowNm } = density;
    const errors = `wrong_density.(${mask}, ${min}, ${max}, ${ruby(windowNm && windowNm / 1000)})`;
    rules.push(rule(name, 'density', `density not from ${min} to ${max}`, errors));
  }
  return rules;
}

function contactRules({ name, contactMetal, contactOverlapNm }: FilmLayer): string[] {
  const [film, metal] = [name, contactMetal].map(maskOf);
  const contact = `(${film} & ${metal})`;
  const narrow = `${contact}.width(${rubyLength(contactOverlapNm)}, euclidian)`;
  return [
    rule(name, 'contact', `overlaps ${contactMetal} by less than ${formatLength(contactOverlapNm)}`, narrow),
    rule(
      name,
      'contact abutment',
      `abuts ${contactMetal} without overlap`,
      `(${film}.edges & ${metal}.edges) - ${contact}.edges`,
    ),
  ];
}

function capacitorRules(pdk: Pdk): string[] {
  const { capacitorMarker: marker, topPlate, bottomPlate } = pdk.roles;
  const { shape, isAnyOverlap, barredVias } = capacitorLayers(pdk);
  const { opening, bottomEnclosureNm, topEnclosureNm = 0 } = pdk.capacitor;
  const joined = barredVias.map((via) => `.interacting(${maskOf(via)})`).join('');
  const covered = (layer: string, by: string): string =>
    rule(layer, 'capacitor-plate', `${layer} without ${by}`, `${maskOf(layer)} - ${maskOf(by)}`);
  const anyOverlap = [
    covered(marker, topPlate),
    `overlap = (${maskOf(topPlate)} & ${maskOf(bottomPlate)}) - ${maskOf(marker)}`,
    rule(topPlate, 'stray-overlap', `over ${bottomPlate} outside ${marker}, with no via`, `overlap - overlap${joined}`),
  ];
  return [
    enclosureRule(shape, bottomPlate, bottomEnclosureNm),
    ...(opening ? [enclosureRule(shape, topPlate, topEnclosureNm)] : []),
    ...(isAnyOverlap ? anyOverlap : shape === marker ? [] : [covered(marker, shape), covered(shape, marker)]),
    ...barredVias.map((via) => rule(via, 'via-in-capacitor', `in ${shape}`, `${maskOf(via)} & ${maskOf(shape)}`)),
  ];
}

function coilRules({ layers, roles }: Pdk): string[] {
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
    `${marker}.data.each_merged do |coil|`,
    '  groups, = joined_pieces.(in_coils.transform_values { |region| region.interacting(RBA::Region.new(coil)) })',
    '  groups.sort_by { |group| -group.sum { |_, polygon| polygon.area } }.each_with_index do |group, index|',
    '    leads = group.sum { |name, polygon| (RBA::Region.new(polygon).sized(1) & wiring[name]).merged.count }',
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
