import { cpSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { copyClient, packagesOf, runnableProject } from './project.ts';

const packages = packagesOf('current');

it('a workspace that pnpm has installed is searched, replayed and packed for upload', async () => {
  const project = runnableProject({
    'package.json': { private: true, devDependencies: { longcheck: 'file:vendor/longcheck' } },
    'pnpm-workspace.yaml': "packages:\n  - 'packages/*'\noverrides:\n  pure-rand: file:vendor/pure-rand\n",
    'packages/prices/package.json': { name: 'prices', version: '1.0.0', type: 'module', main: 'index.js' },
    'packages/prices/index.js': 'export const price = (quantity) => (quantity === 734219 ? -1 : 1);\n',
    'packages/shop/package.json': {
      name: 'shop',
      type: 'module',
      scripts: { test: 'node --test' },
      dependencies: { prices: 'workspace:*' },
      devDependencies: { 'fast-check': 'file:../../vendor/fast-check' },
    },
    'packages/shop/a.test.js': `import { it } from 'node:test';
      import fc from 'fast-check';
      import { price } from 'prices';
      it('pays', () => fc.assert(fc.property(fc.nat(), (quantity) => price(quantity) > 0), { seed: 1 }));`,
  });
  // From folders, so that no registry is asked. pnpm lays them out as it does any package.
  copyClient(join(project.root, 'vendor/longcheck'));
  for (const name of ['fast-check', 'pure-rand']) {
    cpSync(join(packages, name), join(project.root, 'vendor', name), { recursive: true });
  }
  const pnpm = (...args: string[]) => project.run(['node', join(packages, 'pnpm/bin/pnpm.cjs'), ...args]);
  const install = await pnpm('install', '--offline', '--ignore-scripts', '--store-dir', 'vendor/store');
  expect(install.status, install.output).toBe(0);
  expect(realpathSync(join(project.root, 'packages/shop/node_modules/fast-check'))).toContain('/.pnpm/');

  const init = await pnpm('--dir', 'packages/shop', 'exec', 'longcheck', 'init');
  expect(init.status, init.output).toBe(0);
  const { properties } = await project.json('fuzz', '--time', '60s', '--max-failures', '1', '--seed', '1');
  expect(properties).toMatchObject([
    { file: 'packages/shop/a.test.js', failures: [{ counterexample: '[734219]', reproducible: true }] },
  ]);
  const lcov = await project.longcheck('export', '--format', 'lcov');
  expect(lcov.stdout.match(/^SF:.*/gm)).toEqual(['SF:packages/prices/index.js']);
  expect(await pnpm('--recursive', 'test')).toMatchObject({
    status: 1,
    output: expect.stringContaining('Counterexample: [734219]'),
  });

  const { snapshot } = await project.json('upload', '--dry-run', '--commit', 'v1');
  const targetOf = (link: string) => snapshot.entries.find(({ path }) => path === link)?.target;
  expect(targetOf('packages/shop/node_modules/prices')).toBe('packages/prices');
  expect(snapshot.entries).toContainEqual(
    expect.objectContaining({ type: 'package', path: targetOf('packages/shop/node_modules/fast-check') }),
  );
});
