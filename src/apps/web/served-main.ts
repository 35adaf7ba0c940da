import type { Pdk } from '../../pdk/pdk.js';
import type { DesignSource, GdsSource, ViewSource } from '../node/view-source.js';
import { Connection } from './connection.js';
import { DieView } from './die/die-view.js';
import { offerGdsFiles } from './gds/drop.js';
import { ServedGds } from './gds/served-gds.js';
import { Page } from './view.js';
import { Workbench } from './workbench/workbench.js';

/** The start of the page that `ipd view` serves. The server's first event says what kind of file it is. */
const connection = new Connection((source) => {
  turn = turn.then(() => show(source)).catch((error) => complain(`${error}`));
});
const page = new Page(connection.node);
// Until there is a view.
document.body.prepend(connection.node);
let gds: ServedGds | undefined;
let workbench: Workbench | undefined;
let turn = Promise.resolve();

function showGds(source: GdsSource): Promise<void> {
  gds ??= new ServedGds(page, source);
  return gds.update(source);
}

async function showDesign({ draft, ...source }: DesignSource): Promise<void> {
  if (workbench) {
    workbench.reload(source);
    return;
  }
  const view = new DieView();
  const named = new Map(source.pdks).get(source.chosenPdk ?? source.pdks[0][0]) as Pdk;
  const pdk = () => ({ pdk: view.data?.pdk ?? named, isChosen: source.chosenPdk !== undefined });
  offerGdsFiles(page, view, pdk);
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
  else if (gds) gds.view.say(text, 'bad');
  else document.body.replaceChildren(connection.node, text);
}

async function show(source: ViewSource): Promise<void> {
  if (source.kind === 'gds') await showGds(source);
  else if (source.kind === 'design') await showDesign(source);
  else complain(`${source.reason}. Nothing is reloaded until it can be read.`);
}
