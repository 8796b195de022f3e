// `npm test`: installs what is missing and runs every check, the quick ones first.
import { findChromium, installPackages, installSciPy, mustSucceed } from './setup.mjs';

installPackages();
installSciPy();
const TWOPOINT_CHROMIUM = await findChromium();
for (const script of ['lint', 'format:check', 'typecheck', 'test:unit', 'build', 'test:package'])
  mustSucceed(`npm run --silent ${script}`);
mustSucceed('npm run --silent test:browser', { TWOPOINT_CHROMIUM });
