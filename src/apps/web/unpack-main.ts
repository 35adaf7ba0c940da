import { inflated } from './packed.js';

/** The viewer's script, deflated and in base 64, which halves every NAME.html. Put in by the bundling script. */
declare const VIEWER_PACKED: string;

inflated(VIEWER_PACKED).then((text) => document.body.append(Object.assign(document.createElement('script'), { text })));
