// Work that is kept in the browser, version 1: one key for each draft, holding { "text", "saved" } as JSON.
// A tab overwrites a draft only while it still holds what that tab last saw there, and else starts a new one. So no
// tab destroys another's work, and nothing is ever dropped to make room.

const PREFIX = 'twopoint.v1.draft.';

export interface Draft {
  readonly key: string;
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly saved: number;
}

function parse(key: string, json: string | null): Draft[] {
  try {
    const { text, saved } = JSON.parse(json ?? '') as Partial<Draft>;
    return typeof text === 'string' && typeof saved === 'number' ? [{ key, text, saved }] : [];
  } catch {
    return [];
  }
}

export class Drafts {
  /** Merely asking for a blocked storage throws. */
  readonly #storage: () => Storage;
  /** What the storage refused, which lasts as long as the tab. */
  readonly #refused = new Map<string, Draft>();
  #current: Draft | undefined;

  constructor(storage: () => Storage) {
    this.#storage = storage;
  }

  /** The newest first. */
  list(): Draft[] {
    const all = new Map([...this.#stored(), ...this.#refused.values()].map((draft) => [draft.key, draft]));
    return [...all.values()].toSorted((a, b) => b.saved - a.saved);
  }

  get refused(): Draft[] {
    return [...this.#refused.values()];
  }

  /** Another text was opened. Changes go to the draft that holds it, or else to a new one. */
  begin(text: string): void {
    this.#current = this.list().find((draft) => draft.text === text);
  }

  /** False where the storage is full or blocked. */
  save(text: string): boolean {
    if (text.trim() === '') {
      // What is typed into an emptied editor is new work.
      this.#current = undefined;
      return true;
    }
    const current = this.#current;
    const key = current && this.#read(current.key)?.text === current.text ? current.key : newKey();
    this.#current = { key, text, saved: Date.now() };
    return this.restore(this.#current);
  }

  /** Before the text is left: another tab may have changed or removed the draft that held it. */
  secure(): void {
    const current = this.#current;
    if (current && this.#read(current.key)?.text !== current.text) this.save(current.text);
  }

  restore(draft: Draft): boolean {
    try {
      this.#storage().setItem(draft.key, JSON.stringify({ text: draft.text, saved: draft.saved }));
      this.#refused.delete(draft.key);
      return true;
    } catch {
      this.#refused.set(draft.key, draft);
      return false;
    }
  }

  remove(key: string): void {
    if (this.#current?.key === key) this.#current = undefined;
    this.#refused.delete(key);
    this.#attempt((storage) => storage.removeItem(key));
  }

  #read(key: string): Draft | undefined {
    return this.#refused.get(key) ?? this.#attempt((storage) => parse(key, storage.getItem(key))[0]);
  }

  #stored(): Draft[] {
    const stored = this.#attempt((storage) =>
      Array.from({ length: storage.length }, (_, i) => storage.key(i) ?? '')
        .filter((key) => key.startsWith(PREFIX))
        .flatMap((key) => parse(key, storage.getItem(key))),
    );
    return stored ?? [];
  }

  #attempt<T>(use: (storage: Storage) => T): T | undefined {
    try {
      return use(this.#storage());
    } catch {
      return undefined;
    }
  }
}

const newKey = (): string => PREFIX + crypto.getRandomValues(new Uint32Array(2)).join('-');
