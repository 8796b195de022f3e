import { render } from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef, type ReactNode } from 'react';

/** KaTeX takes seconds over a formula that nobody could read. */
const LONGEST = 4000;

export default function Formula({ latex }: { latex: string }): ReactNode {
  const host = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const shown = latex.length > LONGEST ? '\\text{(too long to show)}' : `\\displaystyle ${latex}`;
    render(shown, host.current!, { throwOnError: false, strict: 'ignore' });
  }, [latex]);
  return <span ref={host} />;
}
