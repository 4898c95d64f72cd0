import type { LoadFnOutput } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Rewriter } from '../rewriter.ts';

/** Applies a rewriter to what a `load` hook was given by the next one. */
export function rewriteLoaded(url: string, loaded: LoadFnOutput, rewriter: Rewriter): LoadFnOutput {
  const { source } = loaded;
  if (source === undefined || source === null || !url.startsWith('file:')) {
    return loaded;
  }
  const path = fileURLToPath(url);
  if (!/^(module|commonjs)/.test(loaded.format ?? '') || !rewriter.wants(path)) {
    return loaded;
  }
  // Node gives bytes, and a hook that has changed them gives text.
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  return { ...loaded, source: rewriter.transform(code, path) };
}
