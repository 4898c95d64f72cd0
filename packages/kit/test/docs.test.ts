import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { falsify, RARE } from './falsify.ts';

const root = join(import.meta.dirname, '../../..');
const folder = join(root, 'packages/kit/out/snippets');
const PAGES = ['stateful', 'tables', 'http'];

fc.configureGlobal({ seed: 1 });
mkdirSync(folder, { recursive: true });

function page(name) {
  return readFileSync(join(root, 'docs', `${name}.md`), 'utf8');
}

/** The snippets of a page as one module. */
function snippets(name) {
  const blocks = [...page(name).matchAll(/^```ts\n(.*?)^```/gms)].map((match) => match[1]);
  return blocks.join('\n').replaceAll(/'longcheck\/(\w+)'/g, "'../../src/$1.ts'");
}

function load(name, source) {
  writeFileSync(join(folder, `${name}.ts`), source);
  return import(join(folder, `${name}.ts`));
}

describe.each(PAGES)('docs/%s.md', async (name) => {
  await load(name, snippets(name));
});

test('the snippets, the examples and the tests of types all type-check', () => {
  const compilerOptions = { paths: { 'longcheck/*': ['../../src/*.ts'] } };
  const files = PAGES.map((name) => `${name}.ts`);
  const include = [
    '../../test/fixtures/types',
    join(root, 'examples/stateful'),
    join(root, 'examples/generated'),
  ];
  const config = { extends: join(root, 'tsconfig.json'), compilerOptions, files, include };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = spawnSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '-p', folder]);
  expect(String(tsc.stdout)).toBe('');
  expect(tsc.status).toBe(0);
});

describe('the failures that docs/stateful.md speaks of', () => {
  /** Changes the page's code, and returns the property of one of its tests. */
  async function propertyAfter(name, title, from, to) {
    const source = snippets('stateful')
      .replace("import { expect, test } from 'vitest';", '')
      .replaceAll('fc.assert(', 'Object(')
      .replace(from, to);
    const prelude = 'export const tests = {}; const test = (title, body) => { tests[title] = body; };\n';
    return (await load(name, prelude + source)).tests[title]();
  }

  test('a put that appends', async () => {
    const property = await propertyAfter(
      'append',
      'the store acts as a map',
      'key), value);',
      "key), value, { flag: 'a' });",
    );
    const { error } = await falsify(property);
    const shown = `${error.name}: ${error.message}`.replaceAll('"b"', '"a"');
    expect(page('stateful')).toContain(shown);
  });

  test('a put that does not sync', async () => {
    const property = await propertyAfter(
      'unsynced',
      'what was acknowledged survives',
      'await disk.sync(draft);',
      '',
    );
    expect((await falsify(property)).error.message).toContain('loses all of what was not synced');
  });

  test('duplicated messages', async () => {
    const property = await propertyAfter(
      'duplicated',
      'the nodes act as one store',
      "'drop', ",
      "'duplicate', ",
    );
    expect((await falsify(property, RARE)).error.message).toContain('is delivered again');
  });
});
