// Renders README.md and docs/ into the site's manual/ folder, as plain pages without scripts.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { Marked } from 'marked';
import type { Plugin } from 'vite';
import { CONTENT_POLICY } from './policy.ts';

export interface Page {
  /** Without its ending. */
  readonly name: string;
  readonly markdown: string;
}

const escape = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const titleOf = ({ name, markdown }: Page): string => /^# (.*)/m.exec(markdown)?.[1].replaceAll('`', '') ?? name;

/** As GitHub makes them, so that the same links work there. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** Where a link of the repository leads in the manual; nothing for a file that the site lacks. */
function targetOf(href: string, files: ReadonlySet<string>): string | undefined {
  if (/^(https?:|#)/.test(href)) return href;
  const [path, anchor] = href.split('#');
  const file = path
    .replace(/^(\.\/|\.\.\/)?(docs\/)?/, '')
    .replace('README.md', 'index.md')
    .replace(/\.md$/, '.html');
  return files.has(file) ? file + (anchor ? `#${anchor}` : '') : undefined;
}

function bodyOf(markdown: string, files: ReadonlySet<string>): string {
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const target = targetOf(href, files);
        const label = this.parser.parseInline(tokens);
        return target ? `<a href="${escape(target)}">${label}</a>` : label;
      },
      image: ({ href, text }) => `<img src="${escape(targetOf(href, files) ?? '')}" alt="${escape(text)}">`,
      code({ text, lang }) {
        const open = `<a class="open" href="../#text=${encodeURIComponent(`${text}\n`)}">Open in Twopoint</a>`;
        return `<pre tabindex="0"><code>${escape(text)}</code></pre>${lang === 'bvp' ? open : ''}\n`;
      },
    },
  });
  return (marked.parse(markdown) as string).replaceAll('<table>', '<table tabindex="0">');
}

/** The pages as HTML, by file name. They are listed in the order in which the first one links to them. */
export function renderManual(pages: readonly Page[], pictures: readonly string[]): Map<string, string> {
  const files = new Set([...pages.map(({ name }) => `${name}.html`), ...pictures]);
  const rank = (page: Page): number =>
    page === pages[0] ? 0 : pages[0].markdown.lastIndexOf(`/${page.name}.md`) + 1 || 1e9;
  const listed = pages.toSorted((a, b) => rank(a) - rank(b));
  const render = (page: Page): string => {
    const links = listed.map((other) => {
      const label = other === pages[0] ? 'Overview' : escape(titleOf(other));
      return `<a href="${other.name}.html"${other === page ? ' aria-current="page"' : ''}>${label}</a>`;
    });
    return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(titleOf(page))} · Manual</title>
<link rel="icon" href="../icon.svg"><link rel="stylesheet" href="manual.css"></head>
<body><nav aria-label="Manual"><a class="home" href="../">Open Twopoint</a>${links.join('')}</nav>
<main>${bodyOf(page.markdown, files)}</main></body></html>
`;
  };
  return new Map(pages.map((page) => [`${page.name}.html`, render(page)]));
}

function manualFiles(): Map<string, string | Uint8Array> {
  const docs = existsSync('docs') ? readdirSync('docs') : [];
  const pictures = docs.filter((file) => /\.(png|svg)$/.test(file));
  const pages = docs
    .filter((file) => file.endsWith('.md'))
    .map((file) => ({ name: file.slice(0, -3), markdown: readFileSync(`docs/${file}`, 'utf8') }));
  const overview = existsSync('README.md') ? readFileSync('README.md', 'utf8') : '# Twopoint';
  return new Map<string, string | Uint8Array>([
    ...renderManual([{ name: 'index', markdown: overview }, ...pages], pictures),
    ...pictures.map((file) => [file, readFileSync(`docs/${file}`)] as const),
    ['manual.css', ['colours', 'manual'].map((name) => readFileSync(`src/app/styles/${name}.css`, 'utf8')).join('\n')],
  ]);
}

export const manual = (): Plugin => ({
  name: 'manual',
  generateBundle() {
    for (const [file, source] of manualFiles()) this.emitFile({ type: 'asset', fileName: `manual/${file}`, source });
  },
});
