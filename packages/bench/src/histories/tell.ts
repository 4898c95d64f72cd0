import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { call } from '../hosting/host.ts';
import { Repository } from './repository.ts';
import type { Story } from './story.ts';
import type { Listed, Reported, Told } from './truth.ts';

export interface Service {
  /** The root of Longcheck's own repository, built. */
  readonly longcheck: string;
  readonly url: string;
  readonly token: string;
}

interface Failure {
  readonly id: string;
  readonly counterexample: string;
  readonly status: string;
  readonly reproducible: boolean;
  readonly isNew: boolean;
  readonly blame: string;
}

interface Answer {
  readonly status: number;
  readonly failures: readonly Failure[];
  readonly properties: readonly { readonly failures: readonly Failure[] }[];
  readonly problems: readonly unknown[];
}

/** Runs the built client with `--json`, against a server if one is given. */
export function runClient(
  cwd: string,
  { longcheck, url, token }: Pick<Service, 'longcheck'> & Partial<Service>,
  words: readonly string[],
): Promise<Answer> {
  const command = [join(longcheck, 'packages/longcheck/dist/cli.js'), ...words, '--json'];
  const env = { PATH: process.env.PATH, LONGCHECK_URL: url, LONGCHECK_TOKEN: token };
  return new Promise((resolve, reject) => {
    execFile(process.execPath, command, { cwd, env }, (error, stdout, stderr) =>
      stdout.startsWith('{')
        ? resolve({ ...(JSON.parse(stdout) as Answer), status: Number(error?.code ?? 0) })
        : reject(new Error(`longcheck ${words.join(' ')}: ${stderr}`)),
    );
  });
}

function inputOf({ counterexample }: Failure): number {
  return Number(counterexample.slice(1, -1));
}

function readReport({ status, properties, problems }: Answer): Reported[] {
  const reported = properties
    .flatMap(({ failures }) => failures)
    .map((failure) => ({
      input: inputOf(failure),
      blame: failure.blame,
      blocks: failure.isNew && failure.reproducible && failure.status !== 'muted',
    }));
  const expected = problems.length > 0 ? 2 : Number(reported.some(({ blocks }) => blocks));
  if (status !== expected) {
    throw new Error(`The gate exited with ${status}, and its report asks for ${expected}.`);
  }
  return reported;
}

/** Uploads a story's commits with the real client, one after the other, and gives what the service made of them. */
export async function tellService(story: Story, service: Service): Promise<Told> {
  const repository = new Repository(story, join(service.longcheck, 'node_modules'));
  try {
    const reports: Reported[][] = [];
    for (const upload of story.uploads) {
      repository.checkOut(upload);
      const base = upload.base === undefined ? [] : ['--base', repository.hashOf(upload.base)];
      const words = ['upload', '--time', '2s', '--seed', String(story.seed), '--fail-on', 'new', ...base];
      reports.push(readReport(await runClient(repository.root, service, words)));
    }
    const failures: Listed[] = [];
    for (const failure of (await call<Answer>(service, '/failures?status=all&limit=100')).failures) {
      const episodes = (await call<Listed>(service, `/failures/${failure.id}`)).episodes.map(
        ({ firstBadCommit, fixedInCommit }) => ({
          firstBadCommit: repository.nameOf(firstBadCommit),
          fixedInCommit: fixedInCommit && repository.nameOf(fixedInCommit),
        }),
      );
      failures.push({ input: inputOf(failure), status: failure.status, episodes });
    }
    return { reports, failures };
  } finally {
    repository.remove();
  }
}
