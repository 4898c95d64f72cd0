import * as z from 'zod';

/** Entries in one manifest. An installed package is one entry, however many files it has. */
export const MAX_SNAPSHOT_ENTRIES = 200_000;
/** Files in one snapshot, those inside packages included: ten times a large monorepo's install. */
export const MAX_SNAPSHOT_FILES = 2_000_000;
/** Unpacked size of one snapshot. */
export const MAX_SNAPSHOT_BYTES = 8 * 1024 ** 3;
/** Unpacked size of one blob. The largest native packages on npm take a few hundred megabytes. */
export const MAX_BLOB_BYTES = 2 * 1024 ** 3;
/** A manifest is parsed in memory. This leaves over 300 bytes for each entry. */
export const MAX_MANIFEST_BYTES = 64 * 1024 ** 2;
/** Folders in one path. Checking a manifest looks at every folder above every entry. */
export const MAX_PATH_DEPTH = 64;

/** A blob is named by the SHA-256 of its bytes. It travels, and may be stored, as gzip. */
export const blobHashSchema = z.string().regex(/^[0-9a-f]{64}$/);

/**
 * Whether a path is relative, uses forward slashes and stays below the folder it starts from. All lone
 * surrogates are one character on disk, so two paths with them could name one place.
 */
export function isInnerPath(path: string): boolean {
  return (
    !path.includes('\0') &&
    !/\p{Surrogate}/u.test(path) &&
    path.split('/').every((part) => part !== '' && part !== '.' && part !== '..')
  );
}

const innerPathSchema = z
  .string()
  .max(4096)
  .refine(isInnerPath, 'must be a relative path with no empty, "." or ".." part');
/** The empty string is the snapshot's top folder. */
const placeSchema = z.union([z.literal(''), innerPathSchema]);
const blobFields = { path: innerPathSchema, hash: blobHashSchema, size: z.int().min(0).max(MAX_BLOB_BYTES) };

export const snapshotEntrySchema = z.discriminatedUnion('type', [
  /** The blob is the file's content. */
  z.object({ type: z.literal('file'), ...blobFields, executable: z.boolean() }),
  /**
   * The blob is a tar archive of regular files only, named relative to `path`, with mode 644 or 755.
   * Links and packages inside that folder are entries of their own.
   */
  z.object({ type: z.literal('package'), ...blobFields, files: z.int().min(0).max(MAX_SNAPSHOT_FILES) }),
  /** `target` starts from the snapshot's top folder, not from the link, so it cannot lead outside. */
  z.object({ type: z.literal('link'), path: innerPathSchema, target: placeSchema }),
]);
export type SnapshotEntry = z.infer<typeof snapshotEntrySchema>;

/** A manifest is itself a blob, of UTF-8 JSON. Its hash is the snapshot's id within a project. */
export const manifestSchema = z
  .object({
    version: z.literal(1),
    /** The project's folder. It is below the top where a workspace or a linked package surrounds it. */
    root: placeSchema,
    /** Where the packages were installed: `process.platform`, `process.arch` and `process.versions.node`. */
    platform: z.object({ os: z.string().max(32), arch: z.string().max(32), node: z.string().max(32) }),
    entries: z.array(snapshotEntrySchema).max(MAX_SNAPSHOT_ENTRIES),
  })
  .superRefine((manifest, context) => {
    const problem = findLayoutProblem(manifest.entries);
    if (problem !== undefined) {
      context.addIssue({ code: 'custom', path: ['entries'], message: problem });
    }
  });
export type Manifest = z.infer<typeof manifestSchema>;

/** The unpacked size of a snapshot. */
export function measureSnapshot(entries: readonly SnapshotEntry[]): { files: number; bytes: number } {
  let files = 0;
  let bytes = 0;
  for (const entry of entries) {
    files += entry.type === 'package' ? entry.files : 1;
    bytes += entry.type === 'link' ? 0 : entry.size;
  }
  return { files, bytes };
}

/** Nothing may lie below a link, or unpacking would write through it. */
function findLayoutProblem(entries: readonly SnapshotEntry[]): string | undefined {
  const { files, bytes } = measureSnapshot(entries);
  if (files > MAX_SNAPSHOT_FILES || bytes > MAX_SNAPSHOT_BYTES) {
    return `${files} files of ${bytes} bytes pass the limit of ${MAX_SNAPSHOT_FILES} files or ${MAX_SNAPSHOT_BYTES} bytes`;
  }
  const types = new Map<string, SnapshotEntry['type']>();
  for (const entry of entries) {
    if (entry.path.split('/').length > MAX_PATH_DEPTH) {
      return `${JSON.stringify(entry.path)} lies more than ${MAX_PATH_DEPTH} folders deep`;
    }
    if (types.has(entry.path)) {
      return `${JSON.stringify(entry.path)} is listed twice`;
    }
    types.set(entry.path, entry.type);
  }
  for (const { path } of entries) {
    for (let end = path.indexOf('/'); end !== -1; end = path.indexOf('/', end + 1)) {
      const type = types.get(path.slice(0, end));
      if (type === 'file' || type === 'link') {
        return `${JSON.stringify(path)} lies below a ${type}`;
      }
    }
  }
  return undefined;
}
