import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { answer, mockServer } from '../../../longcheck/test/support/mock-server.ts';
import { fixture, installProject, type Toolchain } from './project.ts';

const FILE = 'test/a.test.js';
const HEAD =
  "import assert from 'node:assert';\nimport { describe, it } from 'node:test';\nimport * as fc from 'fast-check';\n";

/** The bug shows only with `BUG` set, so the seeded ordinary run that stores it needs no search. */
const BODY = `
const check = (n) => { if (process.env.BUG && n >= 5000) throw new Error('too large: ' + n); };
const runs = { numRuns: process.env.FIND ? 100 : 0, seed: 1 };
describe('limits', () => {
  it('hold', () => fc.assert(fc.property(fc.nat(), (n) => check(n)), runs));
});
`;

function projectWith(body: string, toolchain: Toolchain = 'current') {
  return installProject(toolchain, {
    'package.json': {
      type: 'module',
      scripts: { test: 'node --import longcheck/register --test --test-reporter=spec' },
    },
    [FILE]: HEAD + body,
  });
}

async function withStoredFailure(body = BODY, toolchain: Toolchain = 'current') {
  const project = projectWith(body, toolchain);
  const found = await project.test({ BUG: '1', FIND: '1' });
  expect(found.output).toContain('Property failed after');
  return project;
}

/** Moves the stored failure to a server. What it returns runs the tests with facts that only a server knows. */
function moveToServer(project: ReturnType<typeof projectWith>) {
  const folder = '.longcheck/v1/failures';
  const { id, property, finding } = JSON.parse(
    project.read(`${folder}/${readdirSync(join(project.root, folder))[0]}`),
  );
  rmSync(join(project.root, folder), { recursive: true });
  const url = `http://longcheck.test/failures/${id}`;
  const failure = {
    ...finding,
    failureId: id,
    property,
    examples: [finding.example],
    status: 'open',
    openOnDefaultBranch: false,
    url,
  };

  return async (facts: object, env = {}) => {
    const failures = [{ ...failure, ...facts }];
    const server = await mockServer((_, response) => answer(response, 200, { projectId: 'p', failures }));
    // This fills the cache, so that nothing depends on how long the run waits for the server.
    await project.run(
      ['node', 'node_modules/longcheck/dist/sync.cjs', project.root, 'fetched.json'],
      server.env,
    );
    return project.test({ BUG: '1', ...server.env, ...env });
  };
}

describe('a failure that an ordinary run finds', () => {
  it('is stored shrunk, and fails the next run before any other input', async () => {
    const project = await withStoredFailure();
    const { status, output } = await project.test({ BUG: '1' });
    expect(status).toBe(1);
    expect(output).toContain('Counterexample: [5000]');
    expect(output).toContain('too large: 5000');
  });

  it('replays under fast-check 4 and 5 when fast-check 3 found it', async () => {
    const older = await withStoredFailure(BODY, 'older');
    const [name] = readdirSync(join(older.root, '.longcheck/v1/failures'));
    for (const toolchain of ['current', 'newest'] as const) {
      const project = projectWith(BODY, toolchain);
      project.write({ [`.longcheck/v1/failures/${name}`]: older.read(`.longcheck/v1/failures/${name}`) });
      expect((await project.test({ BUG: '1' })).output).toContain('Counterexample: [5000]');
    }
  });
});

