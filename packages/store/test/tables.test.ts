import { groupBy } from '@longcheck/protocol/group-by';
import { format } from 'oxfmt';
import { expect, test } from 'vitest';
import style from '../../../.oxfmtrc.json' with { type: 'json' };
import { useClient } from './database.ts';
import { camelCase, driverTypeOf, listColumns } from './schema/catalog.ts';
import { COLUMN_TYPES, IMPORTS } from './schema/column-types.ts';

const client = await useClient();
const columns = await listColumns(client);

function declareColumn({ table, name, type, isNullable, hasDefault }) {
  const known = COLUMN_TYPES[`${table}.${name}`] ?? driverTypeOf(type);
  if (known === undefined) {
    throw new Error(`${table}.${name} is ${type}. Give its type in test/schema/column-types.ts.`);
  }
  const value = isNullable ? `${known} | null` : known;
  return `    ${camelCase(name)}: ${hasDefault ? `Generated<${value}>` : value};`;
}

test('src/tables.ts is up to date: `npm run types -w @longcheck/store` writes it', async () => {
  const lines = [
    '// Generated from the migrations, which explain the columns. Run `npm run types -w @longcheck/store`.',
    ...Object.entries(IMPORTS).map(([path, names]) => `import type { ${names} } from '${path}';`),
    '',
    'export interface Tables {',
    ...[...groupBy(columns, ({ table }) => table)].flatMap(([table, own]) => [
      `  ${camelCase(table)}: {`,
      ...own.map(declareColumn),
      '  };',
    ]),
    '}',
    '',
  ];
  const { code } = await format('tables.ts', lines.join('\n'), style);
  await expect(code).toMatchFileSnapshot('../src/tables.ts');
});

test('every type that is given by hand is of a column that exists', () => {
  const names = columns.map(({ table, name }) => `${table}.${name}`);
  expect(Object.keys(COLUMN_TYPES).filter((name) => !names.includes(name))).toEqual([]);
});
