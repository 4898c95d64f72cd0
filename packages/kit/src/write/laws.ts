import type { Checker } from './compiler.ts';
import type { Callable, FunctionParameter } from './read-module.ts';
import { WriteError } from './write-error.ts';

/** What one test states. Its arguments are those of `subject`. */
export type Law =
  | { readonly kind: 'does not throw' | 'idempotent'; readonly subject: Callable }
  | { readonly kind: 'round trip' | 'equivalent'; readonly subject: Callable; readonly other: Callable };

/** The first word makes something, and the second gives back what it was made from. */
const OPPOSITES = [
  ['encode', 'decode'],
  ['stringify', 'parse'],
  ['format', 'parse'],
  ['print', 'parse'],
  ['serialize', 'deserialize'],
  ['serialise', 'deserialise'],
  ['serialize', 'parse'],
  ['marshal', 'unmarshal'],
  ['pack', 'unpack'],
  ['escape', 'unescape'],
  ['quote', 'unquote'],
  ['compress', 'decompress'],
  ['deflate', 'inflate'],
  ['encrypt', 'decrypt'],
  ['to', 'from'],
] as const;

function wordsOf(name: string): string[] {
  return name.split(/_|(?<=[\p{Ll}\d])(?=\p{Lu})/u).map((word) => word.toLowerCase());
}

/** As in `encodeTree` and `decodeTree`, `toHex` and `fromHex`, or `rgbToHsl` and `hslToRgb`. */
function areOpposites(forward: string, backward: string): boolean {
  const words = wordsOf(forward);
  const swapped = OPPOSITES.filter(([word]) => words.includes(word)).map(([word, opposite]) =>
    words.with(words.indexOf(word), opposite).join(' '),
  );
  const [from, to] = words.join(' ').split(' to ');
  return [...swapped, `${to} to ${from}`].includes(wordsOf(backward).join(' '));
}

/** Whether `given` can be passed on as the arguments of `parameters`. */
function fits(
  checker: Checker,
  given: readonly FunctionParameter[],
  parameters: readonly FunctionParameter[],
): boolean {
  const takes = (parameter: FunctionParameter | undefined, argument: FunctionParameter): boolean =>
    parameter?.isRest === argument.isRest &&
    (parameter.isOptional || !argument.isOptional) &&
    // Two generic functions each have a `T` of their own.
    (checker.isTypeAssignableTo(argument.type, parameter.type) ||
      checker.typeToString(argument.type) === checker.typeToString(parameter.type));
  return (
    given.every((argument, index) => takes(parameters[index], argument)) &&
    parameters.slice(given.length).every(({ isOptional, isRest }) => isOptional || isRest)
  );
}

/** The arguments that a round trip shares between its two calls, such as a key. Undefined if it cannot be made. */
export function sharedArguments(
  checker: Checker,
  forward: Callable,
  backward: Callable,
): readonly FunctionParameter[] | undefined {
  const [first, ...others] = forward.parameters;
  if (first === undefined || first.isRest) return undefined;
  const encoded = { ...first, type: forward.result, isOptional: false };
  const givesBack =
    checker.isTypeAssignableTo(first.type, backward.result) ||
    checker.isTypeAssignableTo(backward.result, first.type);
  if (!givesBack) return undefined;
  const required = others.filter(({ isOptional, isRest }) => !isOptional && !isRest);
  return [others, required, []].find((shared) => fits(checker, [encoded, ...shared], backward.parameters));
}

export function roundTrips(checker: Checker, callables: readonly Callable[]): Law[] {
  return callables.flatMap((forward, index) =>
    callables.flatMap((backward, otherIndex): Law[] => {
      // `aToB` and `bToA` are each other's opposites, and one direction is enough to start with.
      const isMirrored = otherIndex <= index && areOpposites(backward.name, forward.name);
      const shared =
        !isMirrored && areOpposites(forward.name, backward.name)
          ? sharedArguments(checker, forward, backward)
          : undefined;
      if (shared === undefined) return [];
      const parameters = forward.parameters.filter(
        (each, position) => position === 0 || shared.includes(each) || !(each.isOptional || each.isRest),
      );
      return [
        {
          kind: 'round trip',
          subject: { ...forward, parameters },
          other: { ...backward, parameters: backward.parameters.slice(0, 1 + shared.length) },
        },
      ];
    }),
  );
}

export function find(callables: readonly Callable[], name: string, file: string): Callable {
  const found = callables.find((callable) => callable.name === name || callable.exported.name === name);
  if (found?.obstacle !== undefined)
    throw new WriteError(`${name} cannot be tested: ${found.obstacle}.`, 'Name another function.');
  if (found !== undefined) return found;
  const names = [...new Set(callables.map((callable) => callable.name))];
  throw new WriteError(
    `${file} exports no function named ${name}.`,
    names.length > 0 ? `Choose from ${names.join(', ')}.` : 'Name another file.',
  );
}

export function idempotence(checker: Checker, subject: Callable): Law {
  const first = subject.parameters[0] as FunctionParameter;
  if (first.isRest || !fits(checker, [{ ...first, type: subject.result }], [first])) {
    throw new WriteError(
      `${subject.name} cannot be idempotent: it returns ${checker.typeToString(subject.result)}, which is not its first parameter's type.`,
      'Name a function whose result it can take again.',
    );
  }
  return { kind: 'idempotent', subject };
}

export function equivalence(checker: Checker, subject: Callable, other: Callable): Law {
  if (!fits(checker, subject.parameters, other.parameters)) {
    throw new WriteError(
      `${other.name} does not take the arguments of ${subject.name}.`,
      'Name two functions with the same parameters.',
    );
  }
  return { kind: 'equivalent', subject, other };
}
