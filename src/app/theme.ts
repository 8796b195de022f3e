// Light or dark: the system's choice until the user makes one. The style sheets hold the other colours.
import type { Colour } from './figures/figure.ts';
import { useStore, type Theme } from './store.ts';

const KEY = 'twopoint.v1.theme';

/** After Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness. */
export const PALETTES = {
  light: {
    series: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#6b5b95'],
    ink: '#1d2733',
    muted: '#5c6877',
    grid: '#e8ecf1',
    paper: '#ffffff',
  },
  dark: {
    series: ['#56b4e9', '#f58a3c', '#2fc79b', '#e296c2', '#f0e442', '#4a86e0', '#b9aee0'],
    ink: '#e4e9f0',
    muted: '#9ca9b8',
    grid: '#29313c',
    paper: '#151a21',
  },
} as const;

export function colourIn(theme: Theme, colour: Colour): string {
  const palette = PALETTES[theme];
  return typeof colour === 'number' ? palette.series[colour % palette.series.length] : palette[colour];
}

function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useStore.setState({ theme });
}

function chosenTheme(): Theme | undefined {
  try {
    const stored = localStorage.getItem(KEY);
    return stored === 'light' || stored === 'dark' ? stored : undefined;
  } catch {
    return undefined;
  }
}

export function startTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => applyTheme(chosenTheme() ?? (dark.matches ? 'dark' : 'light'));
  dark.addEventListener('change', follow);
  follow();
}

export function toggleTheme(): void {
  const theme = useStore.getState().theme === 'dark' ? 'light' : 'dark';
  applyTheme(theme);
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // The choice then lasts for this visit.
  }
}
