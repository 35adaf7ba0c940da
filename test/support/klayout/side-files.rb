# Prints what KLayout reads from a layer properties file and a marker database. $list is JSON: { "lyp", "lyrdb" }.
require 'json'

job = JSON.parse(File.read($list))
view = RBA::LayoutView.new
view.load_layer_props(job['lyp'])
layers = view.each_layer.map { |layer| [layer.name, layer.source_layer, layer.source_datatype, '#%06x' % (layer.fill_color & 0xffffff)] }
markers = RBA::ReportDatabase.new('')
markers.load(job['lyrdb'])
items = markers.each_item.map do |item|
  [markers.category_by_id(item.category_id).name, *item.each_value.map { |value| value.is_box? ? value.box.to_s : value.string }]
end
puts JSON.generate({ layers: layers, topCell: markers.top_cell_name, items: items })
