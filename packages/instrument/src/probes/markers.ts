// Inserted text stands between these. To JavaScript they are white space, and no formatter writes them.
export const OPEN = '\v\f';
export const CLOSE = '\f\v';

/** Gives instrumented text back as it was. It uses no regular expression, which would overwrite `RegExp.$1`. */
export function stripProbes(text: string): string {
  let plain = '';
  let from = 0;
  for (let open = text.indexOf(OPEN); open !== -1; open = text.indexOf(OPEN, from)) {
    plain += text.slice(from, open);
    const close = text.indexOf(CLOSE, open + OPEN.length);
    // An arrow function's text ends inside the insertion that closes it.
    if (close === -1) return plain;
    from = close + CLOSE.length;
  }
  return plain + text.slice(from);
}
