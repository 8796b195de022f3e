// The Export menu's downloads.
import type { Exported, Format } from '../engine/exporting.ts';
import { loadingPlotly } from '../plots/library.ts';
import { figuresOnScreen } from '../plots/onscreen.ts';
import { plotOf } from '../plots/traces.ts';
import { withSolver } from '../solving/solver.ts';
import { notify, useStore } from '../store.ts';
import { download, fileStem } from './files.ts';

export async function exportAs(format: Format): Promise<void> {
  const { text } = useStore.getState();
  // MATLAB calls the function in a file by the file's name.
  const stem = format === 'matlab' ? 'twopoint_problem' : fileStem();
  const exported = await withSolver<Exported>((engine) => engine.export(text, format)).catch((error: Error) => ({
    refusal: error.message,
  }));
  if ('refusal' in exported) notify({ message: `Nothing was exported. ${exported.refusal}` });
  else for (const { ending, content } of exported.files) download(stem + ending, content);
}

function contentOf(dataUrl: string): BlobPart {
  const data = dataUrl.slice(dataUrl.indexOf(',') + 1);
  return dataUrl.startsWith('data:image/svg')
    ? decodeURIComponent(data)
    : Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0));
}

/** One file for each figure on screen, on white. */
export async function exportPictures(format: 'svg' | 'png'): Promise<void> {
  const figures = [...figuresOnScreen];
  if (figures.length === 0) return notify({ message: 'Nothing was exported. There is no plot on screen.' });
  const Plotly = await loadingPlotly;
  for (const [i, figure] of figures.entries()) {
    const size = { width: 1000, height: 440 + 120 * figure.panels.length };
    const plot = plotOf(figure, { ...size, fontSize: 16, theme: 'light', alone: true });
    const picture = await Plotly.toImage(plot, { ...size, format, scale: format === 'png' ? 2 : 1 });
    download(`${fileStem()}${figures.length > 1 ? `-${i + 1}` : ''}.${format}`, contentOf(picture));
  }
}
