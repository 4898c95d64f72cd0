import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { repository } from '../../../longcheck/test/support/project.ts';
import { mocha } from '../../../runners/src/mocha/adapter.ts';
import { openCompiler } from '../../src/write/project.ts';
import { composeTests } from '../../src/write/write-tests.ts';
import { copyInto, projectWith, tsc } from '../projects.ts';

test(
  'what is written for every module of protocol and engine type-checks and runs',
  { timeout: 600_000 },
  async () => {
    const project = projectWith(repository).write({
      'package.json': { type: 'module' },
      'tsconfig.json': { extends: join(repository, 'tsconfig.json'), include: ['src'] },
      'src/mocha.d.ts':
        'declare const it: ((title: string, body: () => unknown) => void) & { skip: typeof it };',
    });
    for (const name of ['protocol', 'engine']) copyInto(project, `packages/${name}/src`, `src/${name}`);
    const modules = readdirSync(join(project.path, 'src'), { recursive: true, encoding: 'utf8' }).filter(
      (name) => /(?<!\.d)\.ts$/.test(name),
    );
    // A module that has no function at all is refused, as command.test.ts shows.
    const sources = modules
      .map((name) => `src/${name}`)
      .filter((name) => /\bfunction\b|=>/.test(project.read(name)));
    const compiler = await openCompiler(sources.map((name) => join(project.path, name)));
    onTestFinished(() => compiler.close());
    const files = {};
    let count = 0;
    for (const name of sources) {
      const output = name.replace(/\.ts$/, '.property.test.ts');
      const request = {
        source: join(project.path, name),
        output: join(project.path, output),
        testSyntax: mocha.testSyntax,
      };
      try {
        const written = composeTests(compiler, { ...request, except: [], idempotent: [], equivalent: [] });
        files[output] = written.text;
        count += written.tests.length;
      } catch (error) {
        expect(error.message).toContain('exports no function that takes arguments');
      }
    }
    project.write(files);
    expect(await tsc(project)).toMatchObject({ stdout: '', status: 0 });

    const imports = [
      join(import.meta.dirname, '../fixtures/run-written.ts'),
      ...Object.keys(files).map((name) => `./${name}`),
    ];
    const stdin = {
      contents: imports.map((path) => `import ${JSON.stringify(path)};`).join('\n'),
      resolveDir: project.path,
    };
    await build({ stdin, bundle: true, platform: 'node', outfile: join(project.path, 'all.cjs') });
    const { stdout, stderr } = await project.run([process.execPath, 'all.cjs']);
    const outcomes = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).outcome);
    expect(stderr).toBe('');
    expect(outcomes).toHaveLength(count);
    expect(outcomes.filter((outcome) => outcome.startsWith('broken'))).toEqual([]);
    expect(outcomes.filter((outcome) => outcome === 'passed').length).toBeGreaterThan(20);
  },
);
