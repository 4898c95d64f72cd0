// Builds dist/. The harness must be built first. `--no-types` leaves out the declarations, which take longest.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { collectNotices } from '../../infra/scripts/notices.mjs';
import { originals } from '../harness/originals-plugin.mjs';
import { onlyForTestProcess } from '../harness/test-process-plugin.mjs';

process.chdir(import.meta.dirname);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

const entries = { index: 'src/index.ts', register: 'src/register.ts' };
const kit = {
  stateful: '../kit/src/stateful.ts',
  tables: '../kit/src/tables.ts',
  http: '../kit/src/http.ts',
};

const shared = {
  absWorkingDir: import.meta.dirname,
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
const asModule = { ...shared, format: 'esm' };
/** Bundled CommonJS dependencies call `require` for Node's own modules. */
const withRequire = {
  ...asModule,
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module';\nconst require = createBundleRequire(import.meta.url);",
  },
};
const asCommonJs = {
  ...shared,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { ...shared.define, 'import.meta.url': 'bundleUrl', 'import.meta.dirname': '__dirname' },
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
};

async function writeConfigSchema() {
  const { outputFiles } = await build({ ...asModule, entryPoints: ['src/config/schema.ts'], write: false });
  const source = Buffer.from(outputFiles[0].contents).toString('base64');
  const { configJsonSchema } = await import(`data:text/javascript;base64,${source}`);
  writeFileSync('dist/config.schema.json', `${JSON.stringify(configJsonSchema(), undefined, 2)}\n`);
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
await Promise.all([
  build({ ...withRequire, entryPoints: ['src/cli.ts'], splitting: true, minifySyntax: true }),
  build({ ...asModule, entryPoints: entries }),
  build({ ...withRequire, entryPoints: kit }),
  build({ ...asCommonJs, entryPoints: { ...entries, ...kit, sync: 'src/replay/sync-program.ts' } }),
  build({
    ...withRequire,
    entryPoints: { 'runtime/supervisor': '../supervisor/src/main.ts' },
    outExtension: { '.js': '.mjs' },
  }),
  build({
    ...asCommonJs,
    entryPoints: { replay: 'src/replay/start.ts' },
    plugins: [originals(), onlyForTestProcess],
    // Every test process compiles it.
    minify: true,
    lineLimit: 200,
  }),
]);
await writeConfigSchema();
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', collectNotices(import.meta.dirname));
cpSync('../harness/dist', 'dist/runtime', { recursive: true });
if (!process.argv.includes('--no-types')) {
  buildTypes();
}
