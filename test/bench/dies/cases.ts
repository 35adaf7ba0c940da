const example = (name) => `examples/${name}.yaml`;
const circuit = (name) => `test/bench/dies/circuits/${name}.yaml`;

export const SEEDS = [1, 2, 3];

/** `quick` marks the subset that `--quick` builds, with the first seed alone. */
export const CASES = [
  { name: 'pi-match', file: circuit('pi-match'), quick: true },
  { name: 'lattice-balun', file: circuit('lattice-balun') },
  { name: 'harmonic-trap', file: circuit('harmonic-trap'), quick: true },
  { name: 'high-pass', file: circuit('high-pass'), quick: true },
  { name: 'matching-network', file: example('matching-network'), quick: true },
  { name: 'low-pass', file: example('low-pass') },
  { name: 'wilkinson', file: circuit('wilkinson'), quick: true },
  { name: 'equaliser', file: circuit('equaliser') },
  { name: 'band-pass', file: example('band-pass') },
  { name: 'coupler', file: example('coupler') },
  { name: 'diplexer-points', file: circuit('diplexer-points'), quick: true },
  { name: 'diplexer', file: example('diplexer') },
  { name: 'balun', file: example('balun') },
  { name: 'bump-band-pass', file: example('bump-band-pass') },
  { name: 'transformer-balun', file: example('transformer-balun') },
  { name: 'divider', file: example('dual-band-wilkinson') },
  { name: 'divider-auto', file: example('dual-band-wilkinson'), die: 'auto' },
  { name: 'delay-line', file: circuit('delay-line') },
];
