/** What is known of the code round a failing run, to tell whether it missed an environment variable. */
export interface CodeEvidence {
  readonly message: string;
  /** The run's input. */
  readonly printed: string;
  /** The project's frames of the stack, innermost first. Lines count from 1. */
  readonly frames: readonly { readonly source: string; readonly line: number }[];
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
  readonly source: string;
  /** The constant, or else the field of an object, that its value is put in. */
  readonly constant?: string | undefined;
  readonly field?: string | undefined;
}

/** A longer line is minified code, where everything is near everything. */
const MAX_LINE_CHARACTERS = 1000;
/** How far above a `throw` its condition may be. */
const MAX_LINES_TO_CONDITION = 3;

/** Groups: what it is assigned to and how, its name after a dot or in brackets, and the operator of a default. */
const READ =
  /(?:\b(\w+)(?:: \w+)?\s*([=:])\s*)?\b(?:process\.|import\.meta\.)?env(?:\.([A-Za-z_]\w*)|\[['"`](\w+)['"`]\])(\s*(?:\?\?|\|\||\?\.|[!=]==?\s*['"`]))?/g;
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
  const direct = [...source.matchAll(READ)].flatMap(
    ([text, alias, operator, dotted, quoted, fallback]): Read[] => {
      const name = dotted ?? quoted ?? '';
      // A bare `env` may be anything, such as an interpreter's scope.
      const isVariable =
        text.includes('.env') || /\benv\b[^\n]*(?:=\s*process\b|['"](?:node:)?process['"])/.test(source);
      const holder = operator === '=' ? { constant: alias } : { field: alias };
      return isVariable && fallback === undefined ? [{ name, source, ...holder }] : [];
    },
  );
  const destructured = [...source.matchAll(DESTRUCTURING)]
    .flatMap(([, fields = '']) => fields.split(','))
    .flatMap((field): Read[] => {
      const [, name, alias] = /^\s*(\w+)(?:\s*:\s*(\w+))?\s*$/.exec(field) ?? [];
      return name === undefined ? [] : [{ name, source, constant: alias }];
    });
  return [...direct, ...destructured];
}

type Frame = CodeEvidence['frames'][number];

/** The frame's line. Before a bare `throw`, also the lines from its condition on. */
function statementAt({ source, line }: Frame): string {
  const lines = source
    .split('\n')
    .slice(Math.max(0, line - 1 - MAX_LINES_TO_CONDITION), line)
    .map((text) => (text.length > MAX_LINE_CHARACTERS ? '' : text));
  const isBareThrow = /^\s*throw\b/.test(lines.at(-1) ?? '');
  return lines.slice(isBareThrow ? lines.findLastIndex((text) => /\bif\s*\(/.test(text)) : -1).join('\n');
}

/** A constant or field may have a common name, so it counts only where it can hardly be another. */
function mentions(frame: Frame, { name, source, constant, field }: Read, followedBy = ''): boolean {
  const isInScope =
    source === frame.source || new RegExp(`import\\s*\\{[^}]*\\b${constant}\\b`).test(frame.source);
  const spellings = [
    `\\b${name}`,
    ...(constant !== undefined && isInScope ? [`(?<![.\\w])${constant}`] : []),
    ...(field === undefined ? [] : [`(?:[cC]onfig|cfg|[sS]ettings|[eE]nv)[\\w.]*\\.${field}`]),
  ];
  return new RegExp(`(?:${spellings.join('|')})\\b${followedBy}`).test(statementAt(frame));
}

/** As in "DATABASE_URL is not set". */
function namedVariable(
  { message, printed, frames, setNames }: CodeEvidence,
  reads: Read[],
): string | undefined {
  const [headline = ''] = message.split('\n');
  const mayBeAnyName = SAYS_VARIABLE.test(headline) || READS_BY_NAME.test(frames[0]?.source ?? '');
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
function usedVariable({ message, frames: [frame] }: CodeEvidence, reads: Read[]): string | undefined {
  if (frame === undefined || !USED_UNDEFINED.test(message)) {
    return undefined;
  }
  const field = READ_OF_UNDEFINED.exec(message)?.[1]?.replaceAll('$', '\\$');
  // Not where it is a condition, which works as well without a value.
  const use = field === undefined ? `['"\\]!]*\\s*(?:[,}+]|\\)\\s*(?:[;.,)]|$))` : `['"\\]!]*\\.${field}`;
  return reads.find((read) => mentions(frame, read, use))?.name;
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
  const { sources, setNames, frames } = evidence;
  const reads = sources.flatMap(readsIn).filter(({ name }) => !setNames.includes(name));
  const inError = namedVariable(evidence, reads) ?? usedVariable(evidence, reads);
  const near = reads.find((read) => frames.some((frame) => mentions(frame, read)));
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
