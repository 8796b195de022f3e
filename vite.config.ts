// The static site. Every path is relative, so that it works from any folder of any host.
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { licences, LICENCES_FILE } from './src/app/site/licences.ts';
import { manual } from './src/app/site/manual.ts';
import { CONTENT_POLICY } from './src/app/site/policy.ts';
import { trim } from './src/app/site/trim.ts';

/** Only in the build: the development server injects a script of its own. */
const contentPolicy: Plugin = {
  name: 'content-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_POLICY } },
  ],
};

export default defineConfig({
  base: './',
  logLevel: 'warn',
  // See vite.node.config.ts for `topLevelVar`.
  worker: { format: 'es', rolldownOptions: { output: { topLevelVar: false } } },
  build: {
    outDir: 'dist/site',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
    license: { fileName: LICENCES_FILE },
  },
  plugins: [
    react(),
    contentPolicy,
    trim(),
    manual(),
    licences(),
    VitePWA({
      // The page registers the service worker itself, after the first plot.
      injectRegister: false,
      manifest: {
        name: 'Twopoint',
        short_name: 'Twopoint',
        theme_color: '#0b5f96',
        icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
      },
      workbox: {
        globPatterns: ['**/*.{html,js,css,json,bvp,png,woff2,ttf}'],
        maximumFileSizeToCacheInBytes: 8_000_000,
        ignoreURLParametersMatching: [/./],
        navigateFallback: null,
        clientsClaim: true,
      },
    }),
  ],
});
