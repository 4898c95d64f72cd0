import { createPostgresBackend, type Job, type JobsOptions, Queue, runMigrations, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import pg from 'pg';

export interface QueueAddress {
  readonly databaseUrl: string;
  /** Without it, the queue lives in Postgres. */
  readonly redisUrl?: string | undefined;
}

export interface Consumer {
  /** Takes no more slices, and waits for those that are running. */
  close(): Promise<void>;
}

/**
 * Hands slice ids to workers. It may lose an id or hand one out twice: the slice's row in Postgres decides who
 * runs it, and the scheduler offers a waiting slice again until somebody does.
 */
export interface SliceQueue {
  /** An id that is in the queue already is not added again. */
  offer(sliceIds: readonly string[]): Promise<void>;
  consume(options: { concurrency: number; run(sliceId: string): Promise<void> }): Consumer;
  close(): Promise<void>;
}

const QUEUE_NAME = 'longcheck-slices';
/** BullMQ logs each step of each job, and nothing reads that. */
const QUEUE_OPTIONS = { streams: { events: { maxLen: 100 } } };
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };
/** A job that a dead worker holds blocks its id, so it must come back before the slice's lease runs out. */
const LOCK_MILLISECONDS = 15_000;
const WORKER_OPTIONS = {
  lockDuration: LOCK_MILLISECONDS,
  // BullMQ renews a worker's locks in one statement, which on Postgres deadlocks with its check for stalled jobs.
  skipLockRenewal: true,
  stalledInterval: 5000,
  // How long BullMQ pauses after its back end fails.
  runRetryDelay: 1000,
};

export async function migrateQueue({ databaseUrl, redisUrl }: QueueAddress): Promise<void> {
  if (redisUrl !== undefined) {
    return;
  }
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    await runMigrations(client);
  } finally {
    await client.end();
  }
}

export function openSliceQueue(options: QueueAddress & { onError(error: Error): void }): SliceQueue {
  const onError = (error: Error): void => options.onError(error);
  const backEnd =
    options.redisUrl === undefined ? onPostgres(options.databaseUrl) : onRedis(options.redisUrl, onError);
  let queue: Producer | undefined;

  return {
    async offer(sliceIds) {
      queue ??= backEnd.openProducer().on('error', onError);
      const producer = queue;
      try {
        // Not `addBulk`: on Postgres it makes two temporary tables each time, and never trims the events.
        for (const id of sliceIds) {
          // BullMQ refuses an id that reads as an integer.
          await producer.add('slice', {}, { ...JOB_OPTIONS, jobId: `slice-${id}` });
        }
      } catch (error) {
        // A queue whose first connection failed would fail for ever.
        void queue?.close().catch(onError);
        queue = undefined;
        throw error;
      }
    },
    consume(consumer) {
      const run: Processor = async (job, token = '') => {
        const renew = (): void => void job.extendLock(token, LOCK_MILLISECONDS).catch(onError);
        const renewer = setInterval(renew, LOCK_MILLISECONDS / 2);
        // BullMQ stores a thrown error, and Postgres refuses one that holds a NUL, so none reaches it.
        await consumer.run(String(job.id).slice('slice-'.length)).catch(onError);
        clearInterval(renewer);
      };
      return backEnd.openWorker(run, consumer.concurrency).on('error', onError);
    },
    async close() {
      await queue?.close();
      backEnd.close();
    },
  };
}

interface Closable {
  on(event: 'error', listener: (error: Error) => void): this;
  close(): Promise<void>;
}

interface Producer extends Closable {
  add(name: string, data: object, options: JobsOptions): Promise<unknown>;
}

type Processor = (job: Pick<Job, 'id' | 'extendLock'>, token?: string) => Promise<void>;

interface BackEnd {
  openProducer(): Producer;
  openWorker(run: Processor, concurrency: number): Closable;
  close(): void;
}

function onPostgres(url: string): BackEnd {
  // Each worker also keeps one connection to listen on.
  const connection = { connectionString: url, max: 2, application_name: 'longcheck-queue' };
  return {
    openProducer: () => new Queue(QUEUE_NAME, { ...QUEUE_OPTIONS, connection }, createPostgresBackend),
    openWorker: (run, concurrency) =>
      new Worker(QUEUE_NAME, run, { ...WORKER_OPTIONS, concurrency, connection }, createPostgresBackend),
    close() {},
  };
}

function onRedis(url: string, onError: (error: Error) => void): BackEnd {
  // BullMQ requires that a worker's commands wait for as long as Redis is away.
  const connection = new Redis(url, { maxRetriesPerRequest: null, lazyConnect: true }).on('error', onError);
  return {
    openProducer: () => new Queue(QUEUE_NAME, { ...QUEUE_OPTIONS, connection }),
    openWorker: (run, concurrency) =>
      new Worker(QUEUE_NAME, run, { ...WORKER_OPTIONS, concurrency, connection }),
    close: () => connection.disconnect(),
  };
}
