// Leaves out of the site what its libraries bring and it never uses.
import type { Plugin } from 'vite';

/** KaTeX lists each font in three formats, and every browser that runs the page reads the first. */
const woff2Only = (css: string): string => css.replace(/,\s*url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, '');

/**
 * Plotly's smallest bundle is its core, which has scatter plots, and one call that registers bars, pies and world
 * calendars: 38 kB gzipped. Without that call, and with its lazy modules marked as pure, the bundler drops them.
 */
function scatterOnly(code: string): string {
  const registration = /\.register\(\[[\w$]+\(\),[\w$]+\(\),[\w$]+\(\)\]\)/;
  const wrapper = /var (\w+)=\(\w+,\w+\)=>\(\)=>\{try\{return \w+\|\|/.exec(code)?.[1];
  if (!wrapper || !registration.test(code))
    throw new Error("Plotly's bundle has another form: adapt scatterOnly to it.");
  return code.replace(registration, '.register([])').replaceAll(`=${wrapper}((`, `=/*@__PURE__*/${wrapper}((`);
}

export const trim = (): Plugin => ({
  name: 'trim',
  apply: 'build',
  enforce: 'pre',
  transform: {
    filter: { id: /(katex\.min\.css|plotly-basic\.min\.js)$/ },
    handler: (code, id) => (id.endsWith('.css') ? woff2Only(code) : scatterOnly(code)),
  },
});
