// Links. All state is in the fragment, so no server sees it.
import { deflateSync, Inflate } from 'fflate';
import { grouped, LIMITS } from './limits.ts';

export interface LinkOptions {
  readonly view?: string;
  readonly embed?: boolean;
}

export type Link = LinkOptions &
  (
    | { readonly kind: 'none' }
    | { readonly kind: 'text'; readonly text: string }
    | { readonly kind: 'example'; readonly name: string }
    | { readonly kind: 'damaged'; readonly message: string }
  );

const NAME = /^[\w-]{1,80}$/;
/** DEFLATE expands by 1032 at most, so a piece of this size inflates to a megabyte at most. */
const PIECE = 1024;
const DAMAGED = 'This link is damaged or cut short, so the problem in it cannot be read. Ask for it again.';
const TOO_LARGE = `The problem in this link is too large: the limit is ${grouped(LIMITS.text)} characters.`;

function optionsText({ view, embed }: LinkOptions): string {
  return (view ? `&view=${encodeURIComponent(view)}` : '') + (embed ? '&embed' : '');
}

/** The fragment, with its `#`, that opens the text. */
export function encodeLink(text: string, options: LinkOptions = {}): string {
  const packed = deflateSync(new TextEncoder().encode(text), { level: 9 });
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  return `#v1=${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}${optionsText(options)}`;
}

export function exampleLink(name: string, options: LinkOptions = {}): string {
  return `#example=${encodeURIComponent(name)}${optionsText(options)}`;
}

/** Stops once the text is past the limit. Throws where the data is damaged. */
function unpack(payload: string): string {
  const base64 = decodeURIComponent(payload).replaceAll('-', '+').replaceAll('_', '/');
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  if (packed.length === 0) throw new RangeError('There is no data.');
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let text = '';
  const inflater = new Inflate((bytes, isLast) => (text += decoder.decode(bytes, { stream: !isLast })));
  for (let start = 0; start < packed.length && text.length <= LIMITS.text; start += PIECE)
    inflater.push(packed.subarray(start, start + PIECE), start + PIECE >= packed.length);
  return text;
}

/** People who write a link by hand leave a `%` of a comment as it is. */
const unescape = (payload: string): string => payload.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);

function readPayload(key: string, payload: string): Link {
  if (key === 'example')
    return NAME.test(payload) ? { kind: 'example', name: payload } : { kind: 'damaged', message: DAMAGED };
  if (key !== 'text' && key !== 'v1')
    return {
      kind: 'damaged',
      message: 'This link was made by a newer version of Twopoint. Reload the page to update it.',
    };
  if (payload.length > 12 * LIMITS.text) return { kind: 'damaged', message: TOO_LARGE };
  try {
    const text = key === 'v1' ? unpack(payload) : unescape(payload);
    return text.length > LIMITS.text ? { kind: 'damaged', message: TOO_LARGE } : { kind: 'text', text };
  } catch {
    return { kind: 'damaged', message: DAMAGED };
  }
}

/** Takes a fragment, with or without its `#`, or a whole address. Never throws. */
export function decodeLink(address: string): Link {
  const isFragment = /^(v\d+|text|example|view)=/.test(address);
  const fragment = isFragment ? address : address.slice(address.indexOf('#') + 1);
  const fields = fragment.split('&').map((field): [string, string] => {
    const cut = field.includes('=') ? field.indexOf('=') : field.length;
    return [field.slice(0, cut), field.slice(cut + 1)];
  });
  const view = fields.find(([key, value]) => key === 'view' && NAME.test(value))?.[1];
  const embed = fields.some(([key]) => key === 'embed');
  const content = fields.find(([key]) => /^(v\d+|text|example)$/.test(key));
  return { ...(content ? readPayload(...content) : { kind: 'none' }), ...(view && { view }), ...(embed && { embed }) };
}
