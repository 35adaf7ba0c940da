# Runs exported decks on many layouts in one KLayout process. $list is JSON: [{ "gds", "drc", "lvs" }, ...].
require 'json'

# The DRC engine collects garbage before every step, which takes most of the time on layouts this small.
def GC.start(*); end

JSON.parse(File.read($list)).each_with_index do |job, index|
  $input = job['gds']
  puts "JOB #{index}"
  $report = "#{$list}.#{index}.lyrdb"
  markers = RBA::ReportDatabase.new('')
  if job['drc']
    RBA::Macro.new(job['drc']).run
    markers.load($report)
  end
  puts "RULES #{JSON.generate(markers.each_category.select { |rule| rule.num_items > 0 }.map(&:name))}"
  next unless job['lvs']

  $report = "#{$list}.#{index}.lvsdb"
  RBA::Macro.new(job['lvs']).run
end
