import { expect, test } from 'vitest';
import { decodeLink } from '../../language/link.ts';
import { renderManual } from './manual.ts';

const PROBLEM = "y'' = 1 # <b>&\nx in [0, 1]";
const pages = renderManual(
  [
    {
      name: 'index',
      markdown: '# Twopoint\n![The page](docs/shot.png) [Second](docs/b.md#a-b) [First](docs/a.md) [Licence](LICENSE)',
    },
    { name: 'a', markdown: `# Alpha\n[Back](../README.md)\n\`\`\`bvp\n${PROBLEM}\n\`\`\`` },
    { name: 'b', markdown: '# Beta\n## A `b`?' },
  ],
  ['shot.png'],
);

test('links lead to the rendered pages, and none leads to a file that the site lacks', () => {
  expect(pages.get('index.html')).toContain(
    '<img src="shot.png" alt="The page"> <a href="b.html#a-b">Second</a> <a href="a.html">First</a> Licence',
  );
  expect(pages.get('b.html')).toContain('<h2 id="a-b">');
  expect(pages.get('a.html')).toContain('<a href="index.html">Back</a>');
});

test("the pages are listed in the overview's order", () => {
  expect(pages.get('a.html')).toMatch(/Overview.*Beta.*Alpha<\/a><\/nav>/);
});

test('a complete problem stays text, and opens in the page', () => {
  const html = pages.get('a.html');
  expect(html).not.toContain('<b>');
  expect(decodeLink(/href="\.\.\/(#[^"]*)"/.exec(html)[1]).text).toBe(`${PROBLEM}\n`);
});
