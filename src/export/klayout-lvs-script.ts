/** The parts of the LVS deck that are the same for every process and design. They are Ruby. */

export const RECORDS = String.raw`faults = []
unit_um = source.layout.dbu
texts_on = lambda { |numbers| labels(*numbers).data.each.map { |text| [text.string.dup.force_encoding("UTF-8"), RBA::Point.new(text.x, text.y)] } }
place = lambda { |point| "(%.10g, %.10g) um" % [point.x * unit_um, point.y * unit_um] }

# The build notes each part's nominal and tuned value as a text. One made for another nominal value does not count.
records = {}
texts_on.(record_layer).each do |text, _|
  found = /\Aipd nominal=(\S+) target=(\S+) part=(.*)\z/m.match(text.scrub) or next
  nominal, target = [1, 2].map { |group| found[group].split("/").map(&:to_f) }
  records[found[3]] = { nominal: nominal, target: target } if target.all?(&:positive?)
end
wanted_values = lambda do |part|
  record = records[part[:name]]
  next part[:values] unless record
  next part[:values] || (record[:nominal] == [0] ? record[:target] : nil) unless part[:ranges]
  same = record[:nominal].size == part[:values].size && record[:target].size == part[:values].size &&
         record[:nominal].zip(part[:values]).all? { |recorded, stated| (recorded / stated - 1).abs <= record_tolerance }
  same && record[:target].zip(part[:ranges]).all? { |value, (low, high)| (low..high).cover?(value) } ? record[:target] : part[:values]
end
`;

export const FILM_SQUARES = `# Squares between two contacts, on a mesh of "across" cells a width, by star-mesh elimination.
meshed_squares = lambda do |body, contacts, width, across|
  corners = [body, *contacts].flat_map { |polygon| polygon.each_edge.map(&:p1) }
  xs, ys = [:x, :y].map do |axis|
    lines = corners.map(&axis).uniq.sort
    lines.each_cons(2).flat_map do |low, high|
      span = (high - low).to_f
      stops = span > 3 * width ? [low, low + width, high - width, high] : [low, high]
      stops.each_cons(2).with_index.flat_map do |(from, to), index|
        cells = index == 1 ? 1 : ((to - from) * 2.0 / width).ceil * across / 2
        (0...cells).map { |cell| from + (to - from) * cell.to_f / cells }
      end
    end + [lines.last]
  end
  shapes = [body, *contacts].map { |polygon| RBA::DPolygon.new(polygon) }
  nodes = Hash.new do |known, (i, j)|
    centre = i.between?(0, xs.size - 2) && j.between?(0, ys.size - 2) && RBA::DPoint.new((xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2)
    known[[i, j]] = centre && [[i, j], :from, :to, nil][shapes.index { |shape| shape.inside?(centre) } || 3]
  end
  links = Hash.new { |all, node| all[node] = Hash.new(0.0) }
  (0..xs.size - 2).to_a.product((0..ys.size - 2).to_a).each do |i, j|
    next unless nodes[[i, j]].is_a?(Array)
    [[1, 0], [-1, 0], [0, 1], [0, -1]].each do |di, dj|
      other = nodes[[i + di, j + dj]] or next
      along, at, step, face = di == 0 ? [ys, j, dj, xs[i + 1] - xs[i]] : [xs, i, di, ys[j + 1] - ys[j]]
      path = along[at + 1] - along[at] + (other.is_a?(Array) ? along[at + step + 1] - along[at + step] : 0)
      links[[i, j]][other] += 2 * face / path
      links[other][[i, j]] += 2 * face / path if other.is_a?(Symbol)
    end
  end
  while (node = links[:from].each_key.find { |key| key != :to })
    star = links.delete(node)
    total = star.values.sum
    star.each do |one, first|
      mesh = links[one]
      mesh.delete(node)
      star.each { |other, second| mesh[other] += first * second / total unless other == one }
    end
  end
  1 / links[:from][:to]
end

# A strip of one width with its corners well apart has a closed form, in which a corner counts 0.559 squares.
film_squares = lambda do |body, contacts|
  region = RBA::Region.new(body)
  width, other_width = contacts.map { |contact| (region.edges & RBA::Region.new(contact).edges).length }
  uniform = width == other_width && body.is_rectilinear? && body.holes == 0 && region.width_check(width).is_empty? &&
            2 * body.area == width * (body.perimeter - 2 * width) &&
            (body.is_box? || body.each_edge.all? { |edge| edge.length >= 0.7 * width })
  next body.area.to_f / width**2 - (1 - 0.559) * (body.num_points - 4) / 2 if uniform
  coarse, fine = [4, 8].map { |across| meshed_squares.(body, contacts, 2.0 * body.area / body.perimeter, across) }
  fine + (fine - coarse) / (2**(4.0 / 3) - 1)
end
`;

