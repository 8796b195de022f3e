import type { ReactNode } from 'react';
import type { Format } from '../engine/exporting.ts';
import { TEMPLATES } from '../gallery/templates.ts';
import { exportAs, exportPictures } from '../keeping/exports.ts';
import { chooseFile, saveFile } from '../keeping/files.ts';
import { openText, showDialog } from '../store.ts';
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

export default function Menus(): ReactNode {
  return (
    <>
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
    </>
  );
}
