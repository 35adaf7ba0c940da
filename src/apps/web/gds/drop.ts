import { button, chooseFile } from '../dom.js';
import type { Page, View } from '../view.js';
import { kindOf } from './dropped-files.js';
import { bytesOf, GdsView } from './gds-view.js';
import type { BinaryFile } from './job-worker.js';
import type { PagePdk } from './review.js';

/**
 * Shows a GDSII file that is dropped on the page or chosen with a button, and gives it what is dropped with it or after it.
 * The home view waits behind it, unchanged. `homeLayout` is the GDSII of the die that the home view shows.
 */
export function offerGdsFiles(
  page: Page,
  home: View,
  pdk: () => PagePdk,
  homeLayout?: () => BinaryFile | undefined,
): void {
  let shown: GdsView | undefined;
  const goHome = (): void => {
    shown?.close();
    shown = undefined;
    page.show(home);
  };
  const show = (name: string, before?: BinaryFile): GdsView => {
    shown?.close();
    const view = new GdsView(name, pdk());
    const compare = (): void => {
      view.review.setCompanion('diff', before);
      view.tabs.open('Checks');
    };
    const offer = before && button('Compare with previous', compare, { title: `Lay ${before.file} over this file` });
    view.actions.push(offer, button('← Back', goHome), openButton());
    page.show(view);
    shown = view;
    return view;
  };
  const open = async (files: File[]): Promise<void> => {
    const layout = files.find(({ name }) => kindOf(name) === 'layout');
    const file = layout ?? files[0];
    if (!file) return;
    const inSight = shown ?? (home instanceof GdsView ? home : undefined);
    const isForCheck = inSight && files.some(({ name }) => kindOf(name) !== 'touchstone' || inSight.review.needs(name));
    if (!isForCheck && home.takeFile?.(file)) return goHome();
    if (!layout && inSight) return inSight.take(files);
    const before = shown?.layout ?? homeLayout?.();
    const [name, bytes] = layout
      ? [layout.name, await bytesOf(layout)]
      : [before?.file ?? file.name, before?.bytes ?? `Drop ${file.name} together with its GDSII file, or after it`];
    const view = show(name, layout && before);
    if (typeof bytes === 'string') return view.say(bytes, 'bad');
    view.read(bytes);
    const others = files.filter((other) => other !== layout);
    if (others.length > 0) await view.take(others);
  };
  const openButton = (): HTMLElement =>
    button('Open GDS…', () => chooseFile((file) => open([file])), {
      title: 'Look at a GDSII file and check it. You can also drop one on the page.',
    });
  home.actions.push(openButton());

  const onFiles = (type: 'dragover' | 'drop', handle: (files: FileList) => void): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      handle(event.dataTransfer.files);
    };
    // Captured, or the editor would paste the file's bytes into the design.
    addEventListener(type, listener, { capture: true });
  };
  onFiles('dragover', () => {});
  onFiles('drop', (files) => open([...files]));
}
