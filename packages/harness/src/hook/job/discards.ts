import type { FastCheckCopy } from '../fast-check-patch.ts';

/**
 * `fc.pre` throws an error, whose stack trace nobody reads and which can cost more than the rest of a run.
 * This leaves the trace out, and returns what undoes that.
 */
export function discardWithoutStacks({ module, realm }: FastCheckCopy): () => void {
  const Failure = module.PreconditionFailure;
  const Base = Object.getPrototypeOf(Failure) as ErrorConstructor;
  // Frozen intrinsics would make the constructor below throw, and a discarded run fail.
  if (Base !== realm.Error || Object.getOwnPropertyDescriptor(Base, 'stackTraceLimit')?.writable !== true) {
    return () => {};
  }
  class WithoutStack extends Base {
    constructor() {
      const { stackTraceLimit } = Base;
      Base.stackTraceLimit = 0;
      super();
      Base.stackTraceLimit = stackTraceLimit;
    }
  }
  Reflect.setPrototypeOf(Failure, WithoutStack);
  return () => void Reflect.setPrototypeOf(Failure, Base);
}
