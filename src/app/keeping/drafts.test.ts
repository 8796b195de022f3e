import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Drafts } from './drafts.ts';
import frozen from './frozen/store-v1.json';

function storageOf(entries = {}) {
  const items = new Map(Object.entries(entries));
  return {
    full: false,
    get length() {
      return items.size;
    },
    key: (i) => [...items.keys()][i] ?? null,
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => items.delete(key),
    setItem(key, value) {
      if (this.full) throw new DOMException('', 'QuotaExceededError');
      items.set(key, value);
    },
  };
}

const textsOf = (drafts) => drafts.list().map(({ text }) => text);

test('a store of version 1 is read, newest first', () => {
  const [newer, older, ...rest] = textsOf(new Drafts(() => storageOf(frozen)));
  expect(newer).toMatch(/^# Saved long ago\ny'' = -λ0\*y/);
  expect(older).toBe("# Half finished\ny'' + ");
  expect(rest).toEqual([]);
});

test('damaged and foreign entries are passed over, and left alone', () => {
  const junk = { 'twopoint.v1.draft.1': '{"text', 'twopoint.v1.draft.2': 'null', other: '{"text":"a","saved":1}' };
  const storage = storageOf(junk);
  const drafts = new Drafts(() => storage);
  drafts.save('mine');
  expect(textsOf(drafts)).toEqual(['mine']);
  expect(storage.length).toBe(4);
});

test('typing keeps one draft, and a reload goes on with it', () => {
  const storage = storageOf();
  const first = new Drafts(() => storage);
  first.save('a');
  first.save('ab');
  const second = new Drafts(() => storage);
  second.begin('ab');
  second.save('abc');
  expect(textsOf(second)).toEqual(['abc']);
});

test('emptying the editor keeps the draft, also once something new is typed', () => {
  const storage = storageOf();
  const drafts = new Drafts(() => storage);
  for (const text of ['old', '', 'new']) drafts.save(text);
  expect(textsOf(drafts).toSorted()).toEqual(['new', 'old']);
});

test('a full storage keeps the work in the tab, and takes it once there is room', () => {
  const storage = storageOf();
  const drafts = new Drafts(() => storage);
  drafts.save('a');
  storage.full = true;
  expect(drafts.save('ab')).toBe(false);
  expect(textsOf(drafts)).toEqual(['ab']);
  storage.full = false;
  expect(drafts.save('abc')).toBe(true);
  expect(drafts.refused).toEqual([]);
  expect(textsOf(new Drafts(() => storage))).toEqual(['abc']);
});

test('a blocked storage keeps the work in the tab', () => {
  const drafts = new Drafts(() => {
    throw new DOMException('', 'SecurityError');
  });
  expect(drafts.save('mine')).toBe(false);
  drafts.begin('an example');
  drafts.save('another');
  expect(textsOf(drafts).toSorted()).toEqual(['another', 'mine']);
});

test('whatever two tabs do, a text that one of them leaves is in the storage', () => {
  const action = fc.record({ tab: fc.nat(1), kind: fc.constantFrom('type', 'example', 'draft'), choice: fc.nat() });
  const property = fc.property(fc.array(action, { maxLength: 30 }), (actions) => {
    const storage = storageOf();
    const tabs = [0, 1].map(() => ({ drafts: new Drafts(() => storage), typed: undefined }));
    return actions.every(({ tab: index, kind, choice }, step) => {
      const tab = tabs[index];
      if (kind === 'type') return tab.drafts.save((tab.typed = `text ${step}`));
      const all = textsOf(tab.drafts);
      tab.drafts.secure();
      tab.drafts.begin(kind === 'draft' && all.length > 0 ? all[choice % all.length] : 'an example');
      const left = tab.typed;
      tab.typed = undefined;
      return left === undefined || textsOf(new Drafts(() => storage)).includes(left);
    });
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
