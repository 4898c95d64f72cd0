// What a migrated database says of itself.

/** What the driver, as `openDatabase` sets it up, makes of each type. */
const DRIVER_TYPES = {
  bool: 'boolean',
  bytea: 'Buffer',
  float8: 'number',
  int4: 'number',
  int8: 'number',
  name: 'string',
  numeric: 'string',
  text: 'string',
  timestamptz: 'Date',
  _int4: 'number[]',
  _int8: 'string[]',
  _text: 'string[]',
};

export const driverTypeOf = (type: string): string | undefined => DRIVER_TYPES[type];

export const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

export async function listColumns(client) {
  const { rows } = await client.query(`
    select relname as table, attname as name, typname as type, attrelid as "tableID", attnum as "columnID",
      not attnotnull as "isNullable", atthasdef or attidentity <> '' as "hasDefault"
    from pg_class join pg_attribute on attrelid = pg_class.oid join pg_type on pg_type.oid = atttypid
    where relnamespace = current_schema()::regnamespace and relkind = 'r' and attnum > 0 and not attisdropped
    order by relname, attnum`);
  return rows;
}

/** The columns that a statement would return. It is parsed as the driver would have it, and never run. */
export function describeColumns(client, text: string) {
  return new Promise((resolve, reject) => {
    let columns = [];
    client.query({
      submit(connection) {
        connection.parse({ text });
        connection.describe({ type: 'S' });
        connection.sync();
      },
      handleRowDescription: ({ fields }) => (columns = fields),
      handleReadyForQuery: () => resolve(columns),
      handleError: reject,
    });
  });
}
