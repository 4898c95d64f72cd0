import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { readLocalFailures } from '../src/local/failures.ts';
import { createProgram } from '../src/program.ts';
import { BUGGY, cli, FEE_TEST, FIXED, sampleProject, temporaryFolder, testFile } from './support/project.ts';

const FIND = ['fuzz', '--time', '2m', '--max-failures', '1', '--seed', '1'];
const PATIENTLY = { timeout: 120_000, interval: 50 };

/** The `.longcheck/` and the id of the sample's failure, from the first search that found it. */
let firstFind;

/** A sample project in which `FIND` has run. It runs once, and later projects get a copy of what it stored. */
async function projectWithFailure() {
  const project = sampleProject();
  if (firstFind === undefined) {
    await project.longcheck(FIND);
    rememberFind(project);
  }
  return { project: project.write(firstFind.files), id: firstFind.id };
}

function rememberFind(project) {
  const entries = readdirSync(join(project.path, '.longcheck'), { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(project.path, join(parentPath, name)));
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(project.path, path))]));
  firstFind = { files, id: readLocalFailures(project.path)[0].id };
}

test('with no server, a failure is found, listed, exported, replayed, pinned and fixed', async () => {
  const project = sampleProject();
  expect((await project.test()).status).toBe(0);

  const found = await project.longcheck([...FIND, '--json', '--junit', 'out/junit.xml'], {
    GITHUB_STEP_SUMMARY: 'summary.md',
  });
  expect(found.status).toBe(1);
  const [property] = JSON.parse(found.stdout).properties;
  expect(property).toMatchObject({ file: 'test/fee.test.js', name: 'has a fee', runs: expect.any(Number) });
  expect(property.failures).toMatchObject([
    {
      kind: 'falsified',
      counterexample: '[734211]',
      reproducible: true,
      strategy: expect.any(String),
      runsToFind: expect.any(Number),
    },
  ]);
  const { id } = property.failures[0];
  rememberFind(project);
  expect(project.read('out/junit.xml')).toContain('[734211]');
  expect(project.read('summary.md')).toContain('bad fee');

  const listed = await project.longcheck(['failures']);
  expect(listed.stdout).toMatch(/Counterexample +\[734211\]\n.*bad fee\n +At +fee\.js:3/);
  expect((await project.longcheck(['export', '--format', 'lcov'])).stdout).toMatch(/SF:fee\.js\n[^]*DA:5,1/);
  const observations = (await project.longcheck(['export'])).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const cases = observations.filter(({ type }) => type === 'test_case');
  expect(new Set(observations.map(({ run_start }) => run_start)).size).toBe(1);
  expect(new Set(cases.map(({ how_generated }) => typeof how_generated))).toEqual(new Set(['string']));
  expect(cases.at(-1)).toMatchObject({ status: 'failed', representation: '[734211]' });

  expect(await project.longcheck(['test', '--', 'node', '--test'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('734211'),
  });
  project.write({ 'fee.js': BUGGY.replace('{\n', "{\n  console.log('called');\n") });
  const replayed = await project.longcheck(['replay', id.slice(0, 6)]);
  expect([replayed.status, replayed.output.match(/called/g)]).toEqual([1, ['called']]);

  expect((await project.longcheck(['pin', id])).status).toBe(0);
  project.write({ 'fee.js': FIXED });
  expect((await project.longcheck(['replay', id])).status).toBe(0);
  expect(JSON.parse((await project.longcheck(['failures', '--json'])).stdout)).toEqual({ failures: [] });

  rmSync(join(project.path, '.longcheck'), { recursive: true });
  expect((await project.test()).status).toBe(0);
  expect(await project.write({ 'fee.js': BUGGY }).test()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('734211'),
  });
});

test('a stored failure is reported while it fails, follows its file, and is not fixed by going stale', async () => {
  const { project, id } = await projectWithFailure();
  expect(await project.longcheck(FIND)).toMatchObject({ status: 1, stdout: expect.stringContaining(id) });

  renameSync(join(project.path, 'test/fee.test.js'), join(project.path, 'test/moved.test.js'));
  expect((await project.longcheck(['replay', id])).status).toBe(1);

  project.write({
    'test/fee.test.js': testFile('has a fee', 'fc.property(fc.nat(9), (cents) => fee(cents) === 1)'),
  });
  const searched = await project.longcheck([...FIND, 'test/fee.test.js']);
  expect(searched).toMatchObject({ status: 0, stderr: expect.stringContaining('is stale') });
  expect(searched.stdout).toContain('every possible input tried');
  expect(await project.longcheck(['replay', id])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('stale'),
  });
  expect((await project.longcheck(['failures'])).stdout).toContain(id);
});

test('a stored failure moves to its renamed test, and is found again without searching', async () => {
  const { project } = await projectWithFailure();
  project.write({ 'test/fee.test.js': FEE_TEST.replace('has a fee', 'is charged') });
  const [property] = JSON.parse((await project.longcheck([...FIND, '--json'])).stdout).properties;
  expect(property).toMatchObject({ runs: 0, failures: [{ counterexample: '[734211]' }] });
  expect(readLocalFailures(project.path).map((failure) => failure.property.name)).toEqual(['is charged']);
});

