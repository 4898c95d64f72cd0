// Builds dist/. The harness must be built first. `--no-types` leaves out the declarations, which take longest.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

process.chdir(import.meta.dirname);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const libraries = Object.fromEntries(
  Object.entries({
    index: 'src/index.ts',
    register: 'src/register.ts',
    stateful: '../kit/src/stateful.ts',
    tables: '../kit/src/tables.ts',
    http: '../kit/src/http.ts',
  }).filter(([, source]) => existsSync(source)),
);

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  outdir: 'dist',
  // These are the project's own: a second copy of fast-check would be another instance.
  external: ['fast-check', 'typescript'],
  mainFields: ['module', 'main'],
  define: { LONGCHECK_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

function buildCommand() {
  return build({
    ...shared,
    entryPoints: ['src/cli.ts'].filter(existsSync),
    format: 'esm',
    splitting: true,
    minifySyntax: true,
    // Bundled CommonJS dependencies call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as createBundleRequire } from 'node:module';\nconst require = createBundleRequire(import.meta.url);",
    },
  });
}

function buildLibraries() {
  return Promise.all([
    build({ ...shared, entryPoints: libraries, format: 'esm' }),
    build({
      ...shared,
      entryPoints: libraries,
      format: 'cjs',
      outExtension: { '.js': '.cjs' },
      define: { ...shared.define, 'import.meta.url': 'bundleUrl', 'import.meta.dirname': '__dirname' },
      banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    }),
  ]);
}

/** TypeScript takes a declaration's module kind from the nearest package.json, so each kind gets a folder. */
function buildTypes() {
  const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
  execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
  writeFileSync('dist/types/module/longcheck/src/register.d.ts', 'export {};\n');
  cpSync('dist/types/module', 'dist/types/commonjs', { recursive: true });
  writeFileSync('dist/types/commonjs/package.json', '{ "type": "commonjs" }\n');
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([buildCommand(), buildLibraries()]);
if (existsSync('../harness/dist')) {
  cpSync('../harness/dist', 'dist/runtime', { recursive: true });
}
if (!process.argv.includes('--no-types')) {
  buildTypes();
}
