/** The files of the calls that led to `callee`, innermost first, as V8 names them: no source map applies. */
export function callerFiles(callee: (...args: never[]) => unknown, depth: number): string[] {
  const { stackTraceLimit } = Error;
  const format: unknown = Reflect.get(Error, 'prepareStackTrace');
  try {
    Error.stackTraceLimit = depth;
    Error.prepareStackTrace = (_error, sites) => sites.map((site) => site.getFileName() ?? '');
    const holder: { stack?: unknown } = {};
    Error.captureStackTrace(holder, callee);
    return Array.isArray(holder.stack) ? (holder.stack as string[]) : [];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    Reflect.set(Error, 'prepareStackTrace', format);
  }
}
