// A bundle holds other people's code, whose licences ask that their text travels with it.
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

function findPackage(from, name) {
  const folders = createRequire(join(from, 'package.json')).resolve.paths(`${name}/package.json`);
  const found = folders.map((folder) => join(folder, name)).find((folder) => existsSync(folder));
  return found && realpathSync(found);
}

function noticeOf(folder) {
  const { name, version, license } = readManifest(folder);
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^(?:licen[cs]e|notice|copying)/i.test(entry.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  return [`== ${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** The licences of all that a bundled workspace can hold: its development dependencies, and what those depend on. */
export function collectNotices(workspace) {
  const folders = new Set([workspace]);
  for (const folder of folders) {
    const { dependencies = {}, devDependencies = {} } = readManifest(folder);
    for (const name of Object.keys(folder === workspace ? devDependencies : dependencies)) {
      folders.add(findPackage(folder, name) ?? workspace);
    }
  }
  const installed = [...folders].filter((folder) => readManifest(folder).private !== true);
  return `${installed.map(noticeOf).sort().join('\n\n\n')}\n`;
}
