// The tests run on the production build, served from a sub-path. Build it first.
import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser.mjs';

const port = Number(process.env.TWOPOINT_TEST_PORT ?? 41_873);
const path = '/courses/numerics/twopoint/';
const baseURL = `http://127.0.0.1:${port}${path}`;

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  // Generous, for a loaded machine: no test here measures time.
  timeout: 180_000,
  expect: { timeout: 40_000 },
  // Only the test of use offline lets the service worker fetch the whole site.
  use: { baseURL, launchOptions, viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' },
  webServer: { command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort --base ${path}`, url: baseURL },
});
