// Follows every page of the manual but the walk, which `npm run test:install` follows from the packed tarball.
import { followInCheckout, manualPages, WALK } from '../support/manual.js';

for (const page of manualPages().filter(({ path }) => path !== WALK)) {
  try {
    followInCheckout(page);
  } catch (error) {
    console.log(error.message);
    process.exitCode = 1;
  }
}
if (!process.exitCode) console.log('Every example of the manual runs.');
