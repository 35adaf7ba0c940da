import type { Design } from '../design/design.js';
import { padRows } from '../design/pad-rows.js';
import { GROUND_LABEL } from '../gds/annotations.js';
import { ruby } from './klayout-ruby.js';

/** The LVS deck's check of a die without a ground ring. The die may be turned, so places count from pad to pad. */
export function padMapCheck(design: Design): string {
  const rows = padRows(design);
  const textOf = (name?: string): string => name ?? GROUND_LABEL;
  const pinned = rows.flatMap(({ pad, pads }) => (pad ? [[textOf(pads[0].name), pad.x / 1000, pad.y / 1000]] : []));
  const probed = rows
    .filter(({ pads }) => pads.length > 1)
    .map(({ pads }) => pads.map(({ name, offset }) => [textOf(name), offset]));
  const texts = rows.flatMap(({ pads }) => pads.map(({ name }) => textOf(name)));
  const mayHaveMore = !design.groundPads && rows.some(({ pads }) => pads[0].name === undefined);
  return `wanted_texts = ${ruby(texts)}
may_have_more_grounds = ${ruby(mayHaveMore)}
pinned_pads = ${ruby(pinned)}
pad_rows = ${ruby(probed)}
is_right = lambda { |length, wanted_um| (length * unit_um - wanted_um).abs <= pad_slack_um }
labelled = lambda { |text| drawn_pads.select { |pad| pad[:texts].include?(text) } }
wanted_texts.uniq.each do |text|
  found, wanted = labelled.(text).size, wanted_texts.count(text)
  next if found == wanted || (found > wanted && text == ground_text && may_have_more_grounds)
  faults << "there are #{found} pads #{text}, and the design has #{wanted}"
end
drawn_pads.each do |pad|
  faults << "the pad at #{place.(pad[:at])} is not in the design" if pad[:texts].empty?
  next if is_right.(pad[:box].width, pad_opening_um) && is_right.(pad[:box].height, pad_opening_um)
  faults << "the pad at #{place.(pad[:at])} is not of the design's size"
end
is_drawn = lambda do |group|
  first_text, first_x, first_y = group.first
  labelled.(first_text).product((0..7).to_a).any? do |first, turn|
    group.all? do |text, x, y|
      step = RBA::DTrans.new(turn % 4, turn > 3, 0.0, 0.0) * RBA::DVector.new(x - first_x, y - first_y)
      labelled.(text).any? { |pad| is_right.(pad[:at].x - first[:at].x, step.x) && is_right.(pad[:at].y - first[:at].y, step.y) }
    end
  end
end
faults << "the pads are not where the design's map has them" unless pinned_pads.empty? || is_drawn.(pinned_pads)
pad_rows.each do |row|
  next if is_drawn.(row.map { |text, offset| [text, offset * pad_pitch_um, 0] })
  faults << "pad #{row[0][0]} is not in the design's row of ground and signal pads"
end
`;
}