describe('a stored example', () => {
  const replays = async (project: ReturnType<typeof projectWith>) =>
    (await project.test({ BUG: '1' })).output.includes('Counterexample: [5000]');

  it('follows its test through edits, renames and moves', async () => {
    const project = await withStoredFailure();
    const original = project.read(FILE);
    const variants = {
      'an edited body': original.replace('(n) => check(n)', '(count) => { check(count); }'),
      'a test in front': original.replace(
        "  it('hold'",
        "  it('are new', () => fc.assert(fc.property(fc.string(), () => true)));\n$&",
      ),
      'an assert in front': original.replace(
        /(fc\.assert.*runs\))\)/,
        '{ fc.assert(fc.property(fc.string(), () => true)); $1; })',
      ),
      'a new title': original.replace("'hold'", "'hold for large numbers'"),
      'a new suite title': original.replace("'limits'", "'bounds'"),
    };
    for (const [change, text] of Object.entries(variants)) {
      project.write({ [FILE]: text });
      expect(await replays(project), change).toBe(true);
    }
    project.write({ [FILE]: HEAD, 'test/moved/b.test.js': variants['an edited body'] });
    expect(await replays(project), 'another file').toBe(true);
  });

  it('is not given to a look-alike while its own test is still there', async () => {
    const project = await withStoredFailure();
    project.write({ 'test/copy.test.js': project.read(FILE).replace("'hold'", "'hold too'") });
    const { output } = await project.test({ BUG: '1' });
    expect(output).toMatch(/pass 1\n.*fail 1\n/);
  });

  it('is called stale, and not run, when its value cannot be made any more', async () => {
    const project = await withStoredFailure();
    project.edit(FILE, 'fc.nat()', 'fc.nat(100)');
    const { status, output } = await project.test({ BUG: '1' });
    expect(status).toBe(0);
    expect(output).toMatch(/stale example of failure \w+ of "limits > hold" in test\/a.test.js: \[5000\]/);
  });

  it('leaves the inputs of `seed`, `path` and `numRuns` as they are without Longcheck', async () => {
    const project = await withStoredFailure();
    project.edit(
      FILE,
      '(n) => check(n)), runs',
      "(n) => console.log('saw', n)), JSON.parse(process.env.RUNS)",
    );
    const seen = async (command: string[], runs: object) =>
      (await project.run(command, { RUNS: JSON.stringify(runs) })).output.match(/saw \d+/g);
    const seeded = { seed: 9, numRuns: 4 };
    expect(await seen(project.testScript(), seeded)).toEqual([
      'saw 5000',
      ...(await seen(['node', FILE], seeded))!,
    ]);
    const exact = { seed: 9, numRuns: 1, path: '3' };
    expect(await seen(project.testScript(), exact)).toEqual([
      ...(await seen(['node', FILE], exact))!,
      'saw 5000',
    ]);
  });

  it('that pollutes a prototype fails no other test', async () => {
    const project = await withStoredFailure(`${BODY}it('is clean', () => assert.equal({}.leak, undefined));`);
    project.edit(FILE, '(n) => check(n)', '(n) => { Object.prototype.leak = n; check(n); }');
    expect((await project.test({ BUG: '1' })).output).toMatch(/pass 1\n.*fail 1\n/);
  });

  it('shows control characters in its error as text', async () => {
    const project = await withStoredFailure(
      BODY.replace("'too large: '", "'\\x1b]0;title\\x07\\0\\n::error::'"),
    );
    const { output } = await project.test({ BUG: '1' });
    expect(output).toContain('Counterexample: [5000]');
    expect(output).not.toMatch(/[^\P{Cc}\n]|^\s*::/mu);
  });

  it.each([
    ['hang', 'for (;;);'],
    ['hang', 'await new Promise(() => {});'],
    ['crash', 'process.exit(3);'],
    ['unhandled-rejection', "void Promise.reject(new Error('lost'));"],
  ])('of the kind %s fails its own test by name, and the others still run: %s', async (kind, fault) => {
    const asynchronous = BODY.replace(
      'fc.property(fc.nat(), (n) => check(n))',
      'fc.asyncProperty(fc.nat(), async (n) => { check(n); })',
    );
    const project = await withStoredFailure(`${asynchronous}it('comes later', () => {});`);
    project.edit(FILE, 'check(n); }', `if (n === 5000) { ${fault} } }`);
    project.write({ 'longcheck.config.json': { hangSeconds: 0.5 } });
    const { status, output } = await moveToServer(project)({ kind });
    expect(status).toBe(1);
    expect(output).toMatch(new RegExp(`Counterexample: \\[5000\\]\\s+Got ${kind}:`));
    expect(output).toContain('✔ comes later');
  });

  it('turns a run red only where it should', async () => {
    const replayAs = moveToServer(await withStoredFailure());
    const warn = { LONGCHECK_KNOWN: 'warn' };
    expect(await replayAs({ status: 'muted' })).toMatchObject({ status: 0 });
    expect(await replayAs({ reproducible: false })).toMatchObject({ status: 0 });
    expect(await replayAs({ openOnDefaultBranch: true }, warn)).toMatchObject({
      status: 0,
      output: expect.stringMatching(/warning: known failure [^]*too large: 5000/),
    });
    expect(await replayAs({}, warn)).toMatchObject({
      status: 1,
      output: expect.stringContaining('Details: http://longcheck.test/failures/'),
    });
    expect(await replayAs({ status: 'fixed' }, warn)).toMatchObject({ status: 1 });
  });
});

it('with nothing stored, a run prints what it prints without Longcheck', async () => {
  const project = projectWith(fixture('observant.js'));
  const linesOf = async (command: string[]) => (await project.run(command)).output.match(/^seen .*/gm);
  const without = await linesOf(['node', FILE]);
  expect(without).toHaveLength(6);
  expect(await linesOf(['node', '--import', 'longcheck/register', FILE])).toEqual(without);
});

it('a set-up line that comes after fast-check has loaded says so', async () => {
  const project = projectWith(BODY);
  const { status, output } = await project.run([
    'node',
    '--import',
    'fast-check',
    '--import',
    'longcheck/register',
    '--test',
  ]);
  expect(status).toBe(0);
  expect(output).toContain('fast-check was loaded before longcheck/register');
});
