import { rm } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { originals } from './originals-plugin.mjs';
import { onlyForTestProcess } from './test-process-plugin.mjs';

/** Each is self-contained. What is preloaded with `--require` has to be `.cjs`. */
const entries = {
  'job.cjs': 'src/hook/job/preload.ts',
  'loader-thread.mjs': 'src/hook/loading/loader-thread.ts',
  'watchdog.cjs': 'src/session/watchdog/thread.ts',
};

const folder = fileURLToPath(new URL('.', import.meta.url));

const formats = {
  cjs: {
    format: 'cjs',
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict';const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  },
  mjs: {
    format: 'esm',
    banner: {
      js: "import { createRequire as bundleRequire } from 'node:module';const require = bundleRequire(import.meta.url);",
    },
  },
};

await rm(`${folder}dist`, { recursive: true, force: true });
await Promise.all(
  Object.entries(entries).map(([name, source]) =>
    build({
      absWorkingDir: folder,
      entryPoints: [source],
      outfile: `dist/${name}`,
      bundle: true,
      platform: 'node',
      target: 'node20.19',
      logLevel: 'warning',
      // The others have a thread or a process to themselves.
      plugins: name === 'job.cjs' ? [originals(), onlyForTestProcess] : [],
      ...formats[name.slice(-3)],
    }),
  ),
);
