'use client';

import type { ReactNode } from 'react';
import { Link } from '../navigation/link.tsx';
import { Doorway } from '../shell/doorway.tsx';

export default function NotFound(): ReactNode {
  return (
    <Doorway title="No such page">
      <p className="muted">
        Check that the link was copied whole, or go to <Link href="/">your projects</Link>.
      </p>
    </Doorway>
  );
}
