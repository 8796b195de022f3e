import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{src,bench,docs,scripts}/**/*.test.ts'], testTimeout: 60_000, isolate: false },
});
