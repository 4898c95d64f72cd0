/** One UTF-16 code unit as JSON and JavaScript escape it. */
export function escapeCharacter(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** For JSON or JavaScript, in which the escapes mean the same as the characters. */
export function inAscii(text: string): string {
  return text.replace(/[\u007f-\uffff]/g, escapeCharacter);
}
