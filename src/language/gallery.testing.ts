import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../public/gallery/', import.meta.url);

export const GALLERY_TEXTS = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.bvp'))
  .map((name) => readFileSync(new URL(name, FOLDER), 'utf8'));
