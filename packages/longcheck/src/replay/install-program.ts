// `replay.cjs`: switches replay on in the process that loads it.
import { loadReplay } from './load.ts';

loadReplay(import.meta.url);
