import { lazy, type ReactNode } from 'react';
import { showDialog, useStore } from '../store.ts';
import { toggleTheme } from '../theme.ts';
import { IconButton } from '../widgets/Icon.tsx';
import { Later } from '../widgets/Later.tsx';

const Menus = lazy(() => import('./Menus.tsx'));

export function Header(): ReactNode {
  const dark = useStore((state) => state.theme === 'dark');
  const presenting = useStore((state) => state.layout === 'present');
  return (
    <header className="bar">
      <span className="brand">
        <img src="icon.svg" alt="" />
        Twopoint
      </span>
      <nav aria-label="Problems">
        <button className="quiet" onClick={() => showDialog('gallery')}>
          Gallery
        </button>
        <button className="quiet" onClick={() => showDialog('lessons')}>
          Lessons
        </button>
        <Later>
          <Menus />
        </Later>
      </nav>
      <div className="row">
        <a className="button quiet" href="manual/index.html" target="_blank">
          Manual
        </a>
        <button
          className="quiet presenting"
          title="Large type, with only the plots and sliders"
          aria-pressed={presenting}
          onClick={() => useStore.setState({ layout: presenting ? 'full' : 'present' })}
        >
          Present
        </button>
        <IconButton icon={dark ? 'sun' : 'moon'} label={dark ? 'Light theme' : 'Dark theme'} onClick={toggleTheme} />
        <button className="primary" onClick={() => showDialog('share')}>
          Share
        </button>
      </div>
    </header>
  );
}
