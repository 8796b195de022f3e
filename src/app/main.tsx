import { createRoot } from 'react-dom/client';
import { App } from './App.tsx';
import { startAddress } from './keeping/address.ts';
import { startAutosave } from './keeping/autosave.ts';
import { acceptDrops } from './keeping/files.ts';
import { Scheduler } from './solving/scheduler.ts';
import { useStore } from './store.ts';
import './styles/index.css';
import { startTheme } from './theme.ts';

new Scheduler().start();
startTheme();
startAutosave();
startAddress();
acceptDrops();
createRoot(document.getElementById('root')!).render(<App />);

// Storing the site for use offline fetches all of it, which must not delay the first plot.
const unsubscribe = useStore.subscribe(({ plotted }) => {
  if (!plotted) return;
  unsubscribe();
  // Without a service worker, as over plain HTTP or in a sandboxed frame, the page still works online.
  if (import.meta.env.PROD) void (async () => navigator.serviceWorker.register('./sw.js'))().catch(() => undefined);
});
