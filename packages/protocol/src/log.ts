/** What the server's parts need of its logger. */
export type Log = Record<'info' | 'warn' | 'error', (details: object, message: string) => void>;
