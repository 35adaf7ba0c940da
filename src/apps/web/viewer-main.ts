import { DieView } from './die/die-view.js';
import { saveButtons } from './die/save-buttons.js';
import { offerGdsFiles } from './gds/drop.js';
import { unpackPageData } from './page-data.js';
import { Page } from './view.js';

/** The start of the page that every build writes. */
async function start(): Promise<void> {
  const page = new Page();
  const data = await unpackPageData(document.getElementById('die')?.textContent ?? '');
  const { svg, touchstone } = data.files;
  const view = new DieView();
  view.actions.push(
    saveButtons(data, { svg: () => svg, touchstone: touchstone === undefined ? undefined : () => touchstone }),
  );
  offerGdsFiles(
    page,
    view,
    () => ({ pdk: data.pdk, isChosen: false }),
    () => ({ file: `${data.report.name}.gds`, bytes: data.gds }),
  );
  page.show(view);
  view.show(data);
  if (data.report.status !== 'ok') view.tabs.open('Checks');
}

start().catch((error) => {
  document.body.textContent = `This page could not be shown. It may have been cut short in the mail, or the browser may be older than 2023. (${error})`;
});
