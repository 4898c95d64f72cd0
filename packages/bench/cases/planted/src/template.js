export function parse(text) {
  const open = [];
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== '{' || text[at + 1] !== '{') continue;
    const end = text.indexOf('}}', at + 2);
    if (end === -1) break;
    const tag = text.slice(at + 2, end);
    if (tag.charAt(0) === '#') open.push({ name: tag.slice(1) });
    else if (tag === '^' && open.length > 0) open.at(-1).otherwise.push(end);
    at = end + 1;
  }
  return open;
}
