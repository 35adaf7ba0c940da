# For each job { a, b, gridUm }: the area that only a, and only b, covers on each layer, over all top cells.
require 'json'

def regions(path, grid_um)
  layout = RBA::Layout.new
  layout.read(path)
  scale = RBA::ICplxTrans.new(layout.dbu / grid_um)
  layout.layer_indexes.to_h do |index|
    region = RBA::Region.new
    layout.top_cells.each { |cell| region.insert(cell.begin_shapes_rec(index)) }
    info = layout.get_info(index)
    ["#{info.layer}/#{info.datatype}", region.transformed(scale)]
  end
end

results = JSON.parse(File.read($list)).map do |job|
  a, b = %w[a b].map { |side| regions(job[side], job['gridUm']) }
  (a.keys | b.keys).filter_map do |key|
    first, second = [a, b].map { |side| side[key] || RBA::Region.new }
    xor = first ^ second
    next if xor.is_empty?

    areas = [xor, first - second, second - first].map { |region| region.area * job['gridUm']**2 }
    [key, { areasUm2: areas, edgesUm: (first.perimeter + second.perimeter) * job['gridUm'] }]
  end.to_h
end
puts JSON.generate(results)
