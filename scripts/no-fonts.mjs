// Stands for fontkit in the package's bundle. svgdom imports it to measure text, which our pictures never ask for,
// and loading it takes thirty times as long as loading the rest of svgdom.
export function openSync() {
  throw new Error('Text is not measured with fonts here: use addText and textWidthPx');
}
