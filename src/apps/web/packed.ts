/** The text that was deflated and put in base 64. */
export function inflated(packed: string): Promise<string> {
  return new Response(new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream('deflate'))).text();
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
