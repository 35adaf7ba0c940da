import { MAX_FILE_BYTES } from '../../../gds/limits.js';
import type { Pdk } from '../../../pdk/pdk.js';
import { button, chooseFile } from '../dom.js';
import type { Page, View } from '../view.js';
import { GdsView } from './gds-view.js';

/** Shows a GDSII file that is dropped on the page or chosen with a button. The home view waits behind it, unchanged. */
export function offerGdsFiles(page: Page, home: View, pdk: () => Pdk): void {
  let shown: GdsView | undefined;
  const goHome = (): void => {
    shown?.close();
    page.show(home);
  };
  const open = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    if (home.takeFile?.(file)) return goHome();
    shown?.close();
    const view = new GdsView(file.name, pdk());
    view.actions.push(button('← Back', goHome), openButton());
    page.show(view);
    shown = view;
    if (file.size > MAX_FILE_BYTES)
      return view.say(`${file.name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`, 'bad');
    await file.arrayBuffer().then(
      (buffer) => view.read(new Uint8Array(buffer)),
      () => view.say(`${file.name} is not a file that can be read`, 'bad'),
    );
  };
  const openButton = (): HTMLElement =>
    button('Open GDS…', () => chooseFile(open), { title: 'Look at a GDSII file. You can also drop one on the page.' });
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
  onFiles('drop', (files) => open(files[0]));
}
