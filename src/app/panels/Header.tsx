import type { ReactNode } from 'react';
import type { Format } from '../engine/exporting.ts';
import { TEMPLATES } from '../gallery/templates.ts';
import { exportAs, exportPictures } from '../keeping/exports.ts';
import { chooseFile, saveFile } from '../keeping/files.ts';
import { openText, showDialog, useStore } from '../store.ts';
import { toggleTheme } from '../theme.ts';
import { IconButton } from '../widgets/Icon.tsx';
import { Menu, MenuItem, MenuSeparator } from '../widgets/Menu.tsx';

function ExportMenu(): ReactNode {
  const item = (format: Format, label: string, detail: string): ReactNode => (
    <MenuItem label={label} detail={detail} onSelect={() => void exportAs(format)} />
  );
  return (
    <Menu label="Export">
      {item('csv', 'CSV', 'The values, as tables.')}
      {item('json', 'JSON', 'The whole result.')}
      <MenuSeparator />
      <MenuItem label="SVG" detail="The plots on screen, for print." onSelect={() => void exportPictures('svg')} />
      <MenuItem label="PNG" detail="The plots on screen, for slides." onSelect={() => void exportPictures('png')} />
      <MenuSeparator />
      {item('latex', 'LaTeX', 'The problem, typeset.')}
      {item('scipy', 'SciPy', 'A script for solve_bvp.')}
      {item('matlab', 'MATLAB', 'A script for bvp4c.')}
    </Menu>
  );
}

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
        <Menu label="New">
          {TEMPLATES.map(({ name, detail, text }) => (
            <MenuItem key={name} label={name} detail={detail} onSelect={() => openText(text)} />
          ))}
        </Menu>
        <Menu label="File">
          <MenuItem
            label="Your work"
            detail="All that you typed in this browser."
            onSelect={() => showDialog('drafts')}
          />
          <MenuItem label="Open" detail="A .bvp file. You can also drop it on the page." onSelect={chooseFile} />
          <MenuItem label="Save" detail="The text, as a .bvp file." onSelect={saveFile} />
        </Menu>
        <ExportMenu />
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
