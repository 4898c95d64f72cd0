import { afterAll, expect, test } from 'vitest';
import { useClient } from './database.ts';
import { createCheck } from './schema/check.ts';
import { Source } from './schema/source.ts';
import { findStatements } from './schema/statements.ts';

/** Where a statement's conditions rule out part of what a column can hold, which Postgres does not report. */
const NARROWED = [
  'src/campaigns/active.ts listActiveCampaigns: campaigns.state does not fit "finishing" | "listing" | "searching"',
  'src/coverage/unloaded.ts carryUnloadedFiles: commits.snapshot_id does not fit string',
  'src/slices/probes.ts requestProbes: commits.snapshot_id does not fit string',
  'src/snapshots/read-blobs.ts findBlobs: blobs.hash does not fit string',
];

const source = new Source(['src', 'test/fixtures']);
afterAll(() => source.close());
const check = await createCheck(await useClient(), source);
const { statements, unreached } = findStatements(source);

async function findProblems(folder) {
  const problems = unreached
    .filter((where) => where.startsWith(folder))
    .map((where) => `${where}: no statement uses it`);
  for (const statement of statements.filter(({ where }) => where.startsWith(folder))) {
    problems.push(...(await check(statement)));
  }
  return problems;
}

test('Postgres can plan every statement, and it returns the columns that it declares', async () => {
  expect(await findProblems('src/')).toEqual(NARROWED);
});

test('each way for a statement to be wrong is found', async () => {
  expect((await findProblems('test/')).map((problem) => problem.replace(/^\S+ /, ''))).toEqual([
    'unused: no statement uses it',
    'syntax: syntax error at or near "form"',
    'plan: there is no unique or exclusion constraint matching the ON CONFLICT specification',
    'optionalFilter: column "nome" does not exist',
    'untypedParameter: could not determine data type of parameter $1',
    'names: title is declared and not returned',
    'names: name is returned and not declared',
    'nullable: users.email does not fit string',
    'words: failures.state does not fit "open"',
    'json: corpus.example does not fit string',
    'numeric: runs is numeric, which does not fit number',
    'twoColumns: it returns 2 columns, not one',
    'builder: there is no unique or exclusion constraint matching the ON CONFLICT specification',
    'secondCaller: column "absent" does not exist',
  ]);
});
