import * as z from 'zod';
import { blobHashSchema } from '../snapshot.ts';
import { inProject } from './projects.ts';

export const snapshotRoutes = {
  putBlob: {
    method: 'PUT',
    path: '/projects/:project/blobs/:hash',
    access: 'write',
    summary: 'Store one blob. The body is its gzip',
    consumes: 'application/gzip',
    params: inProject.extend({ hash: blobHashSchema }),
    response: z.object({}),
  },
  postBlobs: {
    method: 'POST',
    path: '/projects/:project/blobs',
    access: 'write',
    summary:
      'Store many blobs. For each, the body has the line `<hash> <length of its gzip>` and then its gzip',
    consumes: 'application/octet-stream',
    params: inProject,
    response: z.object({ stored: z.int() }),
  },
  createSnapshot: {
    method: 'POST',
    path: '/projects/:project/snapshots',
    access: 'write',
    summary: 'Make a snapshot from a manifest, or learn which blobs it lacks. It exists once none is missing',
    params: inProject,
    body: z.object({ manifest: blobHashSchema }),
    response: z.object({ id: z.string(), missing: z.array(blobHashSchema) }),
  },
} as const;
