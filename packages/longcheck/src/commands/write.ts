import { existsSync, mkdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { packageOf } from '@longcheck/kit/write/project';
import { WriteError } from '@longcheck/kit/write/write-error';
import { writeTests, type WriteRequest, type Written } from '@longcheck/kit/write/write-tests';
import { relativePath } from '@longcheck/protocol/property-names';
import { plain } from '@longcheck/protocol/terminal-text';
import { adapters } from '@longcheck/runners/adapters';
import { detectSuite } from '@longcheck/runners/detect';
import { codeOf, CommandError, messageOf, type ExitStatus } from '../errors.ts';
import { openProject } from '../project/project.ts';
import { print, warn } from '../terminal/output.ts';

export interface WriteFlags {
  readonly output?: string;
  readonly except?: readonly string[];
  readonly idempotent?: readonly string[];
  readonly equivalent?: readonly string[];
}

const TYPESCRIPT_FILE = /(?<!\.d)\.([mc]?ts)x?$/;
const TEST_FOLDERS = ['test', 'tests', '__tests__'];

function sourceAt(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() !== true) {
    throw new CommandError(`There is no file ${path}.`, 'Name a TypeScript module, such as src/money.ts.');
  }
  if (!TYPESCRIPT_FILE.test(path)) {
    throw new CommandError(
      `${path} is not TypeScript source.`,
      'Name a .ts, .tsx, .mts or .cts file that has the functions themselves.',
    );
  }
  return realpathSync(path);
}

/** In the package's test folder if it has one, and otherwise beside the module. */
function usualOutput(source: string): string {
  const folder = TEST_FOLDERS.map((name) => join(packageOf(source).folder, name)).find(existsSync);
  return join(folder ?? dirname(source), basename(source).replace(TYPESCRIPT_FILE, '.property.test.$1'));
}

function equivalenceOf(text: string, source: string): WriteRequest['equivalent'][number] {
  const [, name, file, other] = /^([^=]+)=(?:(.+)#)?([^#]+)$/.exec(text) ?? [];
  if (name === undefined || other === undefined) {
    throw new CommandError(
      `--equivalent ${text} does not name two functions.`,
      'Write it as sort=slowSort, or as sort=src/old.ts#sort.',
    );
  }
  return { name, other, file: file === undefined ? source : sourceAt(file) };
}

function create(path: string, text: string): void {
  const shown = relative('.', path);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    const exists = codeOf(error) === 'EEXIST' && existsSync(path);
    throw new CommandError(
      exists ? `${shown} exists, and is left as it is.` : `${shown} cannot be written: ${messageOf(error)}`,
      'Choose another place with --output.',
    );
  }
}

function report(path: string, { tests, remarks }: Written): void {
  const lines = tests.map(({ title, needs }) => {
    const types = needs.map(({ type }) => type).join(' and ');
    return needs.length === 0
      ? `  ${title}`
      : `  ${title} (skipped until you supply an arbitrary for ${types})`;
  });
  for (const remark of remarks) warn(remark);
  print(
    [
      `Wrote ${relative('.', path)}:`,
      ...lines,
      '',
      'Run it with your tests, or search it with `npx longcheck fuzz`.',
    ].map(plain),
  );
}

export async function write(file: string, flags: WriteFlags): Promise<ExitStatus> {
  const source = sourceAt(file);
  const output = flags.output === undefined ? usualOutput(source) : resolve(flags.output);
  if (!TYPESCRIPT_FILE.test(output)) {
    throw new CommandError(
      `--output ${flags.output} is not the name of a TypeScript file.`,
      'End it in .test.ts.',
    );
  }
  const { root, settings } = openProject();
  const { runner } = detectSuite(root, relativePath(root, source), settings.suite);
  const written = await writeTests({
    source,
    output,
    testSyntax: adapters[runner].testSyntax,
    except: flags.except ?? [],
    idempotent: [...new Set(flags.idempotent)],
    equivalent: [...new Set(flags.equivalent)].map((text) => equivalenceOf(text, source)),
  }).catch((error: unknown) => {
    throw error instanceof WriteError ? new CommandError(error.message, error.nextStep) : error;
  });
  create(output, written.text);
  report(output, written);
  return 0;
}
