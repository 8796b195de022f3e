// The library and the command, each with its dependencies bundled, so that the package installs nothing else.
import { defineConfig } from 'vite';

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    license: { fileName: 'third-party-licenses.md' },
    // As `const`, the engine folds tables and sizes into the inner loops, which makes eigenvalues a tenth faster.
    rolldownOptions: { input: { index: 'src/index.ts', cli: 'src/cli/main.ts' }, output: { topLevelVar: false } },
  },
});
