# Prints the bounding box and the merged area of each layer, over all top cells, of each file in the JSON list $list.
require 'json'

results = JSON.parse(File.read($list)).map do |path|
  layout = RBA::Layout.new
  layout.read(path)
  box = RBA::Box.new
  areas = {}
  layout.layer_indexes.each do |index|
    region = RBA::Region.new
    layout.top_cells.each { |top| region.insert(top.begin_shapes_rec(index)) }
    box += region.bbox
    info = layout.get_info(index)
    area = region.merged.each.sum(&:area2) / 2.0
    areas["#{info.layer}/#{info.datatype}"] = area * layout.dbu**2 if area > 0
  end
  box = box.to_dtype(layout.dbu)
  { topCells: layout.top_cells.map(&:name), bboxUm: [box.left, box.bottom, box.right, box.top], areasUm2: areas }
end
puts JSON.generate(results)
