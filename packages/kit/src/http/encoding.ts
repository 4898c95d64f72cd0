import { isJsonObject } from './document.ts';
import type { Parameter } from './endpoints.ts';

const BOUNDARY = 'longcheck-boundary';

function percentEncode(character: string): string {
  const code = character.codePointAt(0) as number;
  // A lone surrogate has no UTF-8, so it goes as the invalid bytes that a careless client would send.
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  const bytes = isSurrogate
    ? [0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f)]
    : [...Buffer.from(character)];
  return bytes.map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

function escapeUrl(text: string): string {
  return text.replaceAll(/[^\w.~-]/gu, percentEncode);
}

/** A header can hold only visible ASCII, with spaces inside it. */
function escapeHeader(text: string): string {
  return text.replaceAll(/[^ -~]|^ | $/gu, percentEncode);
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** A value as items, for an array, or as pairs, for an object, in which each text has been escaped. */
function partsOf(
  value: unknown,
  parameter: Pick<Parameter, 'style' | 'explode'>,
  escape: (text: string) => string,
): string[] {
  if (parameter.style === 'json') return [escape(JSON.stringify(value))];
  if (!isJsonObject(value))
    return (Array.isArray(value) ? value : [value]).map((item) => escape(textOf(item)));
  return Object.entries(value).map(
    ([key, item]) => `${escape(key)}${parameter.explode ? '=' : ','}${escape(textOf(item))}`,
  );
}

/** The `name=value` pairs of a query, a cookie or a form. */
export function encodePairs(
  value: unknown,
  parameter: Pick<Parameter, 'name' | 'style' | 'explode'>,
): string[] {
  const { style, explode } = parameter;
  const name = escapeUrl(parameter.name);
  if (style === 'deepObject' && isJsonObject(value)) {
    return Object.entries(value).map(
      ([key, item]) => `${name}%5B${escapeUrl(key)}%5D=${escapeUrl(textOf(item))}`,
    );
  }
  const parts = partsOf(value, parameter, escapeUrl);
  if (explode && style !== 'json')
    return isJsonObject(value) ? parts : parts.map((part) => `${name}=${part}`);
  const separator = { spaceDelimited: '%20', pipeDelimited: '%7C' }[style] ?? ',';
  return [`${name}=${parts.join(separator)}`];
}

export function encodeSegment(value: unknown, parameter: Parameter): string {
  const { style, explode } = parameter;
  const parts = partsOf(value, parameter, escapeUrl);
  const label = `.${parts.join(explode ? '.' : ',')}`;
  const text =
    style === 'matrix'
      ? `;${encodePairs(value, parameter).join(';')}`
      : style === 'label'
        ? label
        : parts.join(',');
  // These would change the path, and so reach some other operation.
  return /^\.{0,2}$/.test(text) ? `${text}0` : text;
}

export function encodeHeader(value: unknown, parameter: Parameter): string {
  return partsOf(value, parameter, escapeHeader).join(',');
}

export function isJsonType(mediaType: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(mediaType);
}

function multipart(fields: Record<string, unknown>, files: readonly string[]): string {
  const parts = Object.entries(fields).flatMap(([name, value]) =>
    (Array.isArray(value) ? value : [value]).map((item) => {
      const file = files.includes(name) ? '; filename="file"' : '';
      const quoted = escapeHeader(name).replaceAll('"', '%22');
      return `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${quoted}"${file}\r\n\r\n${textOf(item)}\r\n`;
    }),
  );
  return `${parts.join('')}--${BOUNDARY}--\r\n`;
}

/** `files` names the fields of a multipart body that are uploads. */
export function encodeBody(
  value: unknown,
  mediaType: string,
  files: readonly string[],
): { type: string; text: string } {
  if (isJsonType(mediaType)) return { type: mediaType, text: JSON.stringify(value) };
  if (mediaType.includes('*')) return { type: 'application/octet-stream', text: textOf(value) };
  if (isJsonObject(value) && mediaType.startsWith('multipart/')) {
    return { type: `${mediaType}; boundary=${BOUNDARY}`, text: multipart(value, files) };
  }
  if (isJsonObject(value) && mediaType.startsWith('application/x-www-form-urlencoded')) {
    const pairs = Object.entries(value).flatMap(([name, field]) =>
      encodePairs(field, { name, style: 'form', explode: true }),
    );
    return { type: mediaType, text: pairs.join('&') };
  }
  return { type: mediaType, text: textOf(value) };
}
