/** Each job is a test runner of its own, so more than this is a slip of the keyboard. */
export const MAX_JOBS = 1024;
