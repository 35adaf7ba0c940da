import type { Pdk } from '../../pdk/pdk.js';
import type { DesignSource, GdsSource, ViewSource } from '../node/view-source.js';
import { Connection } from './connection.js';
import { DieView } from './die/die-view.js';
import { offerGdsFiles } from './gds/drop.js';
import { GdsView } from './gds/gds-view.js';
import { Page } from './view.js';
import { Workbench } from './workbench/workbench.js';

/** The start of the page that `ipd view` serves. The server's first event says what kind of file it is. */
const connection = new Connection((source) => {
  turn = turn.then(() => show(source)).catch((error) => complain(`${error}`));
});
const page = new Page(connection.node);
// Until there is a view.
document.body.prepend(connection.node);
let gdsView: GdsView | undefined;
let gdsPdk: string | undefined;
let workbench: Workbench | undefined;
let turn = Promise.resolve();

async function showGds({ file, pdk, pdkIsChosen }: GdsSource): Promise<void> {
  gdsPdk ??= JSON.stringify(pdk);
  // A view keeps its process, and this page holds no work to lose.
  if (gdsPdk !== JSON.stringify(pdk)) return location.reload();
  if (!gdsView) {
    gdsView = new GdsView(file, pdk, pdkIsChosen);
    offerGdsFiles(page, gdsView, () => pdk);
    page.show(gdsView);
  }
  const response = await fetch('file');
  if (response.ok) gdsView.read(new Uint8Array(await response.arrayBuffer()));
  else gdsView.say(await response.text(), 'bad');
}

async function showDesign({ draft, ...source }: DesignSource): Promise<void> {
  if (workbench) {
    workbench.reload(source);
    return;
  }
  const view = new DieView();
  offerGdsFiles(page, view, () => view.data?.pdk ?? (source.pdks[0][1] as Pdk));
  if (draft) {
    page.show(view);
    view.show(draft);
    // The editor and the worker would hold the picture back.
    await nextPaint();
  }
  // Held in the page, so that a worker can be started again even after the server has stopped.
  const script = await (await fetch('build-worker.js')).blob();
  workbench = new Workbench(view, source, URL.createObjectURL(script), (base, text) => connection.save(base, text));
  page.show(view);
}

/** A tab in the background is never painted, so it does not wait. */
function nextPaint(): Promise<void> {
  return new Promise((done) => (document.hidden ? done() : requestAnimationFrame(() => setTimeout(done))));
}

function complain(text: string): void {
  if (workbench) workbench.files.opened.say(text);
  else if (gdsView) gdsView.say(text, 'bad');
  else document.body.replaceChildren(connection.node, text);
}

async function show(source: ViewSource): Promise<void> {
  if (source.kind === 'gds') await showGds(source);
  else if (source.kind === 'design') await showDesign(source);
  else complain(`${source.reason}. Nothing is reloaded until it can be read.`);
}
