# Prints whether each top cell's layer 1/0 breaks a width and a space rule. $list is JSON: { "gds", "width", "space" }.
require 'json'

job = JSON.parse(File.read($list))
layout = RBA::Layout.new
layout.read(job['gds'])
verdicts = layout.top_cells.to_h do |cell|
  region = RBA::Region.new(cell.begin_shapes_rec(layout.layer(1, 0))).merged
  [cell.name, { width: !region.width_check(job['width']).is_empty?, space: !region.space_check(job['space']).is_empty? }]
end
puts JSON.generate(verdicts)
