// The benchmark, which times the built library and writes SciPy's side with the source's own code writer.
import { defineConfig } from 'vite';

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { external: ['twopoint'] },
  build: { ssr: 'bench/speed.ts', target: 'node20', outDir: 'dist/bench' },
});
