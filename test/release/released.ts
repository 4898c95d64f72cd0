import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { FIXTURES, shopAt, unpack } from './shop.ts';

const REPOSITORY = join(import.meta.dirname, '../..');

export const TODAYS_CLIENT = join(REPOSITORY, 'packages/longcheck');

/** What the release itself showed of the data in the archives. */
export const shown = JSON.parse(readFileSync(join(FIXTURES, 'shown.json'), 'utf8'));

/** A folder with the archives' contents, which lasts for one test file. */
export function unpacked(...archives: string[]) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'longcheck-released-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  archives.forEach((archive) => unpack(archive, folder));
  return folder;
}

/** A recorded checkout with today's client and today's fast-check, which needs no git history. */
export function upgraded(folder: string, name: string, environment = {}) {
  const packages = join(folder, 'packages');
  for (const library of ['fast-check', 'pure-rand']) {
    cpSync(join(REPOSITORY, 'node_modules', library), join(packages, library), { recursive: true });
  }
  return shopAt(join(folder, name), packages, environment, TODAYS_CLIENT);
}

export const byId = (failures) => failures.toSorted((first, second) => first.id.localeCompare(second.id));

export const named = (failures, name: string) => failures.find(({ property }) => property.name === name);
