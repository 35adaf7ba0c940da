# For each job { points, width, extensions }: the corners of that path's polygon.
require 'json'

results = JSON.parse(File.read($list)).map do |job|
  points = job['points'].map { |point| RBA::Point.new(point['x'], point['y']) }
  RBA::Path.new(points, job['width'], *job['extensions']).simple_polygon.each_point.map { |p| { x: p.x, y: p.y } }
end
puts JSON.generate(results)
