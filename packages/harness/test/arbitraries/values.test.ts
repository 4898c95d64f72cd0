import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { search, subjectOf } from '../driver/subjects.ts';

const containers = (library) => [
  library.array(library.tuple(library.nat(), library.array(library.string()))),
  library.array(library.record({ tags: library.array(library.constantFrom('a', 'b')) })),
  library.array(library.oneof(library.tuple(library.double()), library.uniqueArray(library.nat()))),
];

function objectsIn(value) {
  return typeof value === 'object' ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
}

describe('the values of a search', () => {
  it('are new in every run, though a mutant shares its tree with its parent', async () => {
    const seen = new Set();
    const subject = subjectOf(fc, containers(fc), (...args) => {
      const objects = args.flatMap(objectsIn);
      const isFresh =
        objects.every((object) => !seen.has(object)) && new Set(objects).size === objects.length;
      objects.forEach((object) => seen.add(object));
      return isFresh;
    });
    expect((await search(subject)).report).toMatchObject({ passed: 1000, failed: 0 });
  });

  it("belong to fast-check's realm, which under Jest is not the search's", async () => {
    const entryPoints = [createRequire(import.meta.url).resolve('fast-check')];
    const [bundle] = buildSync({ entryPoints, bundle: true, globalName: 'fc', write: false }).outputFiles;
    const realm = runInNewContext(`${bundle.text}; ({ fc, Array })`, { setTimeout, clearTimeout });
    const subject = subjectOf(realm.fc, containers(realm.fc), (...args) =>
      args
        .flatMap(objectsIn)
        .filter(Array.isArray)
        .every((array) => array instanceof realm.Array),
    );
    expect((await search(subject)).report).toMatchObject({ passed: 1000, failed: 0 });
  });
});
