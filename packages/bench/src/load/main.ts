// Many test runs start at the same moment, each with a new connection and no cache, and fetch the examples.
import { randomBytes } from 'node:crypto';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { formatTable, percentile, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { reportFailure } from '../hosting/findings.ts';
import { type Host, startHost } from '../hosting/host.ts';

const { clients, rounds, failures } = readFlagsAndBuild({ clients: 200, rounds: 25, failures: 100 });

interface Fetched {
  readonly milliseconds: number;
  readonly body: Buffer | undefined;
}

function fetchExamples({ url, token }: Host): Promise<Fetched> {
  const start = performance.now();
  const headers = { authorization: `Bearer ${token}`, 'accept-encoding': 'gzip' };
  return new Promise((resolve) => {
    const finish = (body?: Buffer): void => resolve({ milliseconds: performance.now() - start, body });
    get(`${url}/api/v1/projects/-/examples`, { agent: false, headers }, (response) => {
      buffer(response).then(
        (body) => finish(response.statusCode === 200 ? body : undefined),
        () => finish(),
      );
    }).on('error', () => finish());
  });
}

function isWhole({ body }: Fetched): boolean {
  const text = body?.[0] === 0x1f ? gunzipSync(body) : body;
  return (
    text !== undefined && (JSON.parse(String(text)) as { failures: unknown[] }).failures.length === failures
  );
}

const host = await startHost({ LONGCHECK_REQUESTS_PER_MINUTE: String(clients * rounds + failures) });
try {
  for (let index = 0; index < failures; index++) {
    await reportFailure(host, `property ${index}`, randomBytes(100).toString('hex'));
  }
  const times: number[] = [];
  let errors = 0;
  for (let round = 0; round < rounds; round++) {
    const answers = await Promise.all(Array.from({ length: clients }, () => fetchExamples(host)));
    times.push(...answers.map(({ milliseconds }) => milliseconds));
    errors += answers.filter((answer) => !isWhole(answer)).length;
  }
  const figures = [
    clients,
    times.length,
    failures,
    errors,
    ...[0.5, 0.95, 1].map((share) => percentile(times, share)),
  ];
  const heading = [
    'Clients',
    'Requests',
    'Failures stored',
    'Errors',
    'Median ms',
    '95th percentile ms',
    'Slowest ms',
  ];
  console.log(formatTable([heading, figures.map(whole)]));
  process.exitCode = errors === 0 ? 0 : 1;
} finally {
  await host.close();
}
