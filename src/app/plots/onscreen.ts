// The figures that are on screen, for the export of pictures.
import type { Figure } from '../figures/figure.ts';

export const figuresOnScreen = new Set<Figure>();
