// The client uploads a project with one large file that does not compress, and the API's peak memory is read.
import { randomBytes } from 'node:crypto';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTable, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { startHost, upload } from '../hosting/host.ts';
import { peakMegabytes } from '../hosting/processes.ts';
import { writeBuggyTest, writeProject } from '../hosting/suite.ts';

const MEGABYTE = 1024 ** 2;

const { megabytes } = readFlagsAndBuild({ megabytes: 1024 });

const host = await startHost();
try {
  const project = join(host.folder, 'project');
  writeProject(project);
  const file = writeBuggyTest(project, 'large');
  writeFileSync(
    join(project, 'longcheck.config.json'),
    JSON.stringify({ snapshot: { include: ['large.bin'] } }),
  );
  for (let written = 0; written < megabytes; written++) {
    appendFileSync(join(project, 'large.bin'), randomBytes(MEGABYTE));
  }
  const before = peakMegabytes(host.server.pid);
  const start = performance.now();
  const { sentBytes } = await upload(host, project, [file, '--commit', 'a'.repeat(40), '--branch', 'main']);
  const seconds = (performance.now() - start) / 1000;
  const peak = peakMegabytes(host.server.pid);
  const heading = ['Sent MB', 'Seconds', "API's memory before, MB", "API's peak, MB"];
  console.log(formatTable([heading, [sentBytes / MEGABYTE, seconds, before, peak].map(whole)]));
  process.exitCode = sentBytes >= megabytes * MEGABYTE ? 0 : 1;
} finally {
  await host.close();
}
