import type { Transform } from './loading/transform.ts';

/** Which modules to change as they load, and how. Giving it its own output changes nothing more. */
export interface Rewriter {
  readonly wants: (path: string) => boolean;
  readonly transform: Transform;
}
