/** What is known of the code round a failing run, to tell whether it missed an environment variable. */
export interface CodeEvidence {
  readonly message: string;
  /** The run's input. */
  readonly printed: string;
  /** For each frame of the stack, innermost first: its line, and the few lines before that. */
  readonly places: readonly { readonly line: string; readonly before: string }[];
  /** The test file, the files of the stack, and the project's files that those import. */
  readonly sources: readonly string[];
  /** The names of the variables that the process had. */
  readonly setNames: readonly string[];
}

export interface UnsetVariable {
  readonly name: string;
  /** The error names it, or came of using its value. Otherwise it is only read near the place that threw. */
  readonly isInError: boolean;
  /** The project's code sets or deletes variables, so that an input may have left this one unset. */
  readonly mayBeStaged: boolean;
}

interface Read {
  readonly name: string;
  /** What the code calls its value: the name itself, and any constant or field that it is put in. */
  readonly words: readonly string[];
}

/** Groups: what it is assigned to, its name after a dot or in brackets, and the operator of a default. */
const READ =
  /(?:\b(\w+)(?:: \w+)?\s*[=:]\s*)?\b(?:process\.|import\.meta\.)?env(?:\.([A-Za-z_]\w*)|\[['"`](\w+)['"`]\])(\s*(?:\?\?|\|\||\?\.|[!=]==?\s*['"`]))?/g;
const DESTRUCTURING = /\{([^{}]*)\}\s*=\s*process\.env\b/g;
const VARIABLE_NAME = /\b[A-Z][A-Z\d]*(?:_[A-Z\d]+)+\b|\b[A-Z]{3,}\b/g;

const SAYS_MISSING =
  /\b(?:missing|unset|required?|requires|needs?|undefined|set|provide[ds]?|not (?:defined|configured|found)|no)\b/i;
const SAYS_VARIABLE = /\benv(?:ironment)?[ -]var/i;
const READS_BY_NAME = /process\.env\[(?!['"`])|\(process\.env\)/;
const USED_UNDEFINED = /\bundefined\b|Invalid URL/;
const READ_OF_UNDEFINED = /properties of undefined \(reading '([\w$]+)'\)/;

/** Reads that have a default, or only compare the value with a text, are of variables that may be unset. */
function readsIn(source: string): Read[] {
  const direct = [...source.matchAll(READ)].flatMap(([text, alias, dotted, quoted, fallback]): Read[] => {
    const name = dotted ?? quoted ?? '';
    // A bare `env` may be anything, such as an interpreter's scope.
    const isVariable =
      text.includes('.env') || /\benv\b[^\n]*(?:=\s*process\b|['"](?:node:)?process['"])/.test(source);
    return isVariable && fallback === undefined ? [{ name, words: [name, alias ?? name] }] : [];
  });
  const destructured = [...source.matchAll(DESTRUCTURING)]
    .flatMap(([, fields = '']) => fields.split(','))
    .flatMap((field): Read[] => {
      const [, name, alias] = /^\s*(\w+)(?:\s*:\s*(\w+))?\s*$/.exec(field) ?? [];
      return name === undefined ? [] : [{ name, words: [name, alias ?? name] }];
    });
  return [...direct, ...destructured];
}

function mentions(code: string, { words }: Read, followedBy = ''): boolean {
  return words.some((word) => new RegExp(`\\b${word}\\b${followedBy}`).test(code));
}

/** As in "DATABASE_URL is not set". */
function namedVariable(
  { message, printed, sources, setNames }: CodeEvidence,
  reads: Read[],
): string | undefined {
  const [headline = ''] = message.split('\n');
  const mayBeAnyName = SAYS_VARIABLE.test(headline) || sources.some((source) => READS_BY_NAME.test(source));
  const isVariable = (name: string): boolean =>
    reads.some((read) => read.name === name) ||
    (mayBeAnyName && name.includes('_') && !name.startsWith('ERR_'));
  return SAYS_MISSING.test(headline)
    ? headline
        .match(VARIABLE_NAME)
        ?.find((name) => isVariable(name) && !setNames.includes(name) && !printed.includes(name))
    : undefined;
}

/** As in `process.env.TOKEN.trim()` or `new URL(base)`. */
function usedVariable({ message, places: [place] }: CodeEvidence, reads: Read[]): string | undefined {
  if (place === undefined || !USED_UNDEFINED.test(message)) {
    return undefined;
  }
  const field = READ_OF_UNDEFINED.exec(message)?.[1]?.replaceAll('$', '\\$');
  // Not where it is a condition, which works as well without a value.
  const use = field === undefined ? `['"\\]!]*\\s*(?:[,}+]|\\)\\s*(?:[;.,)]|$))` : `['"\\]!]*\\.${field}`;
  return reads.find((read) => mentions(place.line, read, use))?.name;
}

function isWritten(source: string, name: string): boolean {
  const variable = `process\\.env(?:\\.${name}\\b|\\[[^\\]]*\\])`;
  return new RegExp(
    `delete ${variable}|${variable}\\s*=[^=]|process\\.env\\s*=[^=]|stubEnv\\(|assign\\(process\\.env`,
  ).test(source);
}

/**
 * A missing variable has no error of its own, so this reads the code. Trying the run with a made-up value would
 * tell more, but could point code that deletes or sends things at a place that nobody chose.
 */
export function findUnsetVariable(evidence: CodeEvidence): UnsetVariable | undefined {
  const { sources, setNames, places } = evidence;
  const reads = sources.flatMap(readsIn).filter(({ name }) => !setNames.includes(name));
  const inError = namedVariable(evidence, reads) ?? usedVariable(evidence, reads);
  const near = reads.find((read) => places.some(({ line, before }) => mentions(`${before}\n${line}`, read)));
  const name = inError ?? near?.name;
  return name === undefined
    ? undefined
    : {
        name,
        isInError: inError !== undefined,
        mayBeStaged: sources.some((source) => isWritten(source, name)),
      };
}

export function describeVariable({ name }: UnsetVariable): string {
  return `It needs the environment variable ${name}, which is not set. Set it in the test script or the test's set-up: a server's workers get none of yours.`;
}
