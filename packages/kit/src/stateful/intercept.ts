/** The same object, where each method returns a promise. */
export type Asynchronous<Dependency> =
  Dependency extends Promising<Dependency> ? Dependency : Promising<Dependency>;

type Promising<Dependency> = {
  [Name in keyof Dependency]: Dependency[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : Dependency[Name];
};

/** Hands each method call to `around`, which decides when and whether it is really made. */
export function intercept<Dependency extends object>(
  dependency: Dependency,
  around: (method: string, perform: () => unknown) => Promise<unknown>,
): Asynchronous<Dependency> {
  // A proxy may not misreport the methods of a frozen target, so the target is a stand-in.
  return new Proxy(Object.create(dependency) as object, {
    get(_standIn, name) {
      const member: unknown = Reflect.get(dependency, name);
      if (typeof member !== 'function' || typeof name === 'symbol' || name in Object.prototype) return member;
      return (...args: unknown[]) => around(name, () => Reflect.apply(member, dependency, args));
    },
    set: (_standIn, name, value) => Reflect.set(dependency, name, value),
  }) as Asynchronous<Dependency>;
}
