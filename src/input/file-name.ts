/** The last part of a POSIX or Windows path, without its extension. */
export function fileStem(path: string): string {
  return (path.split(/[\\/]/).at(-1) ?? '').replace(/(?<=.)\.[^.]*$/, '');
}

/** In lower case and without the dot; empty when there is none. */
export function fileExtension(path: string): string {
  return /\.([^.\\/]*)$/.exec(path)?.[1].toLowerCase() ?? '';
}

/** Why a name cannot be the stem of a file on Linux, macOS and Windows alike, if it cannot. */
export function fileNameFault(name: string): string | undefined {
  const illegal = /[\\/:*?"<>|\p{Cc}]/u.exec(name);
  if (name === '') return 'it is empty';
  if (illegal) return `it contains ${JSON.stringify(illegal[0])}`;
  if (/^\.|[. ]$/.test(name)) return 'it starts with a dot, or ends with a dot or a space';
  if (/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name)) return 'Windows reserves it';
  return new TextEncoder().encode(name).length > 200 ? 'it is longer than 200 bytes' : undefined;
}
