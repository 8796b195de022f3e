import { expose } from 'comlink';
import { Engine } from '../src/app/engine/engine.ts';

expose(new Engine());
