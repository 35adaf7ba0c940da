import type { Layer, Pdk } from '../pdk/pdk.js';

export type RubyValue = string | number | boolean | undefined | RubyValue[] | { [key: string]: RubyValue };

/** A Ruby literal. Strings are escaped down to plain ASCII, so that no name in a PDK or a design can become code. */
export function ruby(value: RubyValue): string {
  if (value === undefined) return 'nil';
  if (typeof value === 'string') {
    return `"${value.replace(/\p{Cs}/gu, '\ufffd').replace(/[^ -~]|["\\#]/gu, (found) => `\\u{${found.codePointAt(0)?.toString(16)}}`)}"`;
  }
  if (Array.isArray(value)) return `[${value.map(ruby).join(', ')}]`;
  if (typeof value !== 'object') return String(value);
  const entries = Object.entries(value).map(([key, entry]) => `${key}: ${ruby(entry)}`);
  return `{ ${entries.join(', ')} }`;
}

export function rubyLength(lengthNm: number): string {
  return `${lengthNm / 1000}.um`;
}

/** The merged polygons of a layer, in a deck that starts with `deckOpening`. */
export function maskOf(name: string): string {
  return `mask[${ruby(name)}]`;
}

/** Opens the layout and reads every layer of the PDK. */
export function deckOpening(pdk: Pdk): string[] {
  const read = ({ name, gds }: Layer): string => `  ${ruby(name)} => polygons(${gds.layer}, ${gds.datatype}),`;
  const metals = pdk.layers.filter((layer) => layer.kind === 'metal').map(({ name }) => name);
  const vias = pdk.layers.flatMap((via) => (via.kind === 'via' ? [[via.name, via.below, via.above]] : []));
  return [
    'if $input',
    '  $top ? source($input, $top) : source($input)',
    'end',
    'flat',
    '',
    'mask = {',
    ...pdk.layers.map(read),
    '}',
    `metals = ${ruby(metals)}`,
    `vias = ${ruby(vias)}`,
    '',
  ];
}

/** Both decks need to know which pieces of metal in a coil's marker are joined. */
export const JOINED_PIECES = `# Groups the [layer, polygon] pieces that vias join. Also counts the loops that the vias close.
# All the cuts in one overlap of two metals are one link.
joined_pieces = lambda do |regions|
  groups = metals.flat_map { |name| regions[name].merged.each.map { |polygon| [[name, polygon.dup]] } }
  loops = 0
  vias.each do |via, below, above|
    (regions[below] & regions[above]).interacting(regions[via]).each_merged do |overlap|
      lower, upper = [below, above].map do |name|
        groups.find { |group| group.any? { |layer, polygon| layer == name && polygon.touches?(overlap) } }
      end
      if lower.equal?(upper)
        loops += 1
      else
        lower.concat(upper)
        groups.reject! { |group| group.equal?(upper) }
      end
    end
  end
  [groups, loops]
end
`;
