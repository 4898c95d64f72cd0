// Uploads a project with many installed files, then again after each of a few commits that change one file.
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTable, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { startHost, upload, type Host } from '../hosting/host.ts';
import { writeBuggyTest, writeProject } from '../hosting/suite.ts';
import { git } from '../repository.ts';

const FILES_IN_PACKAGE = 25;
const SOURCE_FILES = 1000;
const FILE_BYTES = 4096;
const REPEATS = 3;

interface Measure {
  readonly seconds: number;
  readonly bytes: number;
}

/** No two files are alike, so that none is saved by having the hash of another. */
function writeFiles(folder: string, count: number): void {
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    writeFileSync(join(folder, `${index}.js`), `// ${randomBytes(FILE_BYTES / 2).toString('hex')}\n`);
  }
}

/** Times the whole command, Node's start included. */
async function commitAndUpload(host: Host, project: string): Promise<Measure> {
  writeFiles(join(project, 'src'), 1);
  git(project, ['add', '--all']);
  git(project, ['commit', '--message=Change one file']);
  const start = performance.now();
  const { sentBytes } = await upload(host, project, []);
  return { seconds: (performance.now() - start) / 1000, bytes: sentBytes };
}

const { files } = readFlagsAndBuild({ files: 30_000 });

const host = await startHost();
try {
  const project = join(host.folder, 'project');
  writeProject(project);
  writeBuggyTest(project, 'sample');
  writeFileSync(join(project, '.gitignore'), 'node_modules\n');
  for (let index = 0; index < files / FILES_IN_PACKAGE; index++) {
    writeFiles(join(project, 'node_modules', `package-${index}`, 'lib'), FILES_IN_PACKAGE);
  }
  writeFiles(join(project, 'src'), SOURCE_FILES);
  git(project, ['init']);

  const first = await commitAndUpload(host, project);
  const later: Measure[] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    later.push(await commitAndUpload(host, project));
  }
  rmSync(join(project, '.longcheck'), { recursive: true });
  const fresh = await commitAndUpload(host, project);

  const row = (name: string, { seconds, bytes }: Measure): string[] => [
    name,
    seconds.toFixed(1),
    whole(bytes / 1000),
  ];
  const rows = [
    row('First', first),
    ...later.map((measure) => row('After a one-file change', measure)),
    row('The same with no hash cache, as in a fresh CI job', fresh),
  ];
  console.log(formatTable([[`Upload with ${whole(files)} installed files`, 'Seconds', 'Sent kB'], ...rows]));
} finally {
  await host.close();
}