export const DEVICES = `# Metal in a coil's marker is the coil. The rest is wiring.
conductors = metals + vias.map(&:first)
wire = conductors.to_h { |name| [name, mask[name] - mask[coil_marker]] }
in_coils = conductors.to_h { |name| [name, (mask[name] & mask[coil_marker]).data] }

device_class = lambda do |type|
  stock = { "plates" => RBA::DeviceClassCapacitor, "film" => RBA::DeviceClassResistor, "winding2" => RBA::DeviceClassInductor }
  made = (stock[type] || RBA::DeviceClass).new
  made.name = type
  unless stock[type]
    terminals, parameters = type == "winding4" ? [%w[A B C D], %w[PRIMARY SECONDARY K]] : [%w[A B G], %w[EVEN ODD]]
    terminals.each { |name| made.add_terminal(RBA::DeviceTerminalDefinition.new(name)) }
    parameters.each { |name| made.add_parameter(RBA::DeviceParameterDefinition.new(name)) }
    made.equivalent_terminal_id(0, 1) unless type == "winding4"
  end
  made.parameter_definitions.map(&:name).each { |name| made.enable_parameter(name, false) }
  made.add_parameter(RBA::DeviceParameterDefinition.new("BAND"))
  made
end
classes_of = lambda { |owner| Hash.new { |known, type| known[type] = device_class.(type).tap { |made| owner.add(made) } } }

wire.each_value { |layer| connect(layer, layer) }
vias.each do |via, below, above|
  # A cut ends on a plate where there is one. Any part of it that misses the plate goes on down.
  plate = via_stops.to_h[via]
  deep = plate ? wire[via] - wire[plate] : wire[via]
  [wire[above], wire[plate], plate && deep].compact.each { |layer| connect(layer, wire[via]) }
  connect(wire[below], deep)
end
holes = back_vias.map { |via, metal| [mask[via].interacting(wire[metal]), metal] }
holes.each do |hole, metal|
  connect(wire[metal], hole)
  connect_global(hole, "back metal")
end
back_vias.each do |via, metal|
  mask[via].data.interacting(in_coils[metal]).each_merged { |hole| faults << "a coil is grounded at #{place.(hole.bbox.center)}" }
end
# A lead that is doubled on a strap's metal is one lead, so its metals are one net beyond the marker.
mouths = lambda { |name| (mask[name] & mask[coil_marker]).sized(1) & wire[name] }
strap_metals.each do |strap|
  (metals - strap_metals).each do |metal|
    doubled = mouths.(strap) & mouths.(metal)
    [strap, metal].each { |name| connect(wire[name], doubled) }
  end
end
drawn = netlist.circuit_by_name(source.cell_name)
drawn_classes = classes_of.(netlist)
net_at = lambda { |metal, point| l2n_data.probe_net(wire[metal].data, point) }

# Each terminal is a metal and a polygon on it.
add_device = lambda do |type, values, terminals|
  device = drawn.create_device(drawn_classes[type])
  device.trans = RBA::DCplxTrans.new((terminals[0][1].bbox.center - RBA::Point.new).to_dtype(unit_um))
  values.each_with_index { |value, index| device.set_parameter(index, value) }
  terminals.each_with_index do |(metal, polygon), index|
    device.connect_terminal(index, net_at.(metal, polygon.point_hull(0)) || drawn.create_net)
  end
  device
end

# Values come from made sizes: each edge of a metal is made half its width bias further out than it is drawn.
outward_um = width_bias_um.to_h.transform_values { |bias| bias / 2.0 }

(mask[plates[0]] & mask[plates[1]] & mask[capacitor_layer]).data.each_merged do |plate|
  rings = [plate.each_edge(0).to_a] + (1..plate.holes).map { |hole| plate.each_edge(hole).to_a }
  corners = rings.flat_map { |edges| edges.zip(edges.rotate) }.sum do |one, other|
    -one.d.vprod(other.d) / (one.d.length * other.d.length + one.d.sprod(other.d)).to_f
  end
  rim, perimeter = plate_bias_um / 2.0, plate.perimeter * unit_um
  farad = farad_per_um2 * (plate.area * unit_um**2 + perimeter * rim + corners * rim**2) + farad_per_um * (perimeter + 2 * corners * rim)
  add_device.("plates", [farad], plates.map { |metal| [metal, plate] })
end

# A resistor is of the kind whose companions all cover its body, while no other kind's lie on it.
films.each do |film|
  metal, kinds = film.values_at(:metal, :kinds)
  all_contacts = (film[:abuts] ? mask[metal] : mask[film[:name]] & mask[metal]).data
  companions = kinds.flat_map { |kind| kind[:companions] }.uniq
  (mask[film[:name]] - mask[metal]).data.each_merged do |body|
    region = RBA::Region.new(body)
    contacts = all_contacts.interacting(region.edges).each_merged.map(&:dup)
    faults << "film with #{contacts.size} contacts at #{place.(body.bbox.center)}" if contacts.size > 2
    next unless contacts.size == 2
    kind = kinds.find do |each|
      companions.all? { |name| (each[:companions].include?(name) ? region - mask[name].data : region & mask[name].data).is_empty? }
    end
    next faults << "the film at #{place.(body.bbox.center)} has the companions of no kind of resistor" unless kind
    widths = contacts.map { |contact| (region.edges & RBA::Region.new(contact).edges).length * unit_um }
    squares = film_squares.(body, contacts) - widths.sum { |width| outward_um[metal] / width }
    ohm = kind[:ohm_per_square] * squares * widths.min / (widths.min + kind[:offset_um]) + widths.sum { |width| kind[:end_ohm_um] / width }
    add_device.("film", [ohm], contacts.map { |contact| [metal, contact] }).name = kind[:name]
  end
end

# A symmetric winding's ends leave side by side, and its tap is as far from one as from the other. This gives the end by
# which current runs clockwise, the other end, and the tap. Nil for any other winding.
symmetric_leads = lambda do |leads, box|
  at = lambda { |lead| lead[1].bbox.center }
  side = lambda { |point| [point.x - box.left, point.y - box.bottom, box.right - point.x, box.top - point.y].each_with_index.min[1] }
  tap = leads.size == 3 ? leads.min_by { |lead| (leads - [lead]).map { |other| at.(other).distance(at.(lead)) }.inject(:-).abs } : nil
  one, other = leads - [tap]
  next nil unless side.(at.(one)) == side.(at.(other))
  ((at.(one) - box.center).vprod(at.(one) - at.(other)) < 0 ? [one, other] : [other, one]) + [tap].compact
end

# A sound coil is one conductor between its leads, or two symmetric ones, with no loop and no two turns run together.
part_names = texts_on.(name_layer)
every_coil_recorded = true
mask[coil_marker].data.each_merged do |marker|
  groups, loops = joined_pieces.(in_coils.transform_values { |region| region.interacting(RBA::Region.new(marker)) })
  crossings = lambda do |(metal, polygon)|
    (RBA::Region.new(polygon).sized(1) & wire[metal].data).each_merged.map { |lead| [metal, lead.dup] }
  end
  leads_of = lambda do |piece|
    next crossings.(piece) unless strap_metals.include?(piece[0])
    beside = groups.find { |group| group.include?(piece) }.flat_map(&crossings).reject { |metal, _| strap_metals.include?(metal) }
    crossings.(piece).reject { |_, lead| beside.any? { |_, other| other.touches?(lead) } }
  end
  live = groups.select { |group| group.flat_map(&leads_of).any? }
  leads = live.flatten(1).flat_map(&leads_of).sort_by { |metal, _| metal == coil_metal ? 0 : 1 }
  trace = leads.map { |metal, lead| metal == coil_metal ? [lead.bbox.width, lead.bbox.height].max : 0 }.max || 0
  reach = [trace + coil_space_um / 4.0 / unit_um, least_reach_um / unit_um].max.round
  leads_by_winding = live.map { |group| group.flat_map(&leads_of) }
  counted = live.size.between?(1, 2) && leads_by_winding.all? { |own| own.size.between?(2, 3) }
  symmetric = counted ? leads_by_winding.map { |own| symmetric_leads.(own, marker.bbox) } : []
  fault = if !counted || (live.size == 2 && !symmetric.all?) then "is broken or has the wrong number of leads"
          elsif loops > 0 || live.flatten(1).any? { |_, polygon| polygon.holes > 0 } then "has shorted turns"
          elsif trace > 0 && live.flatten(1).any? { |metal, polygon| metal == coil_metal && !RBA::Region.new(polygon).sized(-reach).is_empty? } then "has a filled gap"
          end
  faults << "the coil at #{place.(marker.bbox.center)} #{fault}" if fault
  name, = part_names.find { |text, point| records[text] && marker.inside?(point) }
  values = records.dig(name, :target)
  every_coil_recorded &&= values
  next if fault
  ends = symmetric.all? ? symmetric.flat_map { |own| own.first(2) } : leads
  (live.size == 2 ? coupled_orders : [0...ends.size]).each do |order|
    add_device.("winding#{ends.size}", (values || []).first(ends.size - 1), ends.values_at(*order))
  end
  symmetric.each { |own| add_device.("tap", [], own) if own&.size == 3 }
end
`;

