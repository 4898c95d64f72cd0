import * as z from 'zod';

/**
 * A backup is a gzip of text: this header as one line of JSON, and then each table's rows in the text format
 * of COPY, ended by `END_OF_TABLE`. Unlike a dump, it restores into an older Postgres too.
 */
export const headerSchema = z.object({
  format: z.literal('longcheck-backup'),
  version: z.literal(1),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});
export type Header = z.infer<typeof headerSchema>;

/** COPY escapes backslashes, so no row can be this line. */
export const END_OF_TABLE = '\\.';

/** The backup or the database is not what the command needs. Nothing was changed. */
export class BackupError extends Error {}
