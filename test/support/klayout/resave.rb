# Saves a layout as an editor might: flat, mirrored, turned, moved and in a finer unit. $list is JSON: { "from", "to" }.
require 'json'

job = JSON.parse(File.read($list))
layout = RBA::Layout.new
layout.read(job['from'])
layout.top_cell.flatten(true)
layout.transform(RBA::Trans.new(RBA::Trans::M45, -123_450, 6_700))
options = RBA::SaveLayoutOptions.new
options.format = 'GDS2'
options.dbu = layout.dbu / 2
layout.write(job['to'], options)
