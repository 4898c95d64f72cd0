declare const LONGCHECK_VERSION: string | undefined;

/** The build writes the package's version here. */
export const VERSION: string = typeof LONGCHECK_VERSION === 'string' ? LONGCHECK_VERSION : '0.0.0';
