// `npm start`: installs what is missing, builds and serves the page. `npm start -- --port 8000` chooses the port.
import { installPackages, mustSucceed } from './setup.mjs';

installPackages();
mustSucceed('npm run --silent build:node');
mustSucceed('npm run --silent build:site');
process.argv.splice(2, 0, 'serve');
await import('../dist/node/cli.js');
