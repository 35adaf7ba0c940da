import type { SavedDesign } from '../document/saved.js';
import type { Layout } from '../layout/layout.js';
import type { Report } from '../report/report.js';
import type { Network } from '../rf/network.js';

export interface Progress {
  message: string;
  /** From 0 to 1 over the whole build. */
  fraction: number;
}

export interface BuildOptions {
  /** How far to go. By default a design with goals is tuned, or if it is a saved die held to them, and one without is extracted. */
  stage?: Report['stage'];
  /** Adds tolerance corners and a Monte Carlo yield to the report. */
  corners?: boolean;
  /** For a saved die: tunes its parts where they stand. */
  retune?: boolean;
  /** Another whole number gives another floorplan; 1 if absent. */
  seed?: number;
  onProgress?: (progress: Progress) => void;
  /** Called with an untuned layout as soon as it is drawn, before it has been checked. A preview may come first. */
  onLayout?: (layout: Layout) => void;
}

/** Plain data, so a worker can post it. Look at `report.status` before using `gds`. */
export interface BuildResult {
  layout: Layout;
  gds: Uint8Array;
  report: Report;
  /** The design with this die, which NAME.layout.yaml holds. Building it draws this die again. */
  saved?: SavedDesign;
  /** The extracted die and the ideal schematic over the same sweep. Absent in a draft. */
  networks?: Networks;
}

export interface Networks {
  /** Bare, and in the design's one impedance. */
  layout: Network;
  schematic: Network;
  /** The die with its package, in that same impedance. */
  packaged?: Network;
  /** As goals see them, when that differs: with the package and the ports' own terminations. `bare` lacks the package. */
  judged?: { layout: Network; schematic: Network; bare?: Network };
}

export function mapNetworks(
  { layout, schematic, packaged, judged }: Networks,
  change: (network: Network) => Network,
): Networks {
  return {
    layout: change(layout),
    schematic: change(schematic),
    packaged: packaged && change(packaged),
    judged: judged && { ...mapNetworks(judged, change), bare: judged.bare && change(judged.bare) },
  };
}
