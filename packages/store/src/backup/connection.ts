import pg from 'pg';
import type { Header } from './format.ts';

/** COPY needs a connection of its own. Ending it rolls back whatever was not committed. */
export async function withConnection(url: string, work: (client: pg.Client) => Promise<void>): Promise<void> {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  try {
    await client.query(
      "set timezone = 'UTC'; set datestyle = 'ISO'; set intervalstyle = 'postgres'; set extra_float_digits = 3",
    );
    await work(client);
  } finally {
    await client.end();
  }
}

export function describeTable({ name, columns }: Header['tables'][number]): string {
  return `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}
