import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import { nameSchema } from '@longcheck/protocol/api/names';
import { DEFAULT_ADDRESS, DEFAULT_DATA_FOLDER, DEFAULT_WORKERS } from './defaults.ts';
import { VERSION } from './files.ts';
import { Lifetime } from './lifetime.ts';
import { createLog } from './log.ts';
import { portSchema, readSettings, workersSchema } from './settings.ts';
import type { CommandContext } from './storage.ts';

const data = new Option('--data <folder>', 'where the server keeps its data')
  .argParser((folder) => resolve(folder))
  .default(resolve(DEFAULT_DATA_FOLDER), DEFAULT_DATA_FOLDER);
const port = new Option('--port <number>', 'the port to listen on; 0 takes a free one')
  .argParser(parseWith(portSchema))
  .default(DEFAULT_ADDRESS.port);
const host = new Option('--host <address>', 'the address to listen on').default(DEFAULT_ADDRESS.host);
const workers = (count: number): Option =>
  new Option('--workers <number>', 'how many slices to run at once')
    .argParser(parseWith(workersSchema))
    .default(count);

/** A command's code loads only when it runs, so that the short ones load no API, worker or queue. */
export function createProgram(): Command {
  const program = new Command('longcheck-server')
    .description('Continuous fuzzing and a shared example database for fast-check.')
    .version(VERSION)
    .exitOverride();
  function add(usage: string, description: string, options: Option[]): Command {
    const command = program.command(usage).description(description);
    options.forEach((option) => command.addOption(option));
    return command;
  }

  add('start', 'run everything in one process, with embedded Postgres unless DATABASE_URL is set', [
    data,
    port,
    host,
    workers(DEFAULT_WORKERS.start),
  ])
    .option('--no-demo', 'do not upload the quickstart project on the first start')
    .action(run(async () => (await import('./commands/start.ts')).start));
  add('api', 'run the API, the dashboard and a scheduler', [port, host]).action(
    run(async () => (await import('./commands/production.ts')).api, 'info'),
  );
  add('worker', 'run slices', [workers(DEFAULT_WORKERS.worker)]).action(
    run(async () => (await import('./commands/production.ts')).worker, 'info'),
  );
  add('migrate', 'bring the database up to this release', [data]).action(
    run(async () => (await import('./commands/production.ts')).migrate),
  );
  add('token', 'print a token that can upload, creating the project if need be', [data])
    .requiredOption('--project <name>', "the project's name", parseWith(nameSchema))
    .action(run(async () => (await import('./commands/token.ts')).token));
  add('login-link', 'print a one-time sign-in link for the administrator', [data])
    .option('--email <address>', 'for this person instead, who can then set a new password')
    .action(run(async () => (await import('./commands/login-link.ts')).loginLink));
  add('backup <file>', 'write all the data to a file, while the server runs or not', [data]).action(
    (file: string, options: { data: string }) =>
      run(async () => (await import('./commands/backup.ts')).backup)({ ...options, file }),
  );
  add('restore <file>', 'fill a new data folder or an empty database from a backup', [data]).action(
    (file: string, options: { data: string }) =>
      run(async () => (await import('./commands/backup.ts')).restore)({ ...options, file }),
  );
  return program;
}

function run<Options>(
  load: () => Promise<(context: CommandContext, options: Options) => Promise<void>>,
  logLevel = 'warn',
): (options: Options) => Promise<void> {
  return (options) =>
    Lifetime.run(async (lifetime) => {
      const settings = readSettings(process.env);
      const command = await load();
      await command(
        { lifetime, settings, log: createLog(settings.LONGCHECK_LOG_LEVEL ?? logLevel) },
        options,
      );
    });
}

function parseWith<Value>(schema: z.ZodType<Value>): (text: string) => Value {
  return (text) => {
    const result = schema.safeParse(text);
    if (!result.success) {
      throw new InvalidArgumentError(`It ${result.error.issues[0]?.message}.`);
    }
    return result.data;
  };
}
