import type { SeenFailure } from '@longcheck/protocol/api/triage';
import { useState } from 'react';
import { hasStatus } from '../../api/request.ts';

export function seen({ id, version }: SeenFailure): SeenFailure {
  return { id, version };
}

export type AsSeen<Value> = (send: (value: Value) => Promise<unknown>) => Promise<void>;

/**
 * A dialog acts on what its user saw when it opened, not on what polling has brought in behind it, so the server
 * can refuse a change that would undo someone else's. Once they have been told, a second try goes through.
 */
export function useAsSeen<Value>(latest: Value): AsSeen<Value> {
  const [opened, setOpened] = useState<{ value: Value } | undefined>({ value: latest });
  return async (send) => {
    try {
      await send(opened ? opened.value : latest);
    } catch (error) {
      if (hasStatus(error, 409)) {
        setOpened(undefined);
      }
      throw error;
    }
  };
}
