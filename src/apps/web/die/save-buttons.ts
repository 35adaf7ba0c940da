import { outputStem } from '../../../report/output-files.js';
import { button, download, element } from '../dom.js';
import type { BuiltDie } from '../page-data.js';

interface DieFiles {
  svg: () => string | Promise<string>;
  touchstone?: () => string;
  layout?: () => string;
}

export function saveButtons({ report, gds, networks }: BuiltDie, { svg, touchstone, layout }: DieFiles): HTMLElement {
  const stem = outputStem(report);
  const saveTouchstone = (): void =>
    touchstone && download(`${stem}.s${networks?.layout.portNames.length}p`, touchstone());
  const whyNone = networks
    ? 'Too large for this page: it is among the files of the build'
    : 'The die was not extracted';
  return element(
    'div',
    { class: 'group', role: 'group', 'aria-label': 'Save' },
    element('span', { class: 'note' }, 'Save'),
    button('GDS', () => download(`${stem}.gds`, gds), { title: `Save ${stem}.gds` }),
    button('SVG', async () => download(`${stem}.svg`, await svg()), { title: `Save ${stem}.svg` }),
    layout && button('Layout', () => download(`${stem}.layout.yaml`, layout()), { title: `Save ${stem}.layout.yaml` }),
    button('Touchstone', saveTouchstone, {
      disabled: !touchstone,
      title: touchstone ? 'Save the simulated S-parameters' : whyNone,
    }),
  );
}
