// Builds dist/: the bundle, and all that it serves or runs. The client and the dashboard come first.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

process.chdir(import.meta.dirname);
rmSync('dist', { recursive: true, force: true });

await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ['src/main.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  // Node scans all of a file before it runs any. Names are kept, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
  // Optional native add-ons, which their libraries do without.
  external: ['pg-native', 'msgpackr-extract'],
  // Bundled CommonJS dependencies call `require` for Node's own modules.
  banner: {
    js: "#!/usr/bin/env node\nimport { createRequire as createBundleRequire } from 'node:module';\nconst require = createBundleRequire(import.meta.url);",
  },
  logLevel: 'warning',
});

cpSync('../../packages/longcheck/dist/runtime', 'dist/runtime', { recursive: true });
cpSync('../dashboard/out', 'dist/dashboard', { recursive: true });
for (const name of readdirSync('dist/dashboard', { recursive: true, encoding: 'utf8' })) {
  if (/\.(?:html|js|css|txt|json|svg)$/.test(name)) {
    writeFileSync(`dist/dashboard/${name}.gz`, gzipSync(readFileSync(`dist/dashboard/${name}`)));
  }
}
cpSync('../../examples/quickstart', 'dist/quickstart', {
  recursive: true,
  filter: (path) => basename(path) !== 'node_modules' && !basename(path).startsWith('.'),
});
// npm leaves any package-lock.json out of a tarball.
renameSync('dist/quickstart/package-lock.json', 'dist/quickstart/lock.json');

const packed = execFileSync('npm', [
  'pack',
  '../../packages/longcheck',
  '--pack-destination=dist',
  '--silent',
]);
renameSync(join('dist', String(packed).trim()), 'dist/longcheck.tgz');
