// The gallery's files, fetched from the site.

export const FIRST_EXAMPLE = 'mathieu';

export interface Topic {
  readonly topic: string;
  readonly names: readonly string[];
}

export interface Entry {
  readonly name: string;
  readonly topic: string;
  readonly text: string;
}

async function fetchText(file: string): Promise<string> {
  const response = await fetch(`gallery/${file}`);
  const text = await response.text();
  // Some hosts answer every unknown path with the front page.
  if (!response.ok || text.startsWith('<')) throw new Error(`There is no ${file}.`);
  return text;
}

/** Nothing where there is no such example. */
export async function fetchExample(name: string): Promise<string | undefined> {
  return /^[\w-]+$/.test(name) ? fetchText(`${name}.bvp`).catch(() => undefined) : undefined;
}

export async function fetchGallery(): Promise<Entry[]> {
  const topics = JSON.parse(await fetchText('index.json')) as Topic[];
  return Promise.all(
    topics.flatMap(({ topic, names }) =>
      names.map(async (name) => ({ name, topic, text: await fetchText(`${name}.bvp`) })),
    ),
  );
}
