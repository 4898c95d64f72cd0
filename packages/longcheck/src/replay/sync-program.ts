// `sync.cjs fetch|send ROOT OUTCOME`: fetches the examples or sends the outbox, and writes to OUTCOME how it went.
import { writeFileSync } from 'node:fs';
import { messageOf } from '../errors.ts';
import { requireConnection } from '../server/connection.ts';
import { refreshCache, sendOutbox } from '../server/sync.ts';
import type { SyncOutcome } from './server-link.ts';

/** It can outlive the test run, so that a slow link still fills the cache for the next one. */
const LIFE_MILLISECONDS = 60_000;

async function sync([mode, root = '', outcomePath = '']: readonly string[]): Promise<void> {
  const connection = requireConnection();
  const signal = AbortSignal.timeout(LIFE_MILLISECONDS);
  const work = mode === 'fetch' ? refreshCache : sendOutbox;
  const outcome: SyncOutcome = { problem: await work(root, connection, signal).then(() => null, messageOf) };
  // The run may be over and its checkout being removed, so this creates no file.
  writeFileSync(outcomePath, JSON.stringify(outcome), { flag: 'r+' });
  if (mode === 'fetch' && outcome.problem === null) {
    await sendOutbox(root, connection, signal);
  }
}

sync(process.argv.slice(2)).catch(() => {
  process.exitCode = 2;
});
