/** A small design that builds as it stands and shows the keys that most designs need. */
export function starterDesign(name: string, schemaUrl: string): string {
  return `# yaml-language-server: $schema=${schemaUrl}
# A third-order Chebyshev low-pass filter (0.1 dB ripple, 2.7 GHz corner) to start from.
name: ${name.replace(/[^\p{L}\p{N}]+/gu, '_')}
pdk: ipd3 # or sg13g2, gaas2, glass3, or the path of your foundry's PDK file
die: auto # or { width: 1.5mm, height: 1mm }
frequencies: [2.4GHz]

# Parts that share a name stay equal through tuning. "ipd build --values FILE" replaces these from a spreadsheet.
values:
  Cshunt: 1.216pF
  Lseries: 3.382nH # or { value: 3.382nH, lock: true }

# In port order. Each gets ground-signal-ground pads.
ports:
  P1: { net: in, side: west }
  P2: { net: out, side: east }

# Types: inductor, capacitor, resistor, transformer, common-inductor. Ground is gnd.
components:
  C1: { type: capacitor, value: Cshunt, nets: [in, gnd] }
  L2: { type: inductor, value: Lseries, nets: [in, out] }
  C3: { type: capacitor, value: Cshunt, nets: [out, gnd] }

# The drawn die is simulated, and its parts are tuned until it meets these.
goals:
  - { parameter: S11, below: -18dB }
  - { parameter: S21, above: -0.6dB }
  - { parameter: S21, below: -18dB, at: [7.2GHz] }
`;
}
