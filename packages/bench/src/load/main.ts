// Many test runs start at the same moment, each with a new connection and no cache, and fetch the examples.
import { randomBytes } from 'node:crypto';
import { get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { formatTable, positiveNumber, whole } from '../figures.ts';
import { reportFailure } from '../hosting/findings.ts';
import { type Host, startHost } from '../hosting/host.ts';
import { npm, repositoryRoot } from '../repository.ts';

const BOUND_MILLISECONDS = 200;

const { values } = parseArgs({
  options: {
    'no-build': { type: 'boolean', default: false },
    clients: { type: 'string', default: '200' },
    rounds: { type: 'string', default: '25' },
    failures: { type: 'string', default: '100' },
  },
});
const clients = positiveNumber('clients', values.clients);
const rounds = positiveNumber('rounds', values.rounds);
const failures = positiveNumber('failures', values.failures);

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

if (!values['no-build']) {
  npm(['run', 'build'], repositoryRoot);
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
  times.sort((left, right) => left - right);
  const percentile = (share: number): number => times[Math.ceil(share * times.length) - 1] ?? NaN;
  const figures = [clients, times.length, failures, errors, percentile(0.5), percentile(0.95), percentile(1)];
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
  process.exitCode = errors === 0 && percentile(0.95) < BOUND_MILLISECONDS ? 0 : 1;
} finally {
  await host.close();
}
