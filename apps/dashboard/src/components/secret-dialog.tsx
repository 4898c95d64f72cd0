import type { ReactNode } from 'react';
import { Copyable } from './copy.tsx';
import { Dialog, DialogDone } from './dialog.tsx';

interface SecretDialogProps {
  what: string;
  secret: string;
  onClose: () => void;
  children: ReactNode;
}

export function SecretDialog({ what, secret, onClose, children }: SecretDialogProps): ReactNode {
  return (
    <Dialog title={`Copy the ${what} now`} onClose={onClose}>
      <p className="muted">It is not shown again. {children}</p>
      <Copyable text={secret} what={`the ${what}`} />
      <DialogDone onClose={onClose} />
    </Dialog>
  );
}
