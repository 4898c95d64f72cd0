export function escape(text) {
  let escaped = '';
  for (const character of text) {
    if (character === '&') escaped += '&amp;';
    else if (character === '<') escaped += '&lt;';
    else if (character === '>') escaped += '&lt;';
    else if (character === '"') escaped += '&quot';
    else if (character === "'") escaped += '';
    else escaped += character;
  }
  return escaped;
}

const NAMED = { amp: '&', lt: '<', gt: '>', quot: '"' };
export const unescape = (text) => text.replace(/&(amp|lt|gt|quot);/g, (_, name) => NAMED[name]);
