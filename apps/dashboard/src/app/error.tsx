'use client';

import type { ReactNode } from 'react';
import { Button } from '../components/button.tsx';
import { Text } from '../components/text.tsx';
import { Doorway } from '../shell/doorway.tsx';

export default function BrokenPage({ error }: { error: Error }): ReactNode {
  return (
    <Doorway title="This page broke">
      <p className="muted">If the server has just been upgraded, reloading mends it.</p>
      <code className="wrap">
        <Text>{error.message}</Text>
      </code>
      <Button variant="primary" onClick={() => location.reload()}>
        Reload
      </Button>
    </Doorway>
  );
}
