import { readFileSync } from 'node:fs';
import { plain } from '@longcheck/protocol/terminal-text';
import type { TestScope } from '@longcheck/runners/in-process/tracker';
import { hasCaughtFastCheck } from '../hook/interceptor.ts';
import { notify } from './messages.ts';

const LOADS_AT_THE_TOP = /^(?:import (?!type )|const |\} from ).*['"](?:fast-check|@fast-check\/\w+)['"]/m;
const ASSERTS = /^[^/*\n]*(?:\bfc\.assert|\.prop)\(/m;

let hasLooked = false;

/** A copy of fast-check that loaded before the hook cannot be caught. Silence would pass for "no failure". */
export function noticeLateSetUp({ file }: TestScope): void {
  if (hasLooked || hasCaughtFastCheck()) {
    return;
  }
  let source: string;
  try {
    source = readFileSync(file, 'utf8');
  } catch {
    return;
  } finally {
    hasLooked = true;
  }
  if (LOADS_AT_THE_TOP.test(source) && ASSERTS.test(source)) {
    const cause = 'fast-check was loaded before longcheck/register';
    notify(`nothing is replayed in ${plain(file)}: ${cause}. Put that line before your other set-up files.`);
  }
}
