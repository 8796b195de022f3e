import { appendFileSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

export const LICENCES_FILE = 'third-party-licenses.md';

/** Vite lists the packages in the page's scripts. These are in its fonts and workers alone. */
const UNLISTED = ['@fontsource-variable/inter', '@fontsource-variable/source-code-pro', 'ml-matrix', 'workbox-core'];

export const licences = (): Plugin => ({
  name: 'licences',
  writeBundle({ dir }) {
    const sections = UNLISTED.map((name) => `\n## ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`);
    appendFileSync(`${dir}/${LICENCES_FILE}`, sections.join(''));
  },
});
