import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';

export const repository = join(import.meta.dirname, '../..');

const END_OF_STEP = '@@ exit status';
/** The real one takes longer to start than most commands take to run, and may ask a registry. */
const NPX = 'npx() { "node_modules/.bin/$@"; }';

/**
 * A block marked `file=NAME` writes that file. In a `console` block, each `$` line is a command, followed by some lines of
 * its output. Every command must succeed, except that the last has the block's `exit=N`.
 */
function stepsOf(page: string) {
  return [...page.matchAll(/^```(\w+)(?: (file|exit)=(\S+))?\n(.*?)^```/gms)].flatMap(
    ([, language, key, value, body]) => {
      if (key === 'file') {
        return [{ command: `cat > ${value} <<'END'\n${body}END`, shown: [], status: 0 }];
      }
      const commands = language === 'console' ? body.split(/^\$ /m).slice(1) : [];
      return commands.map((text, index) => {
        const [command, ...shown] = text.trimEnd().split('\n');
        return { command, shown, status: index === commands.length - 1 ? Number(value ?? 0) : 0 };
      });
    },
  );
}

/** The lines must start lines of the output, in order. A `<placeholder>` stands for any text. */
function patternOf(shown: string[]) {
  const lines = shown.map((line) =>
    line
      .trim()
      .replaceAll(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll(/<\w+>/g, '.+'),
  );
  return new RegExp(lines.map((line) => `^ *${line}`).join('[^]*?'), 'm');
}

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck-docs-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function installFastCheck(project: string) {
  for (const name of ['fast-check', 'pure-rand']) {
    cpSync(join(repository, 'node_modules', name), join(project, 'node_modules', name), { recursive: true });
  }
}

/** Types a page's commands into one shell, checks what they print, and returns all of that. */
export async function followPage(page: string, cwd: string, variables = {}) {
  const steps = stepsOf(page);
  const script = steps.map(({ command }) => `{ ${command}\n} 2>&1; echo "${END_OF_STEP} $?"`).join('\n');
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|LONGCHECK|NODE_|npm_|GIT|CI(_|$)|FORCE_COLOR|DATABASE_URL|REDIS_URL)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    NO_COLOR: '1',
    ...variables,
  };
  const { stdout } = await promisify(execFile)('bash', ['-c', `${NPX}\n${script}`], { cwd, env });

  const results = [...stdout.matchAll(new RegExp(`(.*?)${END_OF_STEP} (\\d+)\n`, 'gs'))];
  expect(steps.some(({ shown }) => shown.length > 0)).toBe(true);
  for (const [index, { command, shown, status }] of steps.entries()) {
    const [, output, actualStatus] = results[index];
    expect(Number(actualStatus), `${command}\n${output}`).toBe(status);
    expect(output, command).toMatch(patternOf(shown));
  }
  return stdout;
}