test('where failures cannot be stored, they are still reported', async () => {
  const { status, stdout, stderr } = await sampleProject({ '.longcheck/v1/failures': 'a file' }).longcheck(
    FIND,
  );
  expect([status, stdout, stderr]).toEqual([
    2,
    expect.stringContaining('[734211]'),
    expect.stringContaining('is stored'),
  ]);
});

test('Ctrl-C ends a search without end, and what it had seen replays', async () => {
  const project = sampleProject();
  const { child, seen, done } = project.start([
    process.execPath,
    cli,
    'fuzz',
    '--time',
    'forever',
    '--jobs',
    '1',
  ]);
  await vi.waitUntil(() => seen.stderr.includes('Found a failure'), PATIENTLY);
  expect(readdirSync(join(project.path, '.longcheck/v1/failures'))).not.toEqual([]);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 1, stdout: expect.stringContaining('[734211]') });
  expect((await project.test()).status).toBe(1);
});

test('a megabyte of awkward text is stored, shown short and inert, and replayed exactly', async () => {
  const value = "fc.constant(['\\0\\ud800\\x1b[2J\\n::error::' + 'x'.repeat(2 ** 20), -0, NaN, 2n ** 80n])";
  const predicate =
    '(value, cents) => { if (cents === 734211 && Object.is(value[1], -0)) throw new Error(value[0]); }';
  const project = sampleProject({
    'test/fee.test.js': testFile('\u001b[31m##[name]', `fc.property(${value}, fc.nat(), ${predicate})`),
  });
  const { status, output } = await project.longcheck(FIND);
  expect(status).toBe(1);
  expect(output.length).toBeLessThan(10_000);
  expect(output.replaceAll('\n', ' ')).not.toMatch(/\p{Cc}|##\[/u);
  expect(output).not.toMatch(/^\s*::/m);
  const [failure] = JSON.parse((await project.longcheck(['failures', '--json'])).stdout).failures;
  expect(failure.message.includes(`\0\ud800\u001b[2J\n::error::${'x'.repeat(2 ** 20)}`)).toBe(true);
  expect(failure.counterexample).toMatch(/,-0,Number\.NaN,1208925819614629174706176n\],734211\]$/);
  expect((await project.test()).status).toBe(1);
});

test('init shows its edit, is safe to run twice, and turns replay on', async () => {
  const { project } = await projectWithFailure();
  const before = project.read('package.json');
  expect((await project.longcheck(['init', '--dry-run'])).stdout).toMatch(
    /- .*node --test.*\n.*\+ .*longcheck\/register/,
  );
  expect(project.read('package.json')).toBe(before);
  await project.longcheck(['init']);
  const after = project.read('package.json');
  expect(await project.longcheck(['init'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('already on'),
  });
  expect(project.read('package.json')).toBe(after);
  expect((await project.run(['npm', 'test'])).status).toBe(1);

  rmSync(join(project.path, 'node_modules/longcheck'), { recursive: true });
  expect((await project.write({ 'package.json': before }).longcheck(['init'])).status).toBe(2);
  expect(project.read('package.json')).toBe(before);
});

test('every command has an example in its help', () => {
  for (const command of createProgram(() => {}).commands) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toContain(`Example:\n  longcheck ${command.name()}`);
  }
});

test("`test` passes on the command's words and exit status", async () => {
  const script = 'console.log(process.argv[1]); process.exit(7)';
  const result = await temporaryFolder().longcheck([
    'test',
    '--',
    'node',
    '-e',
    script,
    '--',
    '--help $HOME',
  ]);
  expect(result).toMatchObject({ status: 7, stdout: '--help $HOME\n' });
});

describe('bad input gives one message and exit status 2', () => {
  test('one broken file does not stop the others', async () => {
    const project = sampleProject({
      'test/broken.test.js': "import 'fast-check';\nimport './missing.js';\n",
    });
    const { status, stdout, stderr } = await project.longcheck([...FIND, '--json']);
    expect(status).toBe(2);
    expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringContaining('test/broken.test.js')]);
    expect(stderr).toContain('missing.js');
    expect(JSON.parse(stdout).properties[0].failures).toHaveLength(1);
  });

  test.each(
    [
      [['fuzz'], 'No properties found'],
      [['list', 'test/empty.test.js'], 'No properties found in test/empty.test.js'],
      [['list', 'nothing.js'], 'There is no file or folder nothing.js'],
      [['fuzz', '--time', '10'], 'with its unit'],
      [['fuzz', '--profile', 'nighty'], 'Did you mean "nightly"?'],
      [['upload'], 'LONGCHECK_URL is not set'],
      [['upload', '--dry-run'], 'is not in a git repository'],
      [['replay', 'abc'], 'There is no failure abc'],
      [['export'], 'There is no search to export'],
      [['test', '--', 'no-such-program'], 'Cannot run no-such-program'],
    ].map(([args, message]) => ({ args: args as string[], message })),
  )('$args', async ({ args, message }) => {
    const project = temporaryFolder().write({
      'package.json': { scripts: { test: 'node --test' } },
      'test/empty.test.js': "require('node:test')('plain', () => {});",
    });
    const { status, stdout, stderr } = await project.longcheck(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr.match(/^error:/gm)).toHaveLength(1);
    expect(stderr.trim().split('\n').length).toBeGreaterThan(1);
  });
});
