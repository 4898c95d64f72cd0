import { Command, Option } from 'commander';
import type { ExportFlags } from './commands/export.ts';
import type { FailuresFlags } from './commands/failures.ts';
import type { FuzzFlags } from './commands/fuzz.ts';
import type { InitFlags } from './commands/init.ts';
import type { ListFlags } from './commands/list.ts';
import type { ReplayFlags } from './commands/replay.ts';
import type { UploadFlags } from './commands/upload.ts';
import type { WriteFlags } from './commands/write.ts';
import { options, wholeNumber } from './options.ts';
import { inform } from './terminal/output.ts';
import { VERSION } from './version.ts';

const FILES = 'test files, folders or globs (default: all that use fast-check)';
const ID = "a failure's id, or the start of one";
const LAST_PORT = 65_535;

const FOOTER = `
Environment:
  LONGCHECK_URL, LONGCHECK_TOKEN  the server, and the project on it

Exit status: 0 nothing failed, 1 a property failed, 2 the command could not do its job.

Example:
  longcheck fuzz --time 30s`;

/** Each command's code loads only when it runs, so that `--help` and `test` start at once. */
export function createProgram(finish: (status: number) => void): Command {
  const program = new Command('longcheck')
    .description('Continuous fuzzing and a shared example database for fast-check.')
    .version(VERSION)
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ outputError: inform })
    .showHelpAfterError('Run `longcheck --help` to see the commands.')
    .addHelpText('after', FOOTER);

  const command = (name: string, description: string, example: string): Command =>
    program
      .command(name)
      .description(description)
      .showHelpAfterError(`Run \`longcheck ${name} --help\` to see its options.`)
      .addHelpText('after', `\nExample:\n  longcheck ${example}`);

  command('init', 'detect the runner and add the one set-up line', 'init --dry-run')
    .option('--dry-run', 'show the edit without making it')
    .action(async (flags: InitFlags) => finish((await import('./commands/init.ts')).init(flags)));

  command('list', 'show the properties found, and the tests that cannot be searched', 'list test/parser')
    .argument('[files...]', FILES)
    .addOption(options.grep())
    .addOption(options.jobs())
    .addOption(options.profile())
    .addOption(options.json())
    .action(async (files: string[], flags: ListFlags) => {
      finish(await (await import('./commands/list.ts')).list(files, flags));
    });

  command(
    'fuzz',
    'search here, with no server; failures are stored in .longcheck/',
    'fuzz test/parser.test.ts --time 1m',
  )
    .argument('[files...]', FILES)
    .addOption(options.time('10s'))
    .addOption(options.seed())
    .addOption(options.jobs())
    .addOption(options.grep())
    .option('--max-failures <n>', "end a property's search after this many distinct failures", wholeNumber(1))
    .addOption(options.include())
    .addOption(options.profile())
    .addOption(options.json())
    .addOption(options.sarif())
    .addOption(options.junit())
    .addOption(options.summary())
    .action(async (files: string[], flags: FuzzFlags) => {
      finish(await (await import('./commands/fuzz.ts')).fuzz(files, flags));
    });

  command(
    'upload',
    'send a snapshot to the server and start a campaign',
    'upload --time 10m --wait --fail-on new',
  )
    .argument('[files...]', FILES)
    .addOption(options.time('1h'))
    .option('--wait', 'wait for the campaign and print its report')
    .addOption(
      new Option('--fail-on <which>', 'the failures that give exit status 1; implies --wait')
        .choices(['new', 'any', 'none'])
        .default('any')
        .implies({ wait: true }),
    )
    .addOption(options.include())
    .option('--commit <sha>', 'the commit (default: from CI or git)')
    .option('--branch <name>', 'its branch (default: from CI or git)')
    .option('--base <ref>', 'the branch or commit that "new" compares with (default: from CI or git)')
    .option('--dry-run', 'show what would be sent; needs no server')
    .addOption(options.seed())
    .addOption(options.profile())
    .addOption(options.json())
    .addOption(options.sarif().implies({ wait: true }))
    .addOption(options.junit().implies({ wait: true }))
    .addOption(options.summary().implies({ wait: true }))
    .action(async (files: string[], flags: UploadFlags) => {
      finish(await (await import('./commands/upload.ts')).upload(files, flags));
    });

  command('test', 'run a command with replay on, with no set-up line', 'test -- npm test')
    .argument('<command...>', 'the test command; its exit status is passed on')
    .usage('-- <command...>')
    .passThroughOptions()
    .action(async (words: string[]) => finish(await (await import('./commands/test.ts')).test(words)));

  command('failures', "show the project's open failures", 'failures --all --json')
    .option('--all', 'add the fixed and muted ones')
    .addOption(options.json())
    .action(async (flags: FailuresFlags) =>
      finish(await (await import('./commands/failures.ts')).listFailures(flags)),
    );

  command('replay', 'run one example, once', 'replay 3f9a1c --inspect')
    .argument('<id>', ID)
    .option(
      '--inspect [port]',
      'wait for a debugger in the test process (default port: 9229)',
      wholeNumber(0, LAST_PORT),
    )
    .action(async (id: string, flags: ReplayFlags) => {
      finish(await (await import('./commands/replay.ts')).replay(id, flags));
    });

  command('pin', 'keep an example in a file to commit; it replays with no server', 'pin 3f9a1c')
    .argument('<id>', ID)
    .action(async (id: string) => finish(await (await import('./commands/pin.ts')).pin(id)));

  command(
    'export',
    'write the latest search as observations, lcov, SARIF or JUnit',
    'export --format lcov --output lcov.info',
  )
    .addOption(
      new Option('--format <name>', 'what to write')
        .choices(['observations', 'lcov', 'sarif', 'junit'])
        .default('observations'),
    )
    .option('--output <file>', 'where to write it (default: standard output)')
    .option('--commit <sha>', "take the server's latest campaign on this commit")
    .action(async (flags: ExportFlags) =>
      finish(await (await import('./commands/export.ts')).exportSearch(flags)),
    );

  const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];
  command('write', "write first properties from a module's types", 'write src/money.ts --idempotent round')
    .argument('<file>', 'a TypeScript module')
    .option('--output <file>', 'the test file to create (default: test/NAME.property.test.ts)')
    .option('--except <class>', 'an error that the functions may throw; can be repeated', repeated)
    .option(
      '--idempotent <function>',
      'also test that a second call changes nothing; can be repeated',
      repeated,
    )
    .option(
      '--equivalent <function=other>',
      'also test that two agree; other can be FILE#NAME; can be repeated',
      repeated,
    )
    .action(async (file: string, flags: WriteFlags) =>
      finish(await (await import('./commands/write.ts')).write(file, flags)),
    );

  return program;
}
