import type { Generated } from 'kysely';

export interface SnapshotTables {
  blobs: {
    id: Generated<number>;
    projectId: string;
    /** Null until all the chunks have arrived and matched it. */
    hash: string | null;
    size: number;
    storedSize: number;
    usedAt: Generated<Date>;
  };
  /** A blob's gzip, in pieces. */
  blobChunks: { blobId: number; position: number; data: Buffer };
  projectStorage: { projectId: string; bytes: number };
  snapshots: {
    projectId: string;
    /** The hash of its manifest. */
    id: string;
    files: number;
    bytes: number;
    /** Every blob that it needs, the manifest included. */
    blobIds: number[];
    createdAt: Generated<Date>;
  };
}
