import { BackupError } from '@longcheck/store/backup/format';
import { classifyDatabaseError } from '@longcheck/store/database-errors';
import { SchemaMismatchError } from '@longcheck/store/migrate';

/** Something that the operator can mend. Its message gives the cause and the next step, and needs no stack. */
export class OperatorError extends Error {}

/** Postgres's classes for a refused sign-in, an unknown database and a lack of rights. */
const REFUSED_BY_POSTGRES = /^(28...|3D000|42501)$/;

export function explainFailure(error: unknown): string {
  if (!(error instanceof Error)) {
    return String(error);
  }
  if (
    error instanceof OperatorError ||
    error instanceof SchemaMismatchError ||
    error instanceof BackupError
  ) {
    return error.message;
  }
  const { code = '', syscall, path, message } = error as NodeJS.ErrnoException;
  if (syscall === 'listen' && 'port' in error) {
    return `The server cannot listen there (${message}). Stop what is using the port, or give another --port or --host.`;
  }
  if (code === 'ENOSPC' || classifyDatabaseError(error) === 'disk-full') {
    return `The disk is full (${message}). Free some space, and run the command again.`;
  }
  if (classifyDatabaseError(error) === 'unavailable' || REFUSED_BY_POSTGRES.test(code)) {
    return `The database cannot be used (${message || code}). Check that it is running, and check DATABASE_URL.`;
  }
  return path === undefined ? (error.stack ?? message) : `${message}. Check that path and its permissions.`;
}
