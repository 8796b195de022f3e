import { useId, useMemo, useRef, useState, type ReactNode } from 'react';
import { encode } from 'uqr';
import { exampleLink } from '../../language/link.ts';
import { linkTo } from '../keeping/address.ts';
import { useStore } from '../store.ts';
import { Dialog } from '../widgets/Dialog.tsx';

/** The bytes that the largest QR code holds. */
const QR_CAPACITY = 2953;

function QrCode({ link }: { link: string }): ReactNode {
  const code = useMemo(() => (link.length <= QR_CAPACITY ? encode(link, { border: 4, ecc: 'L' }) : undefined), [link]);
  if (!code) return <p className="empty">This problem is too long for a QR code.</p>;
  const path = code.data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg className="qr" role="img" aria-label="QR code of the link" viewBox={`0 0 ${code.size} ${code.size}`}>
      <path d={path} />
    </svg>
  );
}

function Copyable({ label, button, value }: { label: string; button: string; value: string }): ReactNode {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState('');

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(value);
      setOutcome('Copied.');
    } catch {
      input.current?.select();
      setOutcome('The browser refused. The text is selected, for you to copy.');
    }
  }

  return (
    <div className="copyable">
      <label htmlFor={id}>{label}</label> <span role="status">{outcome}</span>
      <div className="row">
        <input ref={input} id={id} className="grow" readOnly value={value} onFocus={({ target }) => target.select()} />
        <button className="primary" onClick={() => void copy()}>
          {button}
        </button>
      </div>
    </div>
  );
}

const attribute = (text: string): string => text.replace(/[&"<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function ShareDialog(): ReactNode {
  const text = useStore((state) => state.text);
  const view = useStore((state) => state.look.view);
  const example = useStore((state) => state.example);
  const title = useStore((state) => state.outline?.title);
  const link = linkTo({ text, view });
  const source = linkTo({ text, view, embed: true }).replaceAll('"', '%22');
  const frame = `<iframe src="${source}" title="${attribute(title || 'Twopoint')}" width="100%" height="720" style="border: 0"></iframe>`;
  const isLocal = /^(localhost|127\.|\[::1\])/.test(location.hostname);
  return (
    <Dialog title="Share">
      <p className="muted">
        The link holds the whole problem and the view. Nothing is sent to a server.
        {isLocal &&
          ' This page is served from your own computer, so others can open the link only after you put the site on a web host.'}
      </p>
      <Copyable label="Link" button="Copy link" value={link} />
      <Copyable label="For a web page or slides" button="Copy iframe" value={frame} />
      {/* An example's short link makes a coarser code, which scans from farther away. */}
      <QrCode link={example ? new URL(exampleLink(example, { view }), link).href : link} />
    </Dialog>
  );
}
