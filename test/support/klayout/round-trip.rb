# Prints the median seconds that writing a layout and reading it back take. $list holds its path as JSON.
require 'json'

path = JSON.parse(File.read($list))
layout = RBA::Layout.new
layout.read(path)
times = Array.new(7) do
  start = Time.now
  layout.write("#{path}.copy.gds")
  RBA::Layout.new.read("#{path}.copy.gds")
  Time.now - start
end
puts times.sort[3]
