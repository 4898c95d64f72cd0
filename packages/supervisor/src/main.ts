import { once } from 'node:events';
import { dirname } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { sliceJobSchema } from '@longcheck/protocol/slice';
import { runSlice } from './run-slice.ts';

/** Takes a job as JSON on standard input, does it in the current folder, and prints JSON Lines of events. */
async function main(): Promise<void> {
  const job = sliceJobSchema.parse(JSON.parse(await text(process.stdin)));
  const stopping = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) {
    process.on(signal, () => stopping.abort());
  }
  process.stdout.on('error', () => stopping.abort());
  const runtime = dirname(fileURLToPath(import.meta.url));
  for await (const event of runSlice(job, { root: process.cwd(), runtime, signal: stopping.signal })) {
    if (!process.stdout.write(`${JSON.stringify(event)}\n`) && !stopping.signal.aborted) {
      await once(process.stdout, 'drain');
    }
  }
}

try {
  await main();
} catch (error) {
  console.error(error);
  process.exitCode = 2;
}
