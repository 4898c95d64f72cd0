/** The ways a statement can fail that are not a bug of ours. */
export type DatabaseTrouble = 'duplicate' | 'disk-full' | 'unavailable';

/** A deadlock (40P01) is among them, since it too passes when tried again. */
const UNREACHABLE_CODES =
  /^(08...|57P0[123]|53300|40P01|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN)$/;
/** The pg library gives these no code. */
const UNREACHABLE_MESSAGES =
  /^(Connection terminated|timeout exceeded when trying to connect|Client has encountered a)/;

export function classifyDatabaseError(error: unknown): DatabaseTrouble | undefined {
  if (!(error instanceof Error)) {
    return undefined;
  }
  const code = 'code' in error ? String(error.code) : '';
  if (code === '23505') {
    return 'duplicate';
  }
  if (code === '53100') {
    return 'disk-full';
  }
  return UNREACHABLE_CODES.test(code) || UNREACHABLE_MESSAGES.test(error.message) ? 'unavailable' : undefined;
}
