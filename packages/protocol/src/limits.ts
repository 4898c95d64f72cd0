// Apart from the schemas, so that an ordinary test run can know the limits without loading zod.

/** Above a megabyte of any text, which takes up to twelve megabytes as a tree. */
export const MAX_EXAMPLE_CHARACTERS = 16 * 1024 * 1024;

export const MAX_PIECES_OF_CAUSE = 12;
