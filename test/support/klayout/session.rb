# Runs the jobs that appear in the folder $jobs as 0.job, 1.job, ..., and answers each with N.json. It ends with its standard input.
require 'json'
require 'stringio'

def run_job(script, list)
  console = $stdout
  $stdout = StringIO.new
  $list = list
  load script
  { output: $stdout.string }
rescue Exception => error
  { output: $stdout.string, error: error.full_message }
ensure
  $stdout = console
end

(0..).each do |number|
  stem = File.join($jobs, number.to_s)
  (exit!(0) if IO.select([STDIN], nil, nil, 0.05)) until File.exist?("#{stem}.job")
  File.write("#{stem}.part", JSON.generate(run_job(*JSON.parse(File.read("#{stem}.job")))))
  File.rename("#{stem}.part", "#{stem}.json")
end
