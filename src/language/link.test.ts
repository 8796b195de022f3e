import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { GALLERY_TEXTS } from './gallery.testing.ts';
import { LIMITS } from './limits.ts';
import { decodeLink, encodeLink, exampleLink } from './link.ts';

const linkOf = (bytes) => `#v1=${deflateRawSync(bytes).toString('base64url')}`;

test('the format is UTF-8, raw DEFLATE and base64url, as zlib has them', () => {
  const text = GALLERY_TEXTS.join('λ');
  expect(inflateRawSync(Buffer.from(encodeLink(text).slice(4), 'base64url')).toString()).toBe(text);
  expect(decodeLink(linkOf(text))).toEqual({ kind: 'text', text });
});

test('the three forms, with their options', () => {
  const options = { view: 'mesh', embed: true };
  expect(decodeLink(`https://example.org/a/${encodeLink('y', options)}`)).toEqual({
    kind: 'text',
    text: 'y',
    ...options,
  });
  expect(decodeLink(exampleLink('bratu', options))).toEqual({ kind: 'example', name: 'bratu', ...options });
  expect(decodeLink("text=y''+y=%CE%BB%0A# 5% more")).toEqual({ kind: 'text', text: "y''+y=λ\n# 5% more" });
  expect(decodeLink('')).toEqual({ kind: 'none' });
});

test('a link that is cut short anywhere is damaged', () => {
  const link = encodeLink(GALLERY_TEXTS[0]);
  for (let length = 4; length < link.length; length++)
    expect(decodeLink(link.slice(0, length)).kind, String(length)).toBe('damaged');
});

test.each([
  ['#v1=!!!', /damaged/],
  ['#text=%E2%28', /damaged/],
  ['#example=../secret', /damaged/],
  ['#v2=AAAA', /newer version/],
  [linkOf(Buffer.from([0xff, 0xfe])), /damaged/],
  [linkOf(Buffer.alloc(30 * LIMITS.text, 32)), /too large/],
])('bad link %#', (link, message) => {
  expect(decodeLink(link)).toEqual({ kind: 'damaged', message: expect.stringMatching(message) });
});
