# Edits layouts as a person might, and saves them. $list is JSON: [{ "from", "layers", "edit", "to" }, ...]; an edit is Ruby.
require 'json'

# Lengths are in um.
class Editor
  include RBA
  attr_reader :layout
  attr_accessor :top

  def initialize(path, layers)
    @layout = Layout.new
    @layout.read(path)
    @top = @layout.top_cell
    @layers = layers
  end

  def shapes(name, cell = top) = cell.shapes(layout.layer(*@layers.fetch(name)))
  def outline = shapes('OUTLINE').each.find { |shape| !shape.is_text? }
  def text(string, layer = 'PIN') = shapes(layer).each.find { |shape| shape.is_text? && shape.text_string == string }
  def place_of(*found) = text(*found).dtext.trans.disp.to_p
  def part(name) = top.each_inst.find { |instance| instance.dbbox.contains?(place_of(name, 'NAME')) }
  def square(layer, at, side) = shapes(layer).insert(DBox.new(at, at).enlarged(side / 2.0, side / 2.0))
  def label(string, at) = shapes('PIN').insert(DText.new(string, DTrans.new(at - DPoint.new)))
  def opening(at) = shapes('PAD').each.find { |shape| shape.dbbox.contains?(at) }
  def flatten = top.flatten(true)

  def delete_texts(pattern, layer = 'OUTLINE')
    shapes(layer).each.select { |shape| shape.is_text? && shape.text_string =~ pattern }.each(&:delete)
  end

  # Replaces the outline with what the block makes of its box.
  def redraw_outline
    box = outline.dbbox
    outline.delete
    corners = [box.p1, DPoint.new(box.right, box.bottom), box.p2, DPoint.new(box.left, box.top)]
    [yield(box, corners + [box.p1])].flatten.each { |shape| shapes('OUTLINE').insert(shape) }
  end

  # Sets the die and a copy of it, or another file's die, side by side. The block edits the second.
  def panel(path = nil, turn = DTrans::R0)
    first = top
    source = path ? Layout.new.tap { |other| other.read(path) }.top_cell : first
    self.top = layout.create_cell('second')
    top.copy_tree(source)
    yield if block_given?
    whole = layout.create_cell('panel')
    whole.insert(DCellInstArray.new(first.cell_index, DTrans.new))
    whole.insert(DCellInstArray.new(top.cell_index, DTrans.new(turn, DVector.new(6000, 300))))
    self.top = whole
  end
end

JSON.parse(File.read($list)).each do |job|
  editor = Editor.new(job['from'], job['layers'])
  editor.instance_eval(job['edit'])
  editor.layout.write(job['to'])
end
