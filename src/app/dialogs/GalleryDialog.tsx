import { useEffect, useState, type ReactNode } from 'react';
import { fetchGallery, type Entry } from '../gallery/gallery.ts';
import { headingOf, splitDescription } from '../gallery/heading.ts';
import { openText } from '../store.ts';
import { Dialog } from '../widgets/Dialog.tsx';

/** Without case or accents. */
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function Card({ name, text }: Entry): ReactNode {
  const { title, description, body } = headingOf(text);
  return (
    <button className="card" onClick={() => openText(text, { example: name })}>
      <strong>{title}</strong>
      <code>{body.split('\n')[0]}</code>
      <span>{splitDescription(description).about}</span>
    </button>
  );
}

let fetched: readonly Entry[] | undefined;

export function GalleryDialog(): ReactNode {
  const [entries, setEntries] = useState(fetched);
  const [failed, setFailed] = useState(false);
  const [query, setQuery] = useState('');
  const [chosen, setChosen] = useState<string>();
  useEffect(() => {
    if (!fetched)
      fetchGallery().then(
        (all) => setEntries((fetched = all)),
        () => setFailed(true),
      );
  }, []);

  const words = plain(query).split(/\s+/);
  const found = (entries ?? []).filter(({ name, topic, text }) =>
    words.every((word) => plain(`${name} ${topic} ${text}`).includes(word)),
  );
  const topics = [...new Set(found.map(({ topic }) => topic))];
  const shown = chosen && topics.includes(chosen) ? [chosen] : topics;
  const search = (
    <input
      type="search"
      className="grow"
      aria-label="Search the gallery"
      placeholder="Search: layer, Bessel, follow, …"
      value={query}
      onChange={({ target }) => setQuery(target.value)}
    />
  );
  return (
    <Dialog title="Gallery" wide tool={search}>
      <div className="chips" role="group" aria-label="Topic">
        {topics.map((topic) => (
          <button
            key={topic}
            className="chip"
            aria-pressed={topic === chosen}
            onClick={() => setChosen(topic === chosen ? undefined : topic)}
          >
            {topic}
          </button>
        ))}
      </div>
      {shown.map((topic) => (
        <section key={topic}>
          <h3>{topic}</h3>
          <div className="cards">
            {found.map((entry) => entry.topic === topic && <Card key={entry.name} {...entry} />)}
          </div>
        </section>
      ))}
      {found.length === 0 && (
        <p className="empty" role="status">
          {failed
            ? 'The gallery could not be loaded. Are you offline?'
            : entries
              ? 'No problem has all of these words.'
              : 'Loading…'}
        </p>
      )}
    </Dialog>
  );
}
