// Compares what Postgres says of a statement with what the source declares.
import * as ts from 'typescript/ast';
import { SymbolFlags, TypeFlags } from 'typescript/sync';
import { camelCase, describeColumns, driverTypeOf, listColumns } from './catalog.ts';
import { membersOf } from './source.ts';

/** Gives a function that lists what is wrong with a statement. */
export async function createCheck(client, source) {
  const { checker } = source;
  const tableColumns = await listColumns(client);
  const { rows: types } = await client.query('select oid, typname from pg_type');
  const typeNames = new Map<number, string>(types.map(({ oid, typname }) => [oid, typname]));
  const rows = source.typeOf(
    source.nodes.find((node) => ts.isTypeAliasDeclaration(node) && node.name.text === 'Rows').name,
  );
  const propertyOf = (type, name) => checker.getTypeOfPropertyOfType(type, name);

  /** As `driverTypeOf` would name it: a word such as 'open' is a string. */
  function widen(type) {
    return checker.isArrayType(type)
      ? `${widen(checker.getTypeArguments(type)[0])}[]`
      : [...new Set(membersOf(type.getNonNullableType()).map((member) => widenMember(member)))].join(' | ');
  }
  function widenMember(type) {
    return checker.isArrayType(type)
      ? widen(type)
      : checker.typeToString(checker.getBaseTypeOfLiteralType(type)).replace(/<.*/, '');
  }

  /** A table's column must fit whole, its null and its JSON included. Of an expression only the kind is known. */
  function compareColumn(column, declared) {
    const origin = tableColumns.find(
      (each) => each.tableID === column.tableID && each.columnID === column.columnID,
    );
    const type = typeNames.get(column.dataTypeID);
    const shown = checker.typeToString(declared);
    if (declared.flags & TypeFlags.Any) {
      return `${column.name} is declared any`;
    }
    if (origin !== undefined) {
      const stored = propertyOf(propertyOf(rows, camelCase(origin.table)), camelCase(origin.name));
      const fits = checker.isTypeAssignableTo(stored, declared);
      return fits ? [] : `${origin.table}.${origin.name} does not fit ${shown}`;
    }
    const fits = type.startsWith('json') || widen(declared) === driverTypeOf(type);
    return fits ? [] : `${column.name} is ${type}, which does not fit ${shown}`;
  }

  function compareRow(columns, row) {
    const names = columns.map(({ name }) => camelCase(name));
    const absent = row
      .getProperties()
      .filter(({ name, flags }) => !names.includes(name) && !(flags & SymbolFlags.Optional));
    return [
      ...absent.map(({ name }) => `${name} is declared and not returned`),
      ...columns.flatMap((column, at) => {
        const declared = propertyOf(row, names[at]);
        return declared ? compareColumn(column, declared) : `${column.name} is returned and not declared`;
      }),
    ];
  }

  async function checkText(text, { row, value }) {
    // A lock is a call in the list of columns, and gives nothing.
    const columns = (await describeColumns(client, text)).filter(
      ({ dataTypeID }) => typeNames.get(dataTypeID) !== 'void',
    );
    await client.query(`explain (generic_plan) ${text}`);
    if (value) {
      return columns.length === 1
        ? compareColumn(columns[0], value)
        : `it returns ${columns.length} columns, not one`;
    }
    return row ? compareRow(columns, row) : [];
  }

  return async (statement) => {
    const problems = [];
    for (const text of statement.texts) {
      problems.push(await checkText(text, statement).catch(({ message }) => message));
    }
    return [...new Set(problems.flat())].map((problem) => `${statement.where}: ${problem}`);
  };
}
