import { escapeCharacter } from '@longcheck/protocol/escapes';
import { plainLines } from '@longcheck/protocol/terminal-text';

function entity(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}

/** For XML and HTML, in text and attributes. What XML cannot hold at all is spelt as in JavaScript. */
export function escapeMarkup(text: string): string {
  return plainLines(text)
    .join('\n')
    .replace(/[\ufffe\uffff]/g, escapeCharacter)
    .replace(/[&<>"']/g, entity);
}

/** For one line of Markdown, where nearly any punctuation can start something, a mention included. */
export function inlineCode(text: string): string {
  const line = plainLines(text).join(' ');
  return `<code>${line.replace(/[!-+:-@[-`{-~]/g, entity)}</code>`;
}