export const DRAWN_PADS = `# There is no pad or pin text but the design's.
pin_texts = pin_layers.flat_map { |metal, *numbers| texts_on.(numbers).map { |text, point| [text, metal, point] } }
known_texts = pads.map { |pad| pad[:text] }
pin_texts.each { |text, _, point| faults << "the design has no port #{text}, at #{place.(point)}" unless known_texts.include?(text) }
is_seal = lambda { |name, shape| seal_layers.include?(name) && shape.holes > 0 && pin_texts.all? { |_, _, point| shape.bbox.contains?(point) } }
drawn_pads = openings.flat_map { |name| mask[name].data.each_merged.map(&:dup).reject { |shape| is_seal.(name, shape) } }.map do |opening|
  { box: opening.bbox, at: opening.bbox.center, texts: pin_texts.select { |_, _, point| opening.inside?(point) }.map(&:first) }
end
`;

export const GSG_PADS = `# Each port has one pad, midway between two ground pads.
grounds = drawn_pads.select { |pad| pad[:texts].include?(ground_text) }
rows = (known_texts - [ground_text]).map do |text|
  found = drawn_pads.select { |pad| pad[:texts].include?(text) }.map do |signal|
    at = signal[:at]
    pairs = grounds.combination(2).select { |one, other| one[:at] - at == at - other[:at] && (one[:at].x == at.x || one[:at].y == at.y) }
    [signal, *pairs.min_by { |one, _| one[:at].distance(at) }]
  end
  found.max_by(&:size) || []
end
was_built = texts_on.(record_layer).any? { |text, _| text.start_with?("ipd masks ") } || parts.all? { |part| records[part[:name]] }
rows.reject(&:empty?).each do |row|
  next unless pads_are_stated || was_built || rows.any? { |other| other.size == 3 }
  is_right = lambda { |length, wanted_um| (length * unit_um - wanted_um).abs <= pad_slack_um }
  sound = row.size == 3 && is_right.(row[0][:at].distance(row[1][:at]), pad_pitch_um) &&
          row.all? { |pad| is_right.(pad[:box].width, pad_opening_um) && is_right.(pad[:box].height, pad_opening_um) }
  faults << "the pads round #{place.(row[0][:at])} are not the design's ground-signal-ground pads" unless sound
end
(drawn_pads - rows.flatten - (rows.all? { |row| row.size == 3 } ? [] : grounds)).each do |pad|
  faults << "the pad at #{place.(pad[:at])} is not in the design"
end
`;

