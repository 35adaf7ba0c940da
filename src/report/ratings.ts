import { digitsApart, formatQuantity } from '../base/format.js';
import { type Rating, useOf } from '../devices/ratings.js';
import { counted, percentOfLimit, significant } from './numbers.js';
import { ifPresent, judged, type Table, tableOf } from './table.js';

/** The worst place of one part, or of one net's wiring, on one layer. */
export interface RatingReport extends Rating {
  part?: string;
  net?: string;
  atUm: [number, number];
  met: boolean;
}

type Owned = Omit<RatingReport, 'atUm' | 'met'>;

const UNITS = { voltage: 'V', heat: 'W', current: 'A' };

function ownerOf({ part, net }: Owned): string {
  return part ?? `net ${net}`;
}

function subjectOf({ quantity, layer, widthUm, cuts }: Owned): string {
  if (quantity !== 'current') return quantity === 'voltage' ? 'peak voltage' : 'heat';
  return `current in ${cuts === undefined ? `${widthUm} µm` : counted(cuts, 'cut')} of ${layer}`;
}

/** The rating's value or its limit. */
function shown({ quantity, value, limit = Infinity }: Owned, figure: number): string {
  // Below this lies only the rounding of a solution.
  return formatQuantity(figure < 1e-7 ? 0 : figure, UNITS[quantity], digitsApart(value, limit, 3));
}

export function describeExcess(rating: Owned): string {
  const { value, limit = Infinity } = rating;
  return `${ownerOf(rating)}: the ${subjectOf(rating)} is ${shown(rating, value)}, over the limit of ${shown(rating, limit)}`;
}

export function ratingsSection(
  ratings: RatingReport[],
  isExtracted: boolean,
): { title: string; note: string; table: Table } {
  return {
    title: 'Ratings',
    note: `The worst case of ${isExtracted ? 'the extracted die' : 'the schematic'}, against the limits of the process. Currents are r.m.s., with RF and DC together.`,
    table: tableOf(ratings, [
      { heading: 'Of', entry: ownerOf },
      { heading: 'Rating', entry: subjectOf },
      { heading: 'Worst', numeric: true, entry: (it) => shown(it, it.value) },
      { heading: 'Limit', numeric: true, entry: (it) => ifPresent(it.limit, (limit) => shown(it, limit)) },
      { heading: 'Use', numeric: true, entry: (it) => ifPresent(it.limit, () => percentOfLimit(useOf(it), 0)) },
      {
        heading: 'Place, µm',
        numeric: true,
        wide: true,
        entry: ({ atUm }) => atUm.map((um) => significant(um, 6)).join(', '),
      },
      {
        heading: 'Result',
        entry: ({ limit, met }) => (limit === undefined ? 'no limit' : judged(met ? 'within' : 'over', met)),
      },
    ]),
  };
}
