import type { Transform } from './loading/transform.ts';

/** Which modules to change as they load, and how. Giving it its own output changes nothing more. */
export interface Rewriter {
  readonly wants: (path: string) => boolean;
  readonly transform: Transform;
  /** For an ES module that Node would load from its file, unchanged: the source to use without reading that. */
  readonly standIn?: (path: string) => string | undefined;
}
