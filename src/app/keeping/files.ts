// Files in and out.
import { decodeText } from '../../language/encoding.ts';
import { grouped, LIMITS } from '../../language/limits.ts';
import { notify, openText, useStore } from '../store.ts';

/** The problem's title, as a file's name without its ending. */
export function fileStem(): string {
  const words = useStore
    .getState()
    .outline?.title.toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{N}]+/gu);
  return words?.join('-').slice(0, 60) ?? 'problem';
}

export function download(name: string, content: BlobPart): void {
  // With a text's media type, a browser would add ".txt" to the name.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveFile(): void {
  download(`${fileStem()}.bvp`, useStore.getState().text);
}

async function openFile(file: File): Promise<void> {
  const refuse = (reason: string): void => notify({ message: `${file.name} was not opened: ${reason}` });
  if (file.size > 4 * LIMITS.text) return refuse(`the limit is ${grouped(LIMITS.text)} characters.`);
  try {
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    if (text.includes('\0')) refuse('it is not a text file.');
    else openText(text);
  } catch {
    refuse('it could not be read.');
  }
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && void openFile(input.files[0]));
  input.click();
}

export function acceptDrops(): void {
  function intercept(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    const [file] = event.dataTransfer.files;
    if (event.type === 'drop' && file) void openFile(file);
  }
  addEventListener('dragover', intercept, { capture: true });
  addEventListener('drop', intercept, { capture: true });
}
