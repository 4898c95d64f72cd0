// `npm run bench -- [name] [flags]` bundles src/<name>/main.ts and runs it with the flags.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('.', import.meta.url));
const entryOf = (name) => join(folder, 'src', name, 'main.ts');
const names = readdirSync(join(folder, 'src')).filter((name) => existsSync(entryOf(name)));

const given = process.argv.slice(2);
const usual = given.some((flag) => flag.startsWith('--without')) ? 'without' : 'search';
const [name, ...flags] = given.length === 0 || given[0].startsWith('-') ? [usual, ...given] : given;
if (!names.includes(name)) {
  console.error(`There is no benchmark "${name}". Choose one of: ${names.join(', ')}.`);
  process.exit(2);
}

const outfile = join(folder, 'dist', `${name}.mjs`);
await build({
  entryPoints: [entryOf(name)],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'esm',
  plugins: [
    {
      // The workspaces are TypeScript, so they are bundled. Every other package is loaded as installed.
      name: 'installed-packages',
      setup: (bundler) =>
        bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
          kind === 'entry-point' || path.startsWith('@longcheck/') ? undefined : { external: true },
        ),
    },
  ],
});
process.exit(spawnSync(process.execPath, [outfile, ...flags], { stdio: 'inherit' }).status ?? 2);
