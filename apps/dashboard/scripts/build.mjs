import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const out = join(root, 'out');
const SCRIPT_FOLDER = '_next/static/pages';
/** Next escapes `<` in what it inlines, so the first closing tag is the real one. */
const INLINE_SCRIPT = /<script((?:(?! src=)[^>])*)>(.+?)<\/script>/gs;

/** Moves Next's inline scripts into files, so that the server's policy can be plain `script-src 'self'`. */
function moveInlineScripts(html) {
  // A page's data comes as a run of scripts, for which one request is enough.
  const joined = html.replaceAll('])</script><script>self.__next_f', ']);self.__next_f');
  return joined.replace(INLINE_SCRIPT, (_, attributes, code) => {
    const name = `${createHash('sha256').update(code).digest('hex').slice(0, 16)}.js`;
    writeFileSync(join(out, SCRIPT_FOLDER, name), code);
    return `<script${attributes} src="/${SCRIPT_FOLDER}/${name}"></script>`;
  });
}

const next = createRequire(import.meta.url).resolve('next/dist/bin/next');
const build = spawnSync(process.execPath, [next, 'build'], {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' },
});
if (build.status !== 0) {
  process.exit(build.status ?? 1);
}

mkdirSync(join(out, SCRIPT_FOLDER), { recursive: true });
for (const file of readdirSync(out, { recursive: true })) {
  if (file.endsWith('.html')) {
    writeFileSync(join(out, file), moveInlineScripts(readFileSync(join(out, file), 'utf8')));
  }
}
