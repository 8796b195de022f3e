import type { ReactNode } from 'react';
import type { Colour, Stroke } from '../figures/figure.ts';
import { useStore } from '../store.ts';
import { colourIn } from '../theme.ts';

/** A sample of how a series is drawn. */
export function Swatch({ colour, stroke = 'solid' }: { colour: Colour; stroke?: Stroke }): ReactNode {
  const theme = useStore((state) => state.theme);
  return <i className={`swatch ${stroke}`} style={{ color: colourIn(theme, colour) }} />;
}
