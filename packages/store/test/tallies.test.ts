import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { restoreBackup } from '../src/backup/restore.ts';
import { writeBackup } from '../src/backup/write.ts';
import type { Database } from '../src/database.ts';
import { listFailures } from '../src/failures/read.ts';
import { countByStatus, countFailures } from '../src/failures/tallies.ts';
import { migrate } from '../src/migrate.ts';
import { MIGRATIONS } from '../src/migrations/list.ts';
import { all, run } from '../src/statement.ts';
import { createTestDatabase, seedProject } from './database.ts';

async function open(options = {}): Promise<{ database: Database; url: string }> {
  const { database, url, drop } = await createTestDatabase(options);
  onTestFinished(drop);
  return { database, url };
}

/** `f1` to `f6`: the even ones are fixed, and every third has also failed on `topic`. */
function addFailures(database: Database, projectId: string): Promise<number> {
  return run(database)`
    insert into failures (project_id, id, root_id, lineage, property_id, kind, state, branches, search_text)
    select ${projectId}, 'f' || n, 'f' || n, 'p', 'p', 'falsified', case when n % 2 = 0 then 'fixed' else 'open' end,
      case when n % 3 = 0 then '{main,topic}' else '{main}' end::text[],
      (array['50% off', '500 off', 'a_b', 'axb', 'c:\\dir', 'größe 日本'])[n]
    from generate_series(1, 6) n`;
}

test('after any changes, the totals are those of the failures themselves', async () => {
  const { database } = await open();
  const { projectId, userId } = await seedProject(database);
  await addFailures(database, projectId);
  const change = fc.record({
    ids: fc.subarray(['f2', 'f3', 'f4', 'f5', 'f6']),
    merged: fc.boolean(),
    state: fc.constantFrom('open', 'fixed'),
    mute: fc.constantFrom(null, 'known'),
    kind: fc.constantFrom('falsified', 'hang'),
    assignee: fc.constantFrom(null, userId),
    branches: fc.array(fc.constantFrom('main', 'topic'), { maxLength: 3 }),
  });
  const query = fc.record({
    status: fc.constantFrom('all', 'open', 'fixed', 'muted'),
    kind: fc.constantFrom(undefined, 'hang'),
    assignee: fc.constantFrom(undefined, 'none', userId, ''),
    branch: fc.constantFrom(undefined, 'main', 'topic'),
  });
  const holds = fc.asyncProperty(change, query, async (changed, asked) => {
    await run(database)`
      update failures set root_id = case when ${changed.merged} then 'f1' else id end, state = ${changed.state},
        mute_reason = ${changed.mute}, kind = ${changed.kind}, assignee_id = ${changed.assignee},
        branches = ${changed.branches}
      where id = any(${changed.ids})`;
    // A few matches are counted row by row.
    const everyRow = { ...asked, sort: 'newest', limit: 1, offset: 0 } as const;
    const { total } = await listFailures(database, { projectId, publicUrl: '' }, everyRow);
    expect(await countFailures(database, projectId, asked)).toBe(total);
  });
  await fc.assert(holds, { seed: 1, numRuns: 200 });
});

test('a database from before the tallies gets them, and its fixes on branches', async () => {
  const { database } = await open({ empty: true });
  await migrate(database, MIGRATIONS.slice(0, 2));
  const { projectId } = await seedProject(database);
  await addFailures(database, projectId);
  await run(
    database,
  )`update failures set fixed_on_branches = '[{"branch":"mend","commit":"b"}]' where id = 'f1'`;
  await run(database)`
    with added as (
      insert into commits (project_id, id, sha, dirty, branches)
      select ${projectId}, id, id, false, '{mend}' from unnest('{b,c}'::text[]) id returning key)
    insert into verdicts select ${projectId}, id, key, id, 'passes', 3, 0, 0, true from added, failures`;
  await migrate(database);
  expect(await countByStatus(database, projectId, undefined)).toEqual({
    open: 3,
    new: 3,
    fixed: 3,
    muted: 0,
  });
  expect(await countByStatus(database, projectId, 'topic')).toEqual({ open: 1, new: 1, fixed: 1, muted: 0 });
  expect(
    await all(
      database,
    )`select root_id, id, turn from verdicts join commits on key = commit_key where turn is not null`,
  ).toEqual([{ rootId: 'f1', id: 'b', turn: 'fixed-on-branch' }]);
});

test('a restore counts each failure once, and goes on counting', async () => {
  const [source, target] = [await open(), await open({ empty: true })];
  const { projectId } = await seedProject(source.database);
  await addFailures(source.database, projectId);
  const file = new PassThrough();
  const [backup] = await Promise.all([buffer(file), writeBackup(source.url, file)]);
  await restoreBackup(target.url, Readable.from([backup]));
  await run(target.database)`update failures set state = 'fixed' where id = 'f1'`;
  expect(await countByStatus(target.database, projectId, undefined)).toMatchObject({ open: 2, fixed: 4 });
});

test('no character is special in a search', async () => {
  const { database } = await open();
  const { projectId } = await seedProject(database);
  await addFailures(database, projectId);
  const found: string[] = [];
  for (const q of ['50%', 'a_b', ':\\d', '\\', 'GRÖ', '日本', '\0']) {
    const query = { q, status: 'all', sort: 'newest', limit: 50, offset: 0 } as const;
    const { failures } = await listFailures(database, { projectId, publicUrl: '' }, query);
    found.push(failures.map(({ id }) => id).join());
  }
  expect(found).toEqual(['f1', 'f3', 'f5', 'f5', 'f6', 'f6', '']);
});

test('a long list has the right total and order, searched or not', async () => {
  const { database } = await open();
  const { projectId } = await seedProject(database);
  await run(database)`
    insert into failures (project_id, id, root_id, lineage, property_id, kind, first_seen_at, search_text)
    select ${projectId}, 'f' || n, 'f' || n, 'p', 'p', 'hang', to_timestamp(n), case when n <= 2500 then 'early' else 'late' end
    from generate_series(1, 12000) n`;
  const list = (q?: string) =>
    listFailures(
      database,
      { projectId, publicUrl: '' },
      { q, status: 'open', sort: 'newest', limit: 1, offset: 1 },
    );
  expect(await list()).toMatchObject({ total: 12_000, failures: [{ id: 'f11999' }] });
  expect(await list('a')).toMatchObject({ total: 10_001, more: true, failures: [{ id: 'f11999' }] });
  expect(await list('early')).toMatchObject({ total: 2500, failures: [{ id: 'f2499' }] });
});
