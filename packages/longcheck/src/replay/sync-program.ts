// `sync.cjs ROOT [OUTCOME]`: with OUTCOME, fetches the examples and writes there how it went. Then sends the outbox.
import { writeFileSync } from 'node:fs';
import { messageOf } from '../errors.ts';
import { requireConnection } from '../server/connection.ts';
import { refreshCache, sendOutbox } from '../server/sync.ts';
import type { FetchOutcome } from './server-link.ts';

/** It can outlive the test run, so that a slow link still fills the cache for the next one. */
const LIFE_MILLISECONDS = 60_000;

async function sync(root: string, outcomePath: string | undefined): Promise<void> {
  const connection = requireConnection();
  const signal = AbortSignal.timeout(LIFE_MILLISECONDS);
  if (outcomePath !== undefined) {
    const outcome: FetchOutcome = {
      problem: await refreshCache(root, connection, signal).then(() => null, messageOf),
    };
    // The run may be over and its checkout being removed, so this creates no file.
    writeFileSync(outcomePath, JSON.stringify(outcome), { flag: 'r+' });
    if (outcome.problem !== null) {
      return;
    }
  }
  await sendOutbox(root, connection, signal);
}

const [root = '.', outcomePath] = process.argv.slice(2);
sync(root, outcomePath).catch(() => {
  process.exitCode = 2;
});