export const COMPARISON = `reference = RBA::Netlist.new
circuit = RBA::Circuit.new
circuit.name = source.cell_name
reference.add(circuit)
nets = Hash.new { |known, name| known[name] = circuit.create_net(name) }
classes = classes_of.(reference)
parts.each do |part|
  device = circuit.create_device(classes[part[:type]], part[:name])
  part[:nets].each_with_index { |name, terminal| device.connect_terminal(terminal, nets[name]) }
  (wanted_values.(part) || []).each_with_index { |value, index| device.set_parameter(index, value) }
end

# Each pad's text must lie on wiring under an opening, and each of the design's nets must be one net of the layout.
back = holes.flat_map { |hole, _| hole.data.each_merged.first(1).map { |it| [ground_net, l2n_data.probe_net(hole.data, it.point_hull(0))] } }
anchors = pads.flat_map do |pad|
  found = pin_texts.select { |text, _, _| text == pad[:text] }
  faults << "pad #{pad[:text]} is missing" if found.empty? && pad[:required] && (pad[:text] != ground_text || back.empty?)
  found.map do |_, metal, point|
    net = net_at.(metal, point)
    exposed = openings.any? { |name| mask[name].data.each_merged.any? { |opening| opening.inside?(point) } }
    faults << "pad #{pad[:text]} at #{place.(point)} is open" unless net && exposed
    net && [pad[:net], net]
  end
end.compact.concat(back).uniq { |name, net| [name, net.cluster_id] }
anchors.group_by { |name, _| name }.each { |name, found| faults << "net #{name} is open between its pads" if found.size > 1 }
anchors.group_by { |_, net| net.cluster_id }.each_value { |found| faults << "nets #{found.map(&:first).join(" and ")} are shorted" if found.size > 1 }

# Capacitors or resistors in parallel or in series count as one, while the layout has more of them than the design.
# Those that are no part of the design by themselves go first, and then those that make one.
pad_nets = anchors.map { |_, net| net.cluster_id }
%w[plates film].each do |type|
  aims = parts.select { |part| part[:type] == type }.map { |part| wanted_values.(part)&.first }
  wanted = lambda { |value| aims.any? { |aim| aim && (value / aim - 1).abs <= value_tolerance } ? 1 : 0 }
  loop do
    found = drawn.each_device.select { |device| device.device_class.name == type }
    break if found.size <= aims.size
    options = found.combination(2).map do |one, other|
      ends, other_ends = [one, other].map { |device| [0, 1].map { |terminal| device.net_for_terminal(terminal) } }
      shared = ends.map { |net| other_ends.index { |it| it.expanded_name == net.expanded_name } }
      next if shared.none? || shared[0] == shared[1]
      inner = shared.all? ? nil : shared.index { |at| at }
      next if inner && (ends[inner].terminal_count != 2 || pad_nets.include?(ends[inner].cluster_id))
      a, b = one.parameter(0), other.parameter(0)
      value = inner.nil? == (type == "plates") ? a + b : a * b / (a + b)
      { rank: 2 * (wanted.(a) + wanted.(b)) - wanted.(value), one: one, other: other, value: value, inner: inner, far: inner && other_ends[1 - shared[inner]] }
    end
    best = options.compact.min_by { |option| option[:rank] } or break
    middle = best[:inner] && best[:one].net_for_terminal(best[:inner])
    best[:one].set_parameter(0, best[:value])
    best[:one].name = [best[:one].name, best[:other].name].uniq.join(" and ")
    best[:one].connect_terminal(best[:inner], best[:far]) if middle
    drawn.remove_device(best[:other])
    drawn.remove_net(middle) if middle
  end
end

# The comparer is called directly: in KLayout 0.28, "schematic" does not take a netlist object.
comparer = RBA::NetlistComparer.new
reference._unmanage
lvs_data.reference = reference
anchors.uniq(&:first).uniq { |_, net| net.cluster_id }.each do |name, net|
  net.name = name
  [[drawn, net], [circuit, nets[name]]].each { |owner, own_net| owner.connect_pin(owner.create_pin(name), own_net) }
  comparer.same_nets(drawn, circuit, net, nets[name], true)
end

# A coil's value is not measured: it is compared only if the build's record of it is in the file.
has_values = lambda do |type|
  parts.all? { |part| part[:type] != type || wanted_values.(part) } && (every_coil_recorded || !type.start_with?("winding"))
end
values_of = lambda { |device| (0...device.device_class.terminal_definitions.size - 1).map { |index| device.parameter(index) } }

# KLayout sorts devices by value, which goes wrong when tolerances overlap. So it is given each value's BAND, a run of
# overlapping tolerances, to match exactly, and the values of the pairs that it finds are compared afterwards.
circuit.each_device.group_by { |device| device.device_class.name }.each do |type, wanted|
  next unless has_values.(type)
  ranges = wanted.flat_map(&values_of).sort.map { |value| [value * (1 - value_tolerance), value * (1 + value_tolerance)] }
  bands = ranges.slice_when { |(_, high), (low, _)| low > high }.map { |run| run[0][0]..run[-1][1] }
  (wanted + drawn.each_device.select { |device| device.device_class.name == type }).each do |device|
    numbers = values_of.(device).map { |value| 1 + (bands.index { |band| band.cover?(value) } || bands.size) }
    device.set_parameter("BAND", numbers.inject { |code, number| code * (bands.size + 2) + number })
  end
end

if lvs_data.compare(comparer)
  pairs = lvs_data.xref.each_device_pair(lvs_data.xref.each_circuit_pair.first).map { |pair| [pair.first, pair.second] }
  in_parallel = pairs.group_by do |_, wanted|
    [wanted.device_class.name, wanted.device_class.terminal_definitions.map { |it| wanted.net_for_terminal(it.id).name }.sort]
  end
  in_parallel.each do |(type, _), group|
    drawn_kinds = group.map { |found, _| found.name }
    group.each do |_, wanted|
      kind = parts.find { |part| part[:name] == wanted.name }&.fetch(:kind, nil) or next
      at = drawn_kinds.index(kind)
      at ? drawn_kinds.delete_at(at) : faults << "#{wanted.name} is not drawn as #{kind}"
    end
    next unless has_values.(type)
    group.transpose.map { |side| side.sort_by(&values_of) }.transpose.each do |found, wanted|
      close = values_of.(found).zip(values_of.(wanted)).all? { |value, aim| (value / aim - 1).abs <= value_tolerance }
      faults << "#{wanted.name} is #{values_of.(found).join("/")}, not #{values_of.(wanted).join("/")}" unless close
    end
  end
else
  faults << "the netlists differ"
end
faults.each { |fault| puts "LVS fault: #{fault}" }
puts "LVS note: this deck does not measure inductance, or compare stated places, dimensions and top plates; ipd check does"
puts faults.empty? ? "LVS: match" : "LVS: mismatch"
`;
