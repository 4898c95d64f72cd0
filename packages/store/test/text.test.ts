import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { json, one } from '../src/statement.ts';
import { createTestDatabase } from './database.ts';

const unit = fc.constantFrom(
  '\0',
  '\uD800',
  '\uDFFF',
  '\uFDD0',
  '0000',
  'd800',
  '\\',
  '"',
  '{',
  ',',
  'NULL',
  'é',
  '😀',
);
let store;
beforeAll(async () => (store = await createTestDatabase()));
afterAll(() => store.drop());

test('any text comes back from Postgres as it went in: alone, in an array and in JSON', async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit }), async (text) => {
      const row = await one(store.database)`
        select ${text}::text as alone, ${[text]}::text[] as list, ${json({ deep: [text] })} as document,
          ${json({ text })}->>'text' = ${text} as comparable`;
      expect(row).toEqual({ alone: text, list: [text], document: { deep: [text] }, comparable: true });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('statements that are built with Kysely get the same treatment', async () => {
  const name = 'a\0\uD800\uFDD00000';
  await store.database.insertInto('teams').values({ name }).execute();
  expect(
    await store.database.selectFrom('teams').select('name').where('name', 'in', [name]).execute(),
  ).toEqual([{ name }]);
});
