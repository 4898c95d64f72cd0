export const encode = (text) => text.replace(/(.)\1+/g, (run, character) => `~${run.length}${character}`);
export const decode = (text) => text.replace(/~(\d)(.)/g, (_, count, character) => character.repeat(count));
